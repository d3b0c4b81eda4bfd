using Dispatch.Forecasting;
using Dispatch.Planning;
using Dispatch.Planning.Backtesting;
using Dispatch.Series;
using Dispatch.Server.Synthetic;

namespace Dispatch.Tests.Planning;

public class BacktestTests
{
    private static readonly DateOnly First = new(2025, 5, 1);
    private static readonly BacktestRequest Request = new()
    {
        Network = "mv",
        From = First.AddDays(20),
        To = First.AddDays(22),
        Methods = [DispatchMethods.Uncoordinated, DispatchMethods.Centralized],
        Scenarios = new() { Count = 3, StepMinutes = 120 },
        Control = ControlModes.Ideal,
    };

    [Fact]
    public void Later_measurements_change_no_earlier_day_and_not_the_next_plan()
    {
        var (before, after) = (Run(History()), Run(History(changedFromDay: 21)));
        Assert.Equal(
            Check.Json(before.Days.Where(day => day.Date == Request.From)),
            Check.Json(after.Days.Where(day => day.Date == Request.From))
        );
        Assert.Equal(
            Check.Json(before.Days.Select(day => (object[])[day.PlannedKwh, day.Predicted])),
            Check.Json(after.Days.Select(day => (object[])[day.PlannedKwh, day.Predicted]))
        );
        Assert.NotEqual(before.Days[^1].Idle, after.Days[^1].Idle);
    }

    // No voltage can stay within a band that is narrower than the dead band.
    [Theory]
    [InlineData(0, false)]
    [InlineData(0.02, true)]
    public void A_replayed_day_is_checked_across_a_regulators_dead_band(double deadBandPu, bool violates)
    {
        var history = History();
        var network = history[0].Network;
        Bus Narrowed(Bus bus) =>
            bus.Id == network.Connection.Bus ? bus with { MinVoltagePu = 1.01, MaxVoltagePu = 1.03 } : bus;
        var regulated = network with { Buses = [.. network.Buses.Select(Narrowed)] };
        history[0] = history[0] with
        {
            Network = regulated.BelowRegulator(regulator => regulator with { DeadBandPu = deadBandPu }),
        };
        Assert.All(Run(history).Days, day =>
            Assert.Equal(violates && day.Network == "mv", day.Controlled.Violations > 0)
        );
    }

    [Fact]
    public void Later_measurements_change_no_earlier_setpoint()
    {
        var networks = PaperGrids.Create();
        var forecast = new PlanningInputs(
            "mv",
            networks,
            ScenarioGenerator.Generate(
                History(),
                new()
                {
                    Date = Request.From,
                    Count = 3,
                    StepMinutes = 120,
                },
                default
            )
        );
        var plan = forecast.Plan(Cases.Request());
        double[] Setpoints(List<NetworkHistory> history) =>
            Replay
                .Run(
                    new(forecast, Request, plan),
                    new("mv", networks, MeasuredDay.Of(history, Request.Scenarios, Request.From)),
                    new(),
                    default
                )
                .Controlled[0]
                .Result.Scenarios[0]
                .Batteries["bess"]
                .ActiveKw;
        var (before, after) = (Setpoints(History()), Setpoints(History(changedFromDay: 20.5)));
        Assert.Equal(before[..6], after[..6]);
        Assert.NotEqual(before[6], after[6]);
    }

    [Fact]
    public void Days_without_data_are_listed_and_the_rest_is_summed_up()
    {
        var result = new Backtester(History(), Request with { To = First.AddDays(24) }).Run(
            null,
            _ => { },
            _ => { },
            default
        );
        Assert.Equal(First.AddDays(24), Assert.Single(result.Skipped).Date);
        var total = result.Totals.Single(row => row is { Network: "mv", Method: DispatchMethods.Centralized });
        Assert.Equal(4 * 12, total.Steps);
        Assert.Equal(total.Controlled.MeanAbsErrorKw * 4 * 24, total.Controlled.ImbalanceKwh, 1e-6);
        Assert.True(
            total.Controlled.MeanAbsErrorKw < total.Idle.MeanAbsErrorKw && total.Idle.BatteryThroughputKwh == 0
        );
    }

    [Fact]
    public void Holidays_that_need_a_region_are_warned_of()
    {
        var request = Request with { To = Request.From, Scenarios = Request.Scenarios with { Country = "CH" } };
        Assert.Contains(
            "CH-ZH",
            Assert.Single(new Backtester(History(), request).Run(null, _ => { }, _ => { }, default).Warnings)
        );
    }

    [Fact]
    public void Doubted_readings_and_plans_that_did_not_converge_are_warned_of()
    {
        var request = Request with { To = Request.From, Methods = [DispatchMethods.Centralized] };
        var sound = new Backtester(History(), request).Run(null, _ => { }, _ => { }, default);
        Assert.Equal((null, 0, true), (sound.Warnings, sound.Totals[0].DoubtedSteps, sound.Totals[0].Converged));
        var dayBefore = new BacktestState(
            request.From,
            [sound.Days[0] with { Date = First.AddDays(19), Converged = false }],
            [],
            [null]
        );
        var unsound = new Backtester(History(20.5, factor: 0), request).Run(dayBefore, _ => { }, _ => { }, default);
        Assert.Equal((6, false), (unsound.Totals[0].DoubtedSteps, unsound.Totals[0].Converged));
        Assert.Matches("centralized.*not converge on 2025-05-20.*doubted.*2025-05-21", string.Concat(unsound.Warnings));
    }

    private static BacktestResult Run(List<NetworkHistory> history) =>
        new Backtester(history, Request).Run(null, _ => { }, _ => { }, default);

    private static List<NetworkHistory> History(double changedFromDay = 99, double factor = 1.1) =>
        [
            .. PaperGrids
                .Create()
                .Values.Select(
                    (network, seed) =>
                        new NetworkHistory(
                            network,
                            SyntheticHistory
                                .Of(network, First, 24, seed)
                                .ToDictionary(
                                    series => series.Name,
                                    series => new TimeSeries(
                                        series.Name,
                                        "kW",
                                        series.Start,
                                        15,
                                        [
                                            .. series.Values.Select(
                                                (kw, step) => kw.Value * (step >= 96 * changedFromDay ? factor : 1)
                                            ),
                                        ]
                                    )
                                )
                        )
                ),
        ];
}
