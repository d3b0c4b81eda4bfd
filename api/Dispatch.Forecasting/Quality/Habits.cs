namespace Dispatch.Forecasting.Quality;

/// <summary>
/// The hours of the week at which a series mostly stands still, as a works does on Sundays. There it does so by its
/// nature. A holiday counts as a Sunday.
/// </summary>
internal sealed class Habits
{
    /// <summary>No weekend is longer, not even Easter.</summary>
    public const double LongestRestHours = 5 * 24;
    private readonly Meter meter;
    private readonly int[] still = new int[7 * 24],
        all = new int[7 * 24];

    /// <param name="runs">In which it stands still, in order.</param>
    public Habits(Meter meter, List<Run> runs)
    {
        this.meter = meter;
        var next = 0;
        foreach (var (index, hour) in Hours(new(0, meter.Values.Length)))
        {
            while (next < runs.Count && runs[next].To <= index)
            {
                next++;
            }

            var isStill = next < runs.Count && runs[next].From <= index;
            if (!double.IsNaN(meter.Values[index]) && !(isStill && meter.HoursOf(runs[next]) > LongestRestHours))
            {
                (all[hour], still[hour]) = (all[hour] + 1, still[hour] + (isStill ? 1 : 0));
            }
        }
    }

    public bool Explain(Run run) =>
        meter.HoursOf(run) <= LongestRestHours
        && Hours(run)
            .Select(one => still[one.Hour] > Math.Max(1, all[one.Hour] / 2) || RestsDaily(one.Hour % 24))
            .DefaultIfEmpty()
            .Average(rests => rests ? 1 : 0) >= 0.5;

    // A week or two are too few to show a weekday's habit, but do show a night's.
    private bool RestsDaily(int hour) =>
        Enumerable.Range(0, 7).Sum(day => still[(24 * day) + hour])
        > Math.Max(1, 0.8 * Enumerable.Range(0, 7).Sum(day => all[(24 * day) + hour]));

    // One interval for each hour of a run, with that hour's place in the week.
    private IEnumerable<(int Index, int Hour)> Hours(Run run)
    {
        for (var day = meter.DayOf(run.From); day < meter.DayCount && meter.Day(day).From < run.To; day++)
        {
            var weekday = meter.TypeOf(day) == DayType.Sunday ? 0 : (int)meter.DateOf(day).DayOfWeek;
            for (var hour = 0; hour < 24; hour++)
            {
                var index = meter.Day(day).From + (((60 * hour) + 30) / meter.StepMinutes);
                if (index >= run.From && index < Math.Min(run.To, meter.Day(day).To))
                {
                    yield return (index, (24 * weekday) + hour);
                }
            }
        }
    }
}
