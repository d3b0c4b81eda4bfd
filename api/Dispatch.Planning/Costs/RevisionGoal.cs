namespace Dispatch.Planning.Costs;

/// <summary>What a revision asks of a network. Its steps are those of the program.</summary>
/// <param name="Window">The steps whose plan may change.</param>
/// <param name="Weight">What a kW of change costs, as a share of what a kW of error costs.</param>
/// <param name="Checkpoints">Where the batteries should have a reserve.</param>
internal sealed record RevisionGoal(int[] Window, double Weight, Checkpoint[] Checkpoints)
{
    /// <summary>Whether no later revision can meet a step's error.</summary>
    public bool IsFirm(int step) => Window is [.., var last] && step <= last;
}

/// <summary>The end of a step at which a network's batteries should be clear of full and empty.</summary>
/// <param name="SpreadKwh">
/// The standard deviation of the energy by which the forecast will have erred by then, in the network and below it. It
/// is null where the scenarios do not tell.
/// </param>
/// <param name="PlannedSoc">Of the batteries that the plan itself takes to some charge, by network and id.</param>
internal sealed record Checkpoint(
    int Step,
    double? SpreadKwh,
    IReadOnlyDictionary<(string Network, string Battery), double> PlannedSoc
);
