using Dispatch.Client;
using Dispatch.Contracts;
using Dispatch.Series;
using Dispatch.Server.Synthetic;

namespace Dispatch.Server.Demo;

/// <summary>Today under a routine, with synthetic readings from midnight until now, and from then on.</summary>
internal sealed class DemoDay(DispatchClient client, TimeProvider clock)
{
    private const int HistoryDays = 35,
        PricedDays = 366;
    private const string Top = "mv";

    private static readonly Routine Routine = new()
    {
        PlanAt = "12:00",
        Scenarios = new() { Prices = SyntheticPrices.Options },
        Schedule = new()
        {
            Sender = "11XEXAMPLE-DSO-D",
            Receiver = "11XEXAMPLE-TSO-7",
            Area = "11YEXAMPLE-AREAQ",
        },
    };

    private readonly SyntheticScada scada = new(
        PaperGrids.Create(),
        LocalDay.DateAt(clock.GetUtcNow(), PaperGrids.Zone),
        HistoryDays
    );

    /// <summary>Returns the day's record so far.</summary>
    public async Task<DayRecord> CatchUpAsync(CancellationToken cancellation)
    {
        foreach (var (id, series) in scada.History())
        {
            await client.Api.ImportHistoryValuesAsync(id, new() { Series = series }, null, cancellation);
        }

        var prices = new HistoryUpload { Series = [SyntheticPrices.Series(scada.Date, PricedDays)] };
        await client.Api.ImportHistoryValuesAsync(Top, prices, null, cancellation);
        await client.Api.PutRoutineAsync(Top, Routine, null, cancellation);
        var dispatch = await PlanAsync(scada.Date, cancellation);
        Task ReviseAsync(DateTimeOffset time) =>
            client.Api.RevisePlanAsync(
                dispatch,
                new() { Time = time, Networks = scada.ReadAt(time).Networks },
                cancellation
            );

        // Two readings in each quarter of an hour are enough here, since the synthetic loads change only that often.
        await ReviseAsync(scada.Start.AddHours(-1));
        for (var time = scada.Start; time <= clock.GetUtcNow(); time = time.AddMinutes(time.Minute % 15 == 0 ? 1 : 14))
        {
            await PostAsync(time, cancellation);
            await (time.Minute == 0 && time < scada.Start.AddHours(23) ? ReviseAsync(time) : Task.CompletedTask);
        }

        var routine = await client.Api.PutRoutineAsync(Top, Routine with { Revisions = new() }, null, cancellation);
        if (LocalDay.DateAt(routine.NextRunAt!.Value, PaperGrids.Zone) > scada.Date)
        {
            await PlanAsync(scada.Date.AddDays(1), cancellation);
        }

        return await client.Api.GetDayAsync(Top, scada.Date, cancellation);
    }

    /// <summary>Posts a reading every minute, until it is cancelled.</summary>
    public async Task GoOnAsync(CancellationToken cancellation)
    {
        using var minutes = new PeriodicTimer(TimeSpan.FromMinutes(1), clock);
        do
        {
            try
            {
                await PostAsync(clock.GetUtcNow(), cancellation);
            }
            catch (DispatchException exception)
            {
                Console.WriteLine($"A synthetic reading was refused. {exception.Message}");
            }
        } while (await minutes.WaitForNextTickAsync(cancellation));
    }

    private async Task<string> PlanAsync(DateOnly date, CancellationToken cancellation)
    {
        var run = await client.Api.RunRoutineAsync(Top, new() { Date = date }, null, cancellation);
        await client.WaitForDispatchAsync(run.Id, null, cancellation);
        return run.Id;
    }

    private async Task PostAsync(DateTimeOffset time, CancellationToken cancellation) =>
        scada.Obey(time, await client.Api.PostReadingAsync(Top, scada.ReadAt(time), cancellation));
}
