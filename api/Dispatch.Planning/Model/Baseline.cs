using System.Numerics;
using Dispatch.Grid;

namespace Dispatch.Planning.Model;

/// <summary>A network as it ran when its slopes were first taken. In a dispatch, that is with idle devices.</summary>
internal sealed class Baseline(LocalNetwork network)
{
    private readonly StepSlopes[] slopes = network.Slopes;

    /// <summary>The import, by the AC power flow.</summary>
    public ByPoint<Complex> Connection { get; } = network.Connection.Copy();

    /// <summary>The size of its flows, by which costs that are meant to be tiny are scaled.</summary>
    public double SizeKva { get; } =
        1
        + (network.Connection.Max(power => power.Length()) * GridModel.BaseKva)
        + network.Grid.Batteries.Sum(one => one.Battery.RatedKva);

    /// <summary>By step.</summary>
    public LossModel[] Losses => field ??= Array.ConvertAll(slopes, step => new LossModel(network, step));
}
