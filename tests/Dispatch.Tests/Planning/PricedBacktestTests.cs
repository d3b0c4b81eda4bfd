using Dispatch.Forecasting;
using Dispatch.Planning.Backtesting;
using Dispatch.Series;
using Dispatch.Server.Backtests;
using Dispatch.Server.Storage;

namespace Dispatch.Tests.Planning;

/// <summary>
/// A load of 100 kW in two steps of twelve hours. In the afternoons from 29 June it is 130, 120, 150 and 110 kW.
/// </summary>
public class PricedBacktestTests
{
    private static readonly BacktestRequest Request = new()
    {
        Network = "mv",
        From = new(2025, 6, 29),
        To = new(2025, 7, 2),
        Methods = [DispatchMethods.Centralized],
        Objective = Objectives.Cost,
        Scenarios = new()
        {
            Method = ScenarioMethods.SimilarDays,
            Count = 3,
            StepMinutes = 720,
            ConnectionVoltage = new() { MinPu = 1, MaxPu = 1 },
            Prices = new()
            {
                EnergySeries = "spot",
                ShortSeries = "lack",
                LongPerMwh = 20,
                PeakPerKw = 10,
                PeakSoFarKw = 105,
            },
        },
    };

    [Fact]
    public void Each_day_is_settled_at_the_real_prices_and_the_peak_is_carried_through_the_month()
    {
        var result = Run(null, _ => { });
        Assert.Equal("CHF", result.Currency);

        // Energy costs 50 and then 100. The plan is 100 kW, and a lack costs 40 more, but on 30 June 10 less.
        Bill[] bills = [.. result.Days.Select(day => day.Controlled.CostParts)];
        Check.Near([216, 204, 240, 192], bills.Select(bill => bill.Energy), 0.01);
        Check.Near([14.4, -2.4, 24, 4.8], bills.Select(bill => bill.Imbalance), 0.01);
        Check.Near([250, 0, 1500, 0], bills.Select(bill => bill.Peak), 0.01);
        var total = Assert.Single(result.Totals);
        Check.Near([2642.8, 2642.8], [total.Controlled.Cost.Value, total.Idle.Cost.Value], 0.05);

        // 1 July was planned before anything of July was known, and 2 July from the plan of the first. One of its
        // three scenarios is 30 June, 20 kW above that.
        Check.Near([0, 0, 1000, 200.0 / 3], result.Days.Select(day => day.Predicted.CostParts.Peak), 0.01);
        var table = BacktestTable.HeaderOf(result).Zip(BacktestTable.RowsOf(result).Last()).ToDictionary();
        Assert.Equal(total.Controlled.CostParts.Peak, table["controlledPeakCost"]);
    }

    [Fact]
    public void The_peak_outlives_a_restart_and_a_skipped_day()
    {
        List<byte[]> saved = [];
        var whole = Run(null, state => saved.Add(Stored.Pack(state)));
        Assert.Equal(Check.Json(whole), Check.Json(Run(Stored.Unpack<BacktestState>(saved[0]), _ => { })));

        var gap = Run(
            null,
            _ => { },
            request: Request with
            {
                From = new(2025, 6, 27),
                To = new(2025, 6, 30),
            },
            withoutPriceOn: 28
        );
        Assert.Contains("no price on 2025-06-28 from 12:00 to 24:00", Assert.Single(gap.Skipped).Reason);
        Check.Near([0, 250, 0], gap.Days.Select(day => day.Controlled.CostParts.Peak), 0.01);
    }

    // 600 kWh are bought at 50 and sold at 100, and wear twice at 5.
    [Fact]
    public void A_battery_earns_on_a_replayed_day_what_its_plan_expected()
    {
        var battery = OneBus.Battery with { CapacityKwh = 1500, WearPerMwh = 5 };
        var prices = Request.Scenarios.Prices with { PeakPerKw = null };
        var request = Request with
        {
            From = new(2025, 6, 25),
            To = new(2025, 6, 26),
            Scenarios = Request.Scenarios with { Prices = prices },
        };
        Assert.All(Run(null, _ => { }, request, battery).Days, day =>
            Check.Near(
                [156, 156, 6, 180],
                [
                    day.Predicted.Cost.Value,
                    day.Controlled.Cost.Value,
                    day.Controlled.CostParts.Wear,
                    day.Idle.CostParts.Energy,
                ],
                0.02
            )
        );
    }

    private static BacktestResult Run(
        BacktestState? state,
        Action<BacktestState> save,
        BacktestRequest? request = null,
        Battery? battery = null,
        int withoutPriceOn = 0
    )
    {
        var afternoons = new Dictionary<int, double>
        {
            [29] = 130,
            [30] = 120,
            [31] = 150,
            [32] = 110,
        };
        TimeSeries Series(string name, string unit, Func<int, double> morning, Func<int, double> afternoon) =>
            new(
                name,
                unit,
                OneBus.Start,
                720,
                [.. Enumerable.Range(1, 32).SelectMany(day => new[] { morning(day), afternoon(day) })]
            );

        // The mornings differ by a trace, or the meter would seem stuck.
        TimeSeries[] series =
        [
            Series("load", "kW", day => 100 + (day * 1e-5), day => afternoons.GetValueOrDefault(day, 100)),
            Series("spot", "CHF/MWh", _ => 50, day => day == withoutPriceOn ? double.NaN : 100),
            Series("lack", "CHF/MWh", _ => 90, day => day == 30 ? 90 : 140),
        ];
        var network = OneBus
            .Case(
                [
                    [0],
                ],
                battery
            )
            .Networks["mv"] with
        {
            Generators = null,
        };
        NetworkHistory history = new(network, series.ToDictionary(one => one.Name));
        return new Backtester([history], request ?? Request).Run(state, save, _ => { }, default);
    }
}
