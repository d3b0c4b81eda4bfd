using Dispatch.Series;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Metering;

/// <summary>Readings that go into stored means together, with the readings around them.</summary>
internal sealed class ReadingBatch
{
    private const double Rounding = 1e-9;

    private readonly DispatchDb db;
    private readonly List<BacklogRow> rows;
    private readonly DateTimeOffset knownUntil;
    private int longestMinutes;
    private HeldValues before = new([]);

    private ReadingBatch(DispatchDb db, List<BacklogRow> rows, int stepMinutes, DateTimeOffset now)
    {
        (this.db, this.rows, StepMinutes) = (db, rows, stepMinutes);

        // Readings that run ahead of the clock replay a day, which the clock then says nothing of.
        knownUntil = Last > now + ReadingQueries.Skew ? DateTimeOffset.MaxValue : new[] { now, Last }.Max();
    }

    public IEnumerable<DateTimeOffset> Times => rows.Select(row => row.Time);

    /// <summary>A reading at an interval's start is also the end of the one before.</summary>
    public DateTimeOffset From => rows[0].Time.AddTicks(-1);

    /// <summary>The longest step of the plans that they came under.</summary>
    public int StepMinutes { get; }

    /// <summary>Until when the last one may hold.</summary>
    public DateTimeOffset To => Last.AddMinutes(HeldValues.HoldMinutes(StepMinutes, int.MaxValue));

    /// <summary>With the batch. It is empty until <see cref="LoadAsync"/>.</summary>
    public HeldValues After { get; private set; } = new([]);

    /// <summary>Whether every interval that the batch reaches has ended.</summary>
    public bool IsClosed => To.AddMinutes(longestMinutes) <= knownUntil;

    private DateTimeOffset Last => rows[^1].Time;

    public static async Task<ReadingBatch> OfAsync(DispatchDb db, List<BacklogRow> rows, DateTimeOffset now)
    {
        var readings = db.ReadingsOf(rows[0].NetworkId, rows[0].Time, rows[^1].Time);
        return new(db, rows, await readings.MaxAsync(row => (int?)row.StepMinutes) ?? 1, now);
    }

    /// <summary>Reads all that bears on the intervals which the batch reaches, if those are at most so long.</summary>
    public async Task LoadAsync(int intervalMinutes)
    {
        if (intervalMinutes <= longestMinutes)
        {
            return;
        }

        longestMinutes = intervalMinutes;
        var (top, use, own) = (rows[0].NetworkId, rows[0].Use, Times.ToHashSet());
        var margin = TimeSpan.FromMinutes(intervalMinutes + HeldValues.HoldMinutes(StepMinutes, intervalMinutes));
        var around = await db.ReadingsOf(top, From - margin, To + margin)
            .OrderBy(row => row.Time)
            .Select(row => new
            {
                row.Time,
                row.StepMinutes,
                row.Values,
                IsNew = db.Backlog.Any(one =>
                    one.NetworkId == top && one.Use == use && one.Time == row.Time && !one.IsCounted
                ),
            })
            .ToListAsync();
        var samples = around
            .Where(row => !row.IsNew || own.Contains(row.Time))
            .Select(row => (row.IsNew, Sample: ReadingRow.SampleOf(row.Time, row.StepMinutes, row.Values)))
            .ToList();
        before = new([.. samples.Where(one => !one.IsNew).Select(one => one.Sample)]);
        After = new(samples.ConvertAll(one => one.Sample));
    }

    /// <summary>The intervals of a grid that the batch reaches and that have ended.</summary>
    public Intervals Reached(Intervals grid)
    {
        var first = grid.IndexAt(From);
        var end = Math.Min(grid.IndexAt(To) + 1, knownUntil < To.AddDays(2) ? grid.IndexAt(knownUntil) : int.MaxValue);
        return new(grid.StartOf(first), grid.Minutes, Math.Max(0, end - first));
    }

    /// <summary>
    /// The values to store for some intervals. A stored one is replaced only if it is what the readings gave before
    /// this batch. So one that was uploaded stays, and so does one whose readings have been deleted since.
    /// </summary>
    public double[] Merged(double[] stored, Func<HeldValues, double[]> valuesOf)
    {
        bool IsOwn(double value, double former) =>
            double.IsNaN(value) || Math.Abs(value - former) <= Rounding * Math.Max(1, Math.Abs(value));
        return
        [
            .. stored
                .Zip(valuesOf(before), valuesOf(After))
                .Select(one => IsOwn(one.First, one.Second) ? one.Third : one.First),
        ];
    }
}
