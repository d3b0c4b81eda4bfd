using System.Globalization;
using Dispatch.Contracts;
using Dispatch.Series;
using NodaTime;

namespace Dispatch.Forecasting.Quality;

/// <summary>Intervals in a row, from one up to but without another.</summary>
internal readonly record struct Run(int From, int To)
{
    public int Length => To - From;
}

/// <summary>A finding, and the few words for it under which the days that it costs are listed.</summary>
internal sealed record Finding(HistoryFinding Shown, string Cause);

/// <summary>A copy of a series in whole local days, which the checks work on one after another.</summary>
internal sealed class Meter
{
    private const double Likeness = 1.5;
    private readonly TimeSeries series;
    private readonly MeterContext context;
    private readonly int[] dayStarts;
    private readonly DateOnly firstDate;

    // What an operator accepted from one check is not taken away by the next.
    private readonly List<(Run Run, double Largest)> trusted = [];

    /// <param name="measured">Trimmed, and not empty.</param>
    /// <param name="until">Nothing is filled in beyond it.</param>
    public Meter(TimeSeries measured, MeterContext context, DateTimeOffset? until)
    {
        this.context = context;
        var step = TimeSpan.FromMinutes(measured.StepMinutes);
        firstDate = DateOf(measured.Start);
        var days = DateOf(measured.End - step).DayNumber - firstDate.DayNumber + 1;
        DateTimeOffset Midnight(int day) => LocalDay.StartOf(firstDate.AddDays(day), context.Zone);
        var end = until < Midnight(days) ? until.Value : Midnight(days);
        var (before, after) = (
            (int)((measured.Start - Midnight(0)) / step),
            (int)Math.Max(0, (end - measured.End) / step)
        );
        Values = new double[before + measured.Values.Length + after];
        Array.Fill(Values, double.NaN);
        measured.Values.CopyTo(Values, before);
        series = measured with { Start = measured.StartOf(-before), Values = Values };
        Measured = new(before, before + measured.Values.Length);
        dayStarts = [.. Enumerable.Range(0, days + 1).Select(day => IndexOf(Midnight(day), up: true))];
        Kind = context.Kind;
        foreach (var period in context.Decisions.Where(decision => decision.Action == DecisionActions.Exclude))
        {
            var run = new Run(IndexOf(period.From, up: false), IndexOf(period.To, up: true));
            Array.Fill(Values, double.NaN, run.From, run.Length);
            Excluded.Add(run);
        }
    }

    public double[] Values { get; }

    /// <summary>From the first value to the last.</summary>
    public Run Measured { get; }

    public List<Run> Excluded { get; } = [];

    public List<Finding> Findings { get; } = [];

    public SeriesKind Kind { get; set; }

    /// <summary>Whether it gives nothing at night, and something by day.</summary>
    public bool IsSolar { get; set; }

    /// <summary>Null if it serves no profile, so that its kind is only what it looks like.</summary>
    public double? RatedKw => context.RatedKw;

    public int StepMinutes => series.StepMinutes;

    public int DayCount => dayStarts.Length - 1;

    public Run Day(int day) => new(dayStarts[day], dayStarts[day + 1]);

    public Span<double> ValuesOf(Run run) => Values.AsSpan(run.From, run.Length);

    public double HoursOf(Run run) => run.Length * (StepMinutes / 60.0);

    public DayType TypeOf(int day) => context.TypeOf(firstDate.AddDays(day));

    public DateOnly DateOf(int day) => firstDate.AddDays(day);

    public int DayOf(int index)
    {
        var day = Array.BinarySearch(dayStarts, index) is var found && found < 0 ? ~found - 1 : found;
        return Math.Clamp(day, 0, DayCount - 1);
    }

    /// <summary>A value in a message, with its unit.</summary>
    public string Amount(double value) =>
        value.ToString(Math.Abs(value) is >= 99.95 and < 1e12 ? "0" : "G3", CultureInfo.InvariantCulture)
        + (series.Unit == TimeSeries.UnknownUnit ? "" : $" {series.Unit}");

    /// <summary>The longest runs of intervals that pass a test.</summary>
    public IEnumerable<Run> RunsWhere(Func<int, bool> test)
    {
        for (var from = 0; from < Values.Length; from++)
        {
            var to = from;
            while (to < Values.Length && test(to))
            {
                to++;
            }

            if (to > from)
            {
                yield return new(from, to);
                from = to;
            }
        }
    }

