using Dispatch.Contracts;

namespace Dispatch.Forecasting.Quality;

/// <summary>Finds a generator that consumes, or a load that feeds in, for whole days.</summary>
internal static class Signs
{
    // As a share of the usual peak: what a machine draws at rest, or a meter's noise.
    private const double Idle = 0.05;
    private const string Cause = "a sign that is probably reversed";

    public static void Check(Meter meter)
    {
        var range = new DailyRange(meter);

        // A generator that has stood still since its series began draws a little, and shows no peak.
        var idle = Idle * Math.Max(range.UsualPeak, meter.RatedKw < 20 * range.UsualPeak ? 0 : meter.RatedKw ?? 0);
        var isNegative = range.Lows.Zip(range.Highs, (low, high) => low < -idle && high <= -Idle * low).ToArray();
        var (negative, positive) = (isNegative.Count(day => day), range.Highs.Count(high => high > idle));
        if (negative == 0 || meter.HoursOf(meter.Measured) < 12)
        {
            return;
        }

        if (meter.IsSolar && meter.Kind == SeriesKind.Generation)
        {
            Turn(meter, range, isNegative);
        }
        else if (positive == 0 && meter.RatedKw is not null)
        {
            // A grid point may really feed in all the time, and a pump may be modelled as a generator.
            var what = meter.Kind == SeriesKind.Load ? "load" : "generator";
            meter.Report(
                FindingKinds.ReversedSign,
                meter.Measured,
                FindingTreatments.Warned,
                $"The {what} is negative all day, so its sign is probably reversed. It is used as it is."
            );
        }
        else if (meter.RatedKw is not null)
        {
            LeaveOutReversedDays(meter, range, isNegative, idle);
        }
    }

    // The sun takes no power, so there is no doubt. Dull days between reversed ones are reversed too.
    private static void Turn(Meter meter, DailyRange range, bool[] isNegative)
    {
        var isTurned = range.Lows.Zip(range.Highs, (low, high) => !(high > -low)).ToArray();
        foreach (var run in meter.RunsWhere(index => isTurned[meter.DayOf(index)]).ToList())
        {
            var days = meter.DayOf(run.From)..(meter.DayOf(run.To - 1) + 1);
            const string Message = "The generator is negative all day, so its sign is probably reversed.";
            if (
                isNegative.AsSpan(days).Contains(true)
                && meter.Correct(FindingKinds.ReversedSign, run, Message, "It is turned round.")
            )
            {
                foreach (ref var value in meter.ValuesOf(run))
                {
                    value = 0 - value;
                }
            }
        }
    }

    // Wind behind a load makes it negative for days too, but then many days have both signs.
    private static void LeaveOutReversedDays(Meter meter, DailyRange range, bool[] isNegative, double idle)
    {
        var mixed = Enumerable
            .Range(0, meter.DayCount)
            .Count(day => range.Lows[day] < -idle && range.Highs[day] > idle);
        var runs = meter
            .RunsWhere(index => !(meter.Values[index] > idle))
            .Where(run =>
                Enumerable
                    .Range(meter.DayOf(run.From), meter.DayOf(run.To - 1) - meter.DayOf(run.From) + 1)
                    .Any(day => isNegative[day])
            )
            .Select(run => new Run(
                Array.FindIndex(meter.Values, run.From, value => value < 0),
                Array.FindLastIndex(meter.Values, run.To - 1, value => value < 0) + 1
            ))
            .Where(run => meter.HoursOf(run) >= 12)
            .ToList();

        // A reversed meter jumps to the other side, where a real flow passes through zero.
        bool Jumps(int before, int after) =>
            (uint)before >= meter.Values.Length || !(meter.Values[before] / meter.Values[after] is > -0.25 or < -4);
        meter.LeaveOut(
            FindingKinds.ReversedSign,
            Cause,
            mixed <= 2 + (range.Days / 50)
                ? runs.Where(run => Jumps(run.From - 1, run.From) && Jumps(run.To, run.To - 1))
                : [],
            (_, found) =>
                $"It is negative for {meter.Duration(found)}, unlike on other days, so its sign is probably reversed."
        );
    }
}
