using Dispatch.Contracts;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Admm;

/// <summary>The aggregator's side of ADMM: the top network, with a participant at each outer port.</summary>
internal sealed class Aggregator
{
    private readonly DispatchProblem problem;

    // By participant, from the last solve and from the last trial.
    private double?[]?[]? lossPrices;
    private double?[]?[]? lossPricesInTrial;

    public Aggregator(Area area, PlanningRun run, Tariff? tariff)
    {
        (Area, Tariff) = (area, tariff);
        Goals = Goal.Coordinated(area, run, tariff);
        tariff?.StartLossPrices(Goals);
        problem = new(Goals);
    }

    public Area Area { get; }

    public Tariff? Tariff { get; }

    public List<Goal> Goals { get; }

    /// <summary>Whether its last solve found an optimum.</summary>
    public bool IsSolved { get; private set; } = true;

    /// <summary>Whether a limit gave way in its last solve.</summary>
    public bool GivesWay { get; private set; }

    /// <inheritdoc cref="DispatchProblem.OwnLimitPrice"/>
    public double OwnLimitPrice => problem.OwnLimitPrice;

    /// <summary>What a participant's losses are to cost in its next solve, by <see cref="PortLosses"/>.</summary>
    public double?[]? LossPricesAt(int participant, LimitTerms terms) =>
        (terms.IsTrial ? lossPricesInTrial ?? lossPrices : lossPrices)?[participant];

    /// <summary>The AC voltage at a participant's connection.</summary>
    public double[] VoltageAt(int participant) => Area.OuterPorts[participant].Voltage().ToArray();

    /// <summary>Asks a participant for its AC power flow at the present voltage of its connection.</summary>
    public RoundRequest FlowRound(int participant)
    {
        var port = Area.OuterPorts[participant];
        var spread = port.Network.DeadBand.SpreadAt(port.Node);
        return new()
        {
            Kind = RoundKinds.Flow,
            VoltagePu = VoltageAt(participant),
            VoltageBelowPu = spread?.BelowPu,
            VoltageAbovePu = spread?.AbovePu,
        };
    }

    /// <summary>Takes a participant's AC connection power as what its port draws.</summary>
    public void Draw(int participant, ConnectionSeries connection)
    {
        var power = connection.PowerPu(Area.Horizon);
        foreach (var point in Area.Horizon.AllPoints())
        {
            Area.OuterPorts[participant].Draw(point, power[point]);
        }
    }

    /// <summary>
    /// z = argmin own cost + penalty(z - target), for all participants at once. Without an optimum, z stays.
    /// </summary>
    public double[][] Solve(
        IReadOnlyList<Penalty> penalties,
        double[][] targets,
        SharedValues shared,
        LimitTerms terms,
        CancellationToken cancellation
    )
    {
        List<ConnectionVariables> copies = [];
        void Negotiate(ProgramBuilder program, IReadOnlyDictionary<string, NetworkVariables> networks)
        {
            // A port's voltage depends on what the others draw, so all are freed before any voltage is modelled.
            copies = Area.OuterPorts.ConvertAll(port => port.Free(program, networks[port.Network.Id]));
            foreach (var (index, port) in Area.OuterPorts.Index())
            {
                port.ModelVoltage(networks[port.Network.Id], copies[index].Voltage);
                penalties[index].AddTo(program, shared.InOrder(copies[index]), targets[index]);
            }
        }

        var solution = Area.SolveOn(terms, problem, Negotiate, cancellation);
        (IsSolved, GivesWay) = (solution is not null, solution?.GivesWay == true);
        if (solution is null)
        {
            return
            [
                .. Area.OuterPorts.Select(port => shared.ToVector(ConnectionValues.Of(port.Drawn(), port.Voltage()))),
            ];
        }

        double[][] values = [.. copies.Select(copy => shared.In(copy, solution))];
        double?[]? LossPricesOf(Port port, int index)
        {
            var marginalCosts = Position.Of(values[index], penalties[index], targets[index]).Prices;
            return PortLosses.PricesAt(port, Area, solution, marginalCosts.ActiveKw(Area.Horizon));
        }

        // Under a tariff, the modelled import has no losses anyway.
        if (Tariff is null && solution.ConnectionPrices.Count > 0)
        {
            (terms.IsTrial ? ref lossPricesInTrial : ref lossPrices) = [.. Area.OuterPorts.Select(LossPricesOf)];
        }

        return values;
    }
}
