namespace Dispatch.Client;

/// <summary>What batteries of one size would have done for the top network, over the days of a backtest.</summary>
public sealed record BatterySize
{
    /// <summary>Of the stored batteries. It is null for the baseline: no batteries, and no revisions.</summary>
    public required double? Scale { get; init; }

    /// <summary>How the networks worked together.</summary>
    public required string Method { get; init; }

    /// <summary>Of all batteries in service together, in kVA.</summary>
    public required double RatedKva { get; init; }

    /// <summary>Of all batteries in service together, in kWh.</summary>
    public required double CapacityKwh { get; init; }

    /// <summary>The summed error in kWh.</summary>
    public required double ImbalanceKwh { get; init; }

    /// <summary>The same in percent of the baseline's, if that has any.</summary>
    public required double? ImbalancePercent { get; init; }

    /// <summary>The summed change of the plans in kWh.</summary>
    public required double RevisedKwh { get; init; }

    /// <summary>The generation that was curtailed in all networks, in kWh.</summary>
    public required double CurtailedKwh { get; init; }

    /// <summary>The bill, if there are prices.</summary>
    public required double? Cost { get; init; }

    /// <summary>The baseline's bill less this one.</summary>
    public required double? Saving { get; init; }

    /// <summary>ISO 4217 code of the two.</summary>
    public required string? Currency { get; init; }

    /// <summary>In all networks.</summary>
    public required double Violations { get; init; }

    /// <summary>Days whose power flow diverged under control.</summary>
    public required int FailedDays { get; init; }

    /// <summary>The id of the backtest that has its days.</summary>
    public required string Backtest { get; init; }
}

/// <summary>Several sizes of a grid's batteries, side by side.</summary>
/// <param name="Sizes">For each method: the baseline, and then the scales from the smallest.</param>
/// <param name="Warnings">What makes the figures less exact, and the days that were skipped.</param>
public sealed record Sizing(IReadOnlyList<BatterySize> Sizes, IReadOnlyList<string> Warnings);
