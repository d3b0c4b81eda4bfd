using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Grid;
using Dispatch.Planning.Metering;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;
using Dispatch.Server.Days;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Metering;
using Dispatch.Server.Networks;
using Dispatch.Server.Participants;
using Dispatch.Server.ScenarioSets;
using Dispatch.Server.Storage;
using Dispatch.Server.Validation;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Routines;

/// <summary>Makes what a routine plans a day with: scenarios, prices, and the charges at its start.</summary>
internal sealed class RunInputs(
    DispatchDb db,
    ScenarioSetUseCases sets,
    DayMeans means,
    RunEndings endings,
    ModelCache cache,
    Limits limits
)
{
    private const string SetPrefix = "routine-";

    /// <summary>Each dispatch has its own copy of the sets that it was planned with.</summary>
    public async Task DeleteOldSetsAsync(RunRow run, Caller caller)
    {
        var ids = (await db.ReadTreeAsync(run.NetworkId, caller, limits)).Keys.ToList();
        var stored = db.ScenarioSets.Where(set => ids.Contains(set.NetworkId) && set.Name.StartsWith(SetPrefix));
        var oldest = SetNameOf(run.Date.AddDays(-7));
        var old = (await stored.Select(set => set.Name).Distinct().ToListAsync()).FindAll(name =>
            Rules.IsDate(name[SetPrefix.Length..]) && string.CompareOrdinal(name, oldest) < 0
        );
        await stored.Where(set => old.Contains(set.Name)).ExecuteDeleteAsync();
    }

    /// <param name="asOf">The charges are known until then, or until planAt if it is null.</param>
    public async Task<DispatchRequest> PrepareAsync(
        RoutineRow row,
        DateOnly date,
        DateTimeOffset? asOf,
        Caller caller,
        CancellationToken cancellation
    )
    {
        var (id, routine, networks) = (
            row.NetworkId,
            row.Read(),
            await db.ReadTopTreeAsync(row.NetworkId, caller, limits)
        );
        var times = new Timetable(routine, networks[id].Zone);
        var (planAt, midnight) = (times.PlanningTimeOf(date), times.StartOf(date));
        await endings.CatchUpAsync(id);
        await means.CatchUpAsync(id);
        var eve = await db
            .Days.AsNoTracking()
            .FirstOrDefaultAsync(day => day.NetworkId == id && day.Date == date.AddDays(-1), cancellation);
        var knownUntil = new[] { asOf ?? planAt, midnight }.Min();
        var latest = await db.ReadingsOf(id, times.StartOf(date.AddDays(-1)), knownUntil).LatestAsync();
        var charges = MidnightCharge.Of(
            networks,
            (await db.FindInForceAsync(eve, cache, caller))?.Day,
            latest,
            routine.Revisions,
            knownUntil
        );
        var prices = RunEndings.PricesOf(row, date, networks[id].Zone);
        if (prices?.PeakPerKw > 0)
        {
            prices = prices with
            {
                PeakSoFarKw = Math.Max(prices.PeakSoFarKw ?? 0, await ExpectedPeakAsync(id, date, eve, knownUntil)),
            };
        }

        var options = (routine.Scenarios ?? new()) with { Prices = prices };
        await sets.GenerateAsync(
            id,
            SetNameOf(date),
            options.For(date, planAt),
            Precondition.None,
            caller,
            cancellation
        );
        return new DispatchRequest
        {
            Network = id,
            ScenarioSet = SetNameOf(date),
            Method = routine.Method!,
            InitialSoc = charges.Count == 0 ? null : charges,
            MaxPasses = routine.MaxPasses,
            StrictLimits = routine.StrictLimits,
            TimeLimitSeconds = routine.TimeLimitSeconds,
            Admm = routine.Admm,
        }.WithOptionsOf(routine);
    }

    private static string SetNameOf(DateOnly date) => $"{SetPrefix}{date:O}";

    // The month's peak at midnight: what was measured by then, and what the eve's plan has still to bring.
    private async Task<double> ExpectedPeakAsync(string id, DateOnly date, DayRow? eve, DateTimeOffset knownUntil)
    {
        if (date.Day == 1)
        {
            return 0;
        }

        var (day, passed) = (eve is null ? null : new DayRecords(eve).Show(), eve?.Steps.IndexAt(knownUntil) ?? 0);
        var measuredKw = day?.MeasuredKw.Take(passed).Max() ?? 0;
        var plannedKw = day?.PlanKw.Skip(passed).DefaultIfEmpty().Max() ?? 0;
        return new[] { await DayBilling.PeakBeforeAsync(db, id, date.AddDays(-1)), measuredKw, plannedKw }.Max();
    }
}
