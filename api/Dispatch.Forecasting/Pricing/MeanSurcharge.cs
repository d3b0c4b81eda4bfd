using Dispatch.Grid;
using Dispatch.Series;
using static System.FormattableString;

namespace Dispatch.Forecasting.Pricing;

/// <summary>What imbalance has lately cost beyond the price of energy, as one number to plan with.</summary>
/// <param name="energyOver">Gives the prices of energy from a start on, by step length and number of steps.</param>
internal sealed class MeanSurcharge(
    Func<DateTimeOffset, int, int, double[]> energyOver,
    DateTimeOffset knownUntil,
    string zone
)
{
    private const int Days = 30,
        FewDays = 15,
        StaleDays = 7;

    /// <summary>Over the 30 days up to the last interval that has both prices. Gaps do not count.</summary>
    /// <param name="sign">1 for the price of a lack, and -1 for that of a surplus.</param>
    public double Of(PriceSource source, int sign, List<Fault> faults, List<string> warnings)
    {
        var (known, label) = (source.Series.Between(null, knownUntil), Sources.LabelOf(source.Series));
        var energy = energyOver(known.Start, known.StepMinutes, known.Values.Length);
        var all = (
            known with
            {
                Values = [.. known.Values.Zip(energy, (price, own) => sign * (price - own))],
            }
        ).Trimmed();
        if (all.Values.Length == 0)
        {
            faults.Add(
                new(
                    source.Path,
                    $"{label} has no price before {Local(knownUntil)} for a time that also has a price of energy; "
                        + "upload both for the past weeks, or give the surcharge as a number"
                )
            );
            return 0;
        }

        var recent = Array.FindAll(all.Between(DaysBefore(all.End), null).Values, double.IsFinite);
        var (mean, days) = (recent.Average(), recent.Length * (all.StepMinutes / 1440.0));
        var subject = $"The {(sign > 0 ? "short" : "long")} surcharge from {label}";
        if (days < FewDays)
        {
            warnings.Add(Invariant($"{subject} rests on only {days:0.##} of {Days} days."));
        }

        if ((knownUntil - all.End).TotalDays > StaleDays)
        {
            warnings.Add($"{subject} rests on prices that end at {Local(all.End)}, long before {Local(knownUntil)}.");
        }

        if (mean < 0)
        {
            warnings.Add(Invariant($"{subject} averages {mean:G4} {all.Unit}, and was raised to 0."));
        }

        return Math.Max(0, mean);
    }

    // By the wall clock, so that they are whole days also across a clock change.
    private DateTimeOffset DaysBefore(DateTimeOffset end) =>
        NodaTime
            .LocalDateTime.FromDateTime(LocalDay.InZone(end, zone).DateTime.AddDays(-Days))
            .InZoneLeniently(LocalDay.FindZone(zone)!)
            .ToDateTimeOffset();

    private string Local(DateTimeOffset time) => Invariant($"{LocalDay.InZone(time, zone):yyyy-MM-ddTHH:mmzzz}");
}
