namespace Dispatch.Planning.Admm;

/// <summary>Fits the penalty of each shared value at one connection to how the two sides have answered.</summary>
internal interface IPenaltyReview
{
    /// <summary>The most exchanges that any review looks at.</summary>
    const int LongestMemory = StiffnessReview.Every + 1;

    /// <param name="exchanges">The latest ones, oldest first. Before the first iteration, both sides are idle.</param>
    /// <returns>The same instance if nothing changes.</returns>
    Penalty Reviewed(Penalty penalty, Exchange[] exchanges, int iteration);
}
