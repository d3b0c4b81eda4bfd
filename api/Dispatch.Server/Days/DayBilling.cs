using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Forecasting.Pricing;
using Dispatch.Planning.Metering;
using Dispatch.Planning.Pricing;
using Dispatch.Series;
using Dispatch.Server.History;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Days;

/// <summary>Bills days. Imbalance prices are published late, so that is done whenever a day is read.</summary>
internal sealed class DayBilling(DispatchDb db)
{
    private readonly Dictionary<(string, PriceOptions), NetworkHistory> histories = [];

    /// <summary>The highest measured import of a month's days before one, or 0.</summary>
    public static async Task<double> PeakBeforeAsync(DispatchDb db, string top, DateOnly date)
    {
        var first = date.AddDays(1 - date.Day);
        var days = db.Days.Where(day => day.NetworkId == top && day.Date >= first && day.Date < date);
        return Math.Max(0, await days.MaxAsync(day => day.PeakKw) ?? 0);
    }

    /// <summary>With its money, if it has prices.</summary>
    public async Task<DayRecord> ShowAsync(DayRecords day)
    {
        var record = day.Show();
        if (day.Promise?.Pricing is not { } pricing)
        {
            return record;
        }

        var awaitsPrices = (pricing.Sources?.ShortSeries ?? pricing.Sources?.LongSeries) is not null;
        var settled = awaitsPrices ? await FindSettledAsync(day.Row, pricing.Sources!) : null;
        var peakKw = Math.Max(pricing.Planned.PeakSoFarKw ?? 0, await PeakBeforeAsync(db, record.Network, record.Date));
        var money = MeasuredBill.Of(
            record,
            (settled ?? pricing.Planned) with
            {
                PeakSoFarKw = peakKw,
            },
            day.PricedUse(Quantity.ThroughputKw),
            day.PricedUse(Quantity.CurtailedKw)
        );
        return record with
        {
            Money = money with { Provisional = money.Provisional || (awaitsPrices && settled is null) },
        };
    }

    private async Task<Prices?> FindSettledAsync(DayRow day, PriceOptions sources)
    {
        if (!histories.TryGetValue((day.NetworkId, sources), out var history))
        {
            // Without its elements, none of its profiles' series is read.
            var bare = await db.ReadNetworkAsync(day.NetworkId) with { Loads = null, Generators = null };
            history = (await db.ReadHistoryAsync(new() { [day.NetworkId] = bare }, new() { Prices = sources }))[0];
            histories[(day.NetworkId, sources)] = history;
        }

        return SettledPrices.Find(
            history,
            sources,
            LocalDay.Of(day.Date, LocalDay.FindZone(day.Zone)!, day.StepMinutes)
        );
    }
}
