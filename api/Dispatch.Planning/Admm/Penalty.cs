using Dispatch.Planning.Model;
using Dispatch.Solver;

namespace Dispatch.Planning.Admm;

/// <summary>
/// What ADMM charges for the distance of a connection's shared values from their target. It is the sum of one
/// <see cref="SeriesPenalty"/> for each quantity.
/// </summary>
/// <param name="RhoMean">For the mean over scenarios, if that is to cost less than <paramref name="Rho"/>.</param>
/// <param name="Stiffness">For each entry of the shared vector: how often its rho is doubled.</param>
/// <param name="Anchors">For each entry: how firmly it is held to its own target, whatever the mean does.</param>
internal sealed record Penalty(Horizon Horizon, double Rho, double? RhoMean, int[]? Stiffness, int[]? Anchors = null)
{
    public void AddTo(ProgramBuilder program, SharedQuantity[] shared, double[] target)
    {
        foreach (var (penalty, quantity, targetKw) in ByQuantity().Zip(shared, Horizon.Split(target)))
        {
            penalty.AddTo(program, quantity, targetKw);
        }
    }

    /// <summary>The penalty's slope at a distance, in kW² per kW.</summary>
    public double[] Pull(double[] distance) =>
        Vectors.Concatenate(
            ByQuantity().Zip(Horizon.Split(distance), (penalty, series) => penalty.Pull(series).ToArray())
        );

    /// <summary>The distance that exerts a pull.</summary>
    public double[] DistanceOf(double[] pull) =>
        Vectors.Concatenate(
            ByQuantity().Zip(Horizon.Split(pull), (penalty, series) => penalty.DistanceOf(series).ToArray())
        );

    /// <summary>Maps a distance to a vector whose squared length is twice its penalty.</summary>
    public double[] Weigh(double[] distance) =>
        Vectors.Concatenate(ByQuantity().Zip(Horizon.Split(distance), (penalty, series) => penalty.Weigh(series)));

    private SeriesPenalty[] ByQuantity()
    {
        var stiffness = Stiffness is null ? null : Horizon.Split(Stiffness);
        var anchors = Anchors is null ? null : Horizon.Split(Anchors);
        return
        [
            .. Enumerable
                .Range(0, SharedValues.Quantities)
                .Select(quantity => new SeriesPenalty(Horizon, Rho, RhoMean, stiffness?[quantity], anchors?[quantity])),
        ];
    }
}
