using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Programs;

/// <summary>A battery's charge in one program, or what a participant can shift. All is in MW for one step.</summary>
/// <param name="Energy">What it holds, from any origin.</param>
/// <param name="Lowest">The lower edge of its band.</param>
/// <param name="Planned">What the plan means it to hold at a checkpoint.</param>
internal sealed record Store(ByPoint<Affine> Energy, double Lowest, double Highest, Func<Checkpoint, double> Planned)
{
    /// <summary>For a participant: the weight of its own plan, which only this store can keep.</summary>
    public double? OwnersWeight { get; init; }
}
