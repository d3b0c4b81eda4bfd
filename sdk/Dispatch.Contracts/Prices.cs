namespace Dispatch.Contracts;

/// <summary>What the top network pays at its connection.</summary>
public sealed record Prices : ApiRecord
{
    /// <summary>ISO 4217 code. Wear and curtailment are priced in it too. Default EUR.</summary>
    public string? Currency { get; init; }

    /// <summary>Price of energy per step, for import and export alike. It may be negative.</summary>
    public required double[] EnergyPerMwh { get; init; }

    /// <summary>Surcharge per step on import above the plan, beyond the price of energy. Never negative.</summary>
    public required double[] ShortPerMwh { get; init; }

    /// <summary>Surcharge per step on import below the plan. Never negative.</summary>
    public required double[] LongPerMwh { get; init; }

    /// <summary>Charge for each kW by which the highest import of a step exceeds peakSoFarKw. Default 0.</summary>
    public double? PeakPerKw { get; init; }

    /// <summary>The peak that is already paid for, in kW. Default 0.</summary>
    public double? PeakSoFarKw { get; init; }
}

/// <summary>Where a day's prices come from. Give each of energy, short and long as a series or as one number.</summary>
public sealed record PriceOptions : ApiRecord
{
    /// <summary>ISO 4217 code. Default: that of the series, or else EUR.</summary>
    public string? Currency { get; init; }

    /// <summary>Name of the top network's series of day-ahead prices, which must cover the target day.</summary>
    public string? EnergySeries { get; init; }

    /// <summary>One price of energy for every step.</summary>
    public double? EnergyPerMwh { get; init; }

    /// <summary>Name of the series of imbalance prices for a lack of energy, as published.</summary>
    public string? ShortSeries { get; init; }

    /// <summary>One surcharge on import above the plan.</summary>
    public double? ShortPerMwh { get; init; }

    /// <summary>Name of the series of imbalance prices for a surplus of energy, as published.</summary>
    public string? LongSeries { get; init; }

    /// <summary>One surcharge on import below the plan.</summary>
    public double? LongPerMwh { get; init; }

    /// <summary>Charge for each kW of the month's highest import. Default 0.</summary>
    public double? PeakPerKw { get; init; }

    /// <summary>The month's peak before the day, or before a backtest's first day, in kW. Default 0.</summary>
    public double? PeakSoFarKw { get; init; }
}

/// <summary>All that a participant is told of prices. The price of energy is not among it.</summary>
public sealed record Surcharges : ApiRecord
{
    /// <summary>Per step, on import above the plan.</summary>
    public required double[] ShortPerMwh { get; init; }

    /// <summary>Per step, on import below the plan.</summary>
    public required double[] LongPerMwh { get; init; }

    /// <summary>A round price of the day's size. It counts as 100 kW² per kW, and so sets the unit of rho.</summary>
    public required double ScalePerMwh { get; init; }

    /// <summary>A round bound on what a MWh can be worth, peak charge included. Limits rank above it.</summary>
    public required double CeilingPerMwh { get; init; }
}

/// <summary>A bill by part.</summary>
public record Bill : ApiRecord
{
    /// <summary>For the energy imported, less that exported.</summary>
    public required double Energy { get; init; }

    /// <summary>The surcharges on the distance from the plan.</summary>
    public required double Imbalance { get; init; }

    /// <summary>The wear of all batteries but those of remote participants.</summary>
    public required double Wear { get; init; }

    /// <summary>The price of curtailment beyond the energy lost, likewise.</summary>
    public required double Curtailment { get; init; }

    /// <summary>The charge for raising the peak.</summary>
    public required double Peak { get; init; }
}

/// <summary>The top network's expected bill for the day, by the AC power flow.</summary>
public sealed record Money : Bill
{
    /// <summary>ISO 4217 code.</summary>
    public required string Currency { get; init; }

    /// <summary>The sum of the parts.</summary>
    public required double ExpectedCost { get; init; }

    /// <summary>The bill with idle batteries and no curtailment, under the best plan for that.</summary>
    public required double IdleCost { get; init; }
}
