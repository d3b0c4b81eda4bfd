namespace Dispatch.Planning.Tracking;

/// <summary>What ratings allow, in kW or kvar.</summary>
internal readonly record struct PowerRange(double Lowest, double Highest)
{
    public static PowerRange Around(double size) => new(-size, size);

    public static PowerRange operator +(PowerRange first, PowerRange second) =>
        new(first.Lowest + second.Lowest, first.Highest + second.Highest);

    public static PowerRange operator -(PowerRange range) => new(-range.Highest, -range.Lowest);

    public double Size => Math.Max(-Lowest, Highest);

    public bool Contains(double value) => value >= Lowest && value <= Highest;
}

/// <summary>The marks of a broken meter, in the words of a warning.</summary>
internal static class MeterFaults
{
    public const string TooLarge = "looks a thousand times too large",
        TooSmall = "looks a thousand times too small",
        Dead = "is zero, as from a dead meter",
        Reversed = "looks reversed in sign",
        BeyondRatings = "is beyond what the ratings allow";
}

/// <summary>
/// What one reading should look like. A real forecast error can be of any size, so size alone is no reason for doubt:
/// a reading must be far from every scenario, and also bear the mark of a known fault.
/// </summary>
/// <param name="Now">Its present value in each scenario.</param>
/// <param name="Peak">Its largest magnitude in any scenario and step.</param>
internal sealed record Expectation(double[] Now, double Peak, PowerRange Allowed)
{
    private const double NearShareOfPeak = 0.05;
    private const double NearShareOfSpread = 0.25;
    private const double MirroredShare = 0.25;

    private double Margin => Math.Max(NearShareOfPeak * Peak, NearShareOfSpread * (Now.Max() - Now.Min()));

    /// <summary>The same with one more value that it may have, if there is one.</summary>
    public Expectation Or(double? value) => value is { } given ? this with { Now = [.. Now, given] } : this;

    public bool IsNear(double reading) => Distance(reading) <= Margin;

    /// <summary>What is wrong with a reading, or null if it is to be believed.</summary>
    public string? FaultOf(double reading) =>
        IsNear(reading) ? null
        : Math.Abs(reading) > 100 * Peak && Resembles(reading / 1000) ? MeterFaults.TooLarge
        : Resembles(reading * 1000) ? MeterFaults.TooSmall
        : Math.Abs(reading) <= 1e-3 * Peak ? MeterFaults.Dead
        : IsReversed(reading) ? MeterFaults.Reversed
        : Allowed.Contains(reading) ? null
        : MeterFaults.BeyondRatings;

    private double Distance(double value) => Math.Abs(value - Math.Clamp(value, Now.Min(), Now.Max()));

    private bool Resembles(double value) => Now.Any(scenario => value / scenario is >= 0.5 and <= 2);

    // Around zero, real errors turn the sign all the time. Beyond the day's peak, an error is too unlikely to ask for a
    // close mirror image.
    private bool IsReversed(double reading) =>
        Distance(0) > 2 * Margin
        && Distance(-reading)
            <= MirroredShare
                * (Distance(reading) > Peak && Math.Abs(reading) > Peak / 2 ? Distance(reading) : Distance(0));
}
