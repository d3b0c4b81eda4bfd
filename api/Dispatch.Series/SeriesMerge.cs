using Dispatch.Contracts;

namespace Dispatch.Series;

/// <summary>A stored series with newer values laid over it, and what was done to make them fit.</summary>
/// <param name="Added">The newer values, in the stored intervals.</param>
public sealed record SeriesMerge(TimeSeries Series, TimeSeries Added, string[] Warnings)
{
    // Between a long interval and the mean of its short ones, as their rounding may leave it.
    private const double SameEnergy = 0.01;

    /// <summary>
    /// Newer values take the stored step, but prices the shorter of the two. A gap among them erases nothing.
    /// </summary>
    /// <param name="mayCoarsen">Whether values of a longer step may replace stored ones that differ.</param>
    public static SeriesMerge Of(TimeSeries stored, TimeSeries newer, bool mayCoarsen)
    {
        if (!newer.HoldsPrices)
        {
            return InStoredStep(stored, newer, mayCoarsen);
        }

        stored = stored.WithStoredPriceUnit();
        var merge = InStoredStep(PriceSeries.MakeRoom(stored, newer), newer, mayCoarsen);
        var step = merge.Series.StepMinutes;
        var ofStep =
            step == stored.StepMinutes
                ? merge.Warnings
                :
                [
                    $"\"{stored.Name}\" is now stored in {step}-minute intervals. "
                        + $"Each earlier price holds for its {stored.StepMinutes} minutes.",
                ];
        return merge with { Warnings = [.. ofStep, .. PriceSeries.WarnOfChanges(stored, merge.Series)] };
    }

    private static SeriesMerge InStoredStep(TimeSeries stored, TimeSeries newer, bool mayCoarsen)
    {
        var fitted = newer.OnGridOf(stored)?.Trimmed()
            ?? throw Conflict(
                stored,
                $"has {stored.StepMinutes}-minute intervals from {stored.Start:O}, "
                    + $"and those of the upload ({newer.StepMinutes} "
                    + $"minutes from {newer.Start:O}) do not line up with them",
                "Check the upload's times"
            );
        if (fitted.Values.Length == 0)
        {
            throw Conflict(
                stored,
                $"has {stored.StepMinutes}-minute intervals, and the upload fills none of them",
                "Upload more at once"
            );
        }

        // Values without a full unit may be replaced by some that have one, but only all at once.
        var lacksUnit = stored.Unit == TimeSeries.UnknownUnit || stored.PriceUnit is { IsComplete: false };
        if (stored.Unit != newer.Unit && !(lacksUnit && IsCovered(stored, fitted)))
        {
            throw Conflict(stored, $"has the unit {stored.Unit}, and the upload has {newer.Unit}", "Check \"unit\"");
        }

        var keepsStored = newer.StepMinutes > stored.StepMinutes && !mayCoarsen && stored.Unit == newer.Unit;
        if (keepsStored)
        {
            RequireSameEnergy(stored, newer);
        }

        return new(
            Laid(stored, keepsStored ? WhereNoneIsStored(stored, newer).OnGridOf(stored)! : fitted).Trimmed(),
            fitted,
            WarningsOf(stored, newer, fitted)
        );
    }

    private static string[] WarningsOf(TimeSeries stored, TimeSeries newer, TimeSeries fitted)
    {
        double Minutes(TimeSeries series) => (double)series.Values.Count(double.IsFinite) * series.StepMinutes;
        var opening =
            $"\"{stored.Name}\" is stored in {stored.StepMinutes}-minute intervals, "
            + $"so the upload's {newer.StepMinutes}-minute values were";
        return newer.StepMinutes == stored.StepMinutes ? []
            : newer.StepMinutes > stored.StepMinutes
                ? [$"{opening} {(newer.HoldsPrices ? "held" : "spread evenly")} over them."]
            : Minutes(fitted) < Minutes(newer)
                ?
                [
                    $"{opening} averaged. Intervals that they cover by less than {100 * IntervalMeans.LeastCovered} % "
                        + "were left as they were.",
                ]
            : [$"{opening} averaged."];
    }

    // A long interval that is partly stored stays so, since its mean says little about the rest.
    private static TimeSeries WhereNoneIsStored(TimeSeries stored, TimeSeries newer)
    {
        bool IsStored(int index) =>
            stored.Between(newer.StartOf(index), newer.StartOf(index + 1)).Values.Any(double.IsFinite);
        return newer with { Values = [.. newer.Values.Select((value, index) => IsStored(index) ? double.NaN : value)] };
    }

    private static void RequireSameEnergy(TimeSeries stored, TimeSeries newer)
    {
        var means = stored.Resample(newer.Start, newer.StepMinutes, newer.Values.Length);
        var arePrices = newer.HoldsPrices;
        foreach (var (index, value) in newer.Values.Index())
        {
            var tolerance = arePrices
                ? PriceSeries.Rounding
                : SameEnergy * Math.Max(Math.Abs(value), Math.Abs(means[index]));
            if (Math.Abs(value - means[index]) > tolerance)
            {
                throw Conflict(
                    stored,
                    $"has {stored.StepMinutes}-minute values from {newer.StartOf(index):O}, "
                        + $"which the upload's {newer.StepMinutes}-minute ones contradict",
                    $"Set \"stepMinutes\" to {stored.StepMinutes} to replace them"
                );
            }
        }
    }

    private static TimeSeries Laid(TimeSeries under, TimeSeries over)
    {
        var (start, step) = (
            under.Start < over.Start ? under.Start : over.Start,
            TimeSpan.FromMinutes(under.StepMinutes).Ticks
        );
        var length = ((under.End > over.End ? under.End : over.End) - start).Ticks / step;
        var values =
            length <= TimeSeries.MaxIntervals
                ? new double[length]
                : throw Conflict(
                    under,
                    $"would span more than {TimeSeries.MaxIntervals} intervals",
                    "Check the upload's dates"
                );
        Array.Fill(values, double.NaN);
        under.Values.CopyTo(values, (under.Start - start).Ticks / step);
        var offset = (over.Start - start).Ticks / step;
        for (var index = 0; index < over.Values.Length; index++)
        {
            values[offset + index] = double.IsNaN(over.Values[index]) ? values[offset + index] : over.Values[index];
        }

        return over with
        {
            Start = start,
            Values = values,
        };
    }

    private static bool IsCovered(TimeSeries stored, TimeSeries newer) =>
        stored
            .Values.Zip(newer.Resample(stored.Start, stored.StepMinutes, stored.Values.Length))
            .All(pair => double.IsNaN(pair.First) || !double.IsNaN(pair.Second));

    private static DispatchException Conflict(TimeSeries stored, string cause, string remedy) =>
        new(
            ProblemCodes.Conflict,
            $"The stored series \"{stored.Name}\" {cause}. {remedy}, choose another name with \"series\", "
                + "or delete the stored one."
        );
}
