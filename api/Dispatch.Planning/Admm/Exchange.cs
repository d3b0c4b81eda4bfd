using Dispatch.Solver;

namespace Dispatch.Planning.Admm;

/// <summary>One side's shared values in an iteration, and what a further kW of each would have cost it.</summary>
internal sealed record Position(double[] Values, double[] Prices)
{
    /// <summary>At its optimum, a side's marginal cost equals the pull of the penalty.</summary>
    public static Position Of(double[] values, Penalty penalty, double[] target)
    {
        double[] distance = [.. target];
        Vectors.AddScaled(distance, -1, values);
        return new(values, penalty.Pull(distance));
    }
}

/// <summary>Where the two sides of one connection stood in an iteration.</summary>
internal sealed record Exchange(Position Participant, Position Aggregator)
{
    /// <summary>z - x</summary>
    public double Residual(int entry) => Aggregator.Values[entry] - Participant.Values[entry];

    /// <summary>The further that either side's value has gone.</summary>
    public double MovedSince(Exchange earlier, int entry) =>
        Math.Max(
            Math.Abs(Aggregator.Values[entry] - earlier.Aggregator.Values[entry]),
            Math.Abs(Participant.Values[entry] - earlier.Participant.Values[entry])
        );
}