    /// <summary>Records a finding. False if an operator has accepted it, so that the values must stay.</summary>
    /// <param name="sequel">What is done about it, which is not said of one that is accepted.</param>
    public bool Report(string kind, Run run, string treatment, string message, string cause = "", string sequel = "")
    {
        var (from, to) = (
            LocalDay.InZone(series.StartOf(run.From), context.Zone.Id),
            LocalDay.InZone(series.StartOf(run.To), context.Zone.Id)
        );
        var largest = Math.Abs(Extreme([run]));

        // A decision about some large values does not reach to far larger ones.
        bool Covers(double? seen) =>
            kind is not (FindingKinds.Spike or FindingKinds.Sentinel or FindingKinds.Size)
            || largest <= Likeness * seen;
        if (
            treatment == FindingTreatments.LeftOut
            && trusted.Exists(known => known.Run.From < run.To && run.From < known.Run.To && Covers(known.Largest))
        )
        {
            return false;
        }

        var actions = context
            .Decisions.Where(decision =>
                decision.Kind == kind && decision.From < to && from < decision.To && Covers(decision.Largest)
            )
            .Select(decision => decision.Action)
            .ToList();
        var isAccepted = actions.Contains(DecisionActions.Accept);
        trusted.AddRange(isAccepted && treatment == FindingTreatments.LeftOut ? [(run, largest)] : []);
        HistoryFinding shown = new()
        {
            Id = FormattableString.Invariant(
                $"{kind}-{from.UtcDateTime:yyyyMMddTHHmm}{(treatment == FindingTreatments.Warned ? "-all" : "")}"
            ),
            Series = series.Name,
            Kind = kind,
            From = from,
            To = to,
            Largest = largest,
            Treatment = isAccepted ? FindingTreatments.Accepted : treatment,
            Decided = actions.Count > 0,
            Message = isAccepted ? message : $"{message} {sequel}".TrimEnd(),
        };
        Findings.Add(new(shown, cause));
        return !isAccepted;
    }

    /// <inheritdoc cref="Report"/>
    public bool Correct(string kind, Run run, string message, string sequel) =>
        Report(kind, run, FindingTreatments.Corrected, message, sequel: sequel);

    /// <summary>Makes gaps of some runs. Those that start on one day are one finding.</summary>
    /// <param name="describe">Is given the value that is furthest from zero, and the runs.</param>
    public void LeaveOut(string kind, string cause, IEnumerable<Run> runs, Func<double, List<Run>, string> describe)
    {
        foreach (var ofDay in runs.ToList().GroupBy(run => DayOf(run.From)).Select(group => group.ToList()))
        {
            if (
                Report(
                    kind,
                    new(ofDay[0].From, ofDay[^1].To),
                    FindingTreatments.LeftOut,
                    describe(Extreme(ofDay), ofDay),
                    cause
                )
            )
            {
                ofDay.ForEach(Blank);
            }
        }
    }

    /// <summary>How long some runs last together, in words.</summary>
    public string Duration(List<Run> runs) =>
        runs.Sum(HoursOf) switch
        {
            < 2 and var hours => FormattableString.Invariant($"{60 * hours:0} minute{(hours * 60 < 1.5 ? "" : "s")}"),
            < 72 and var hours => FormattableString.Invariant($"{hours:0.#} hours"),
            var hours => FormattableString.Invariant($"{hours / 24:0.#} days"),
        };

    /// <summary>From the first value or filled night to the last.</summary>
    public TimeSeries Result()
    {
        var from = Math.Min(
            Measured.From,
            Array.FindIndex(Values, double.IsFinite) is >= 0 and var first ? first : Measured.From
        );
        var to = Math.Max(Measured.To, Array.FindLastIndex(Values, double.IsFinite) + 1);
        return series with
        {
            Start = series.StartOf(from),
            Values = to - from == Values.Length ? Values : Values[from..to],
        };
    }

    // The value that is furthest from zero.
    private double Extreme(List<Run> runs) =>
        runs.SelectMany(run => new ArraySegment<double>(Values, run.From, run.Length))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .MaxBy(Math.Abs);

    // A day that only the first or last hour of a long run reaches into is still good, with its nearest value held.
    private void Blank(Run run)
    {
        ValuesOf(run).Fill(double.NaN);
        var (head, tail) = (run with { To = Day(DayOf(run.From)).To }, run with { From = Day(DayOf(run.To - 1)).From });
        if (head.To < run.To && run.From > 0 && 60 * HoursOf(head) <= Gaps.ShortMinutes)
        {
            ValuesOf(head).Fill(Values[run.From - 1]);
        }

        if (tail.From > run.From && run.To < Values.Length && 60 * HoursOf(tail) <= Gaps.ShortMinutes)
        {
            ValuesOf(tail).Fill(Values[run.To]);
        }
    }

    private DateOnly DateOf(DateTimeOffset time) =>
        Instant.FromDateTimeOffset(time).InZone(context.Zone).Date.ToDateOnly();

    private int IndexOf(DateTimeOffset time, bool up)
    {
        var steps = (time - series.Start) / TimeSpan.FromMinutes(series.StepMinutes);
        return (int)Math.Clamp(up ? Math.Ceiling(steps) : Math.Floor(steps), 0, Values.Length);
    }
}
