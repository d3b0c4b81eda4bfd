using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Tracking;

/// <summary>
/// Makes the present AC state agree with measured connection powers, by a load that is spread over the loads which are
/// not measured. That load changes the losses too, so it is found by iteration.
/// </summary>
internal sealed class ConnectionMeters(Area present, Func<string, Measurements> measuredIn)
{
    private const int Iterations = 30;
    private const double TolerancePu = 1e-7;

    private readonly Dictionary<string, LocalNetwork> networks = present.Networks.ToDictionary(network => network.Id);
    private double largestCorrection;

    /// <param name="fadeOf">How much of a network's load is left at each later step.</param>
    public void Reconcile(Func<string, double[]> fadeOf, CancellationToken cancellation)
    {
        foreach (var network in present.Networks.Where(network => measuredIn(network.Id).ConnectionKw is not null))
        {
            network.Profiles.Unmetered = new(
                Shares(network.Grid, measuredIn(network.Id)),
                fadeOf(network.Id),
                Complex.Zero
            );
        }

        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            present.Flow(cancellation);
            largestCorrection = 0;
            Correct(present.Top);
            if (largestCorrection < TolerancePu)
            {
                return;
            }
        }

        throw new DispatchException(
            ProblemCodes.PowerFlowDiverged,
            "No power flow agrees with the measured connectionKw. Check its unit and its sign: import is positive."
        );
    }

    // By scaled rating. If all loads are measured they all share it, and without any loads it is at the connection.
    private static NodeShare[] Shares(GridModel grid, Measurements measured)
    {
        var loads = grid.Network.ProfileFollowers().OfType<Load>().Where(load => load.ScaledKw > 0).ToList();
        var unmeasured = loads.FindAll(load => measured.ActiveKw?.ContainsKey(load.ProfileName) != true);
        var chosen = unmeasured.Count > 0 ? unmeasured : loads;
        var total = chosen.Sum(load => load.ScaledKw);
        var shares = chosen.Select(load => new NodeShare(grid.NodeOf(load.Bus), load.ScaledKw / total));
        return [.. shares.DefaultIfEmpty(new(0, 1))];
    }

    // Returns the change of a network's import. What its metered downstream networks explain is not corrected twice.
    private Complex Correct(LocalNetwork network)
    {
        var below = network
            .Ports.Select(port => port.Link.Network)
            .OfType<string>()
            .Aggregate(Complex.Zero, (sum, id) => sum + Correct(networks[id]));
        if (network.Profiles.Unmetered is not { } load)
        {
            return below;
        }

        var (measured, modelled) = (measuredIn(network.Id), network.Connection[Point.Present]);
        var error = new Complex(
            (measured.ConnectionKw!.Value / GridModel.BaseKva) - modelled.Real,
            measured.ConnectionKvar is { } kvar ? (kvar / GridModel.BaseKva) - modelled.Imaginary : below.Imaginary
        );
        network.Profiles.Unmetered = load with { Power = load.Power + error - below };
        largestCorrection = Math.Max(largestCorrection, (error - below).Length());
        return error;
    }
}
