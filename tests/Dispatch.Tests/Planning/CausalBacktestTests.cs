using Dispatch.Forecasting;
using Dispatch.Planning;
using Dispatch.Planning.Backtesting;
using Dispatch.Series;

namespace Dispatch.Tests.Planning;

/// <summary>One bus with a synthetic load around 300 kW, and an hourly plan.</summary>
public class CausalBacktestTests
{
    private static readonly DateOnly First = DateOnly.FromDateTime(OneBus.Start.UtcDateTime);
    private static readonly Battery Ample = OneBus.Battery with { RatedKva = 1000, CapacityKwh = 20_000 };
    private static readonly BacktestRequest Request = new()
    {
        Network = "mv",
        From = First.AddDays(20),
        To = First.AddDays(23),
        Methods = [DispatchMethods.Centralized],
        Objective = Objectives.Imbalance,
        Scenarios = new() { Count = 4, StepMinutes = 60 },
    };

    [Theory]
    [InlineData(Objectives.Tracking)]
    [InlineData(Objectives.Imbalance)]
    public void Five_minute_readings_that_persist_leave_little(string objective)
    {
        var result = Run(
            History(Load(5, lagOne: 0.97), Ample),
            Request with
            {
                Objective = objective,
                To = First.AddDays(21),
            }
        );
        Assert.InRange(Left(result), 0.005, 0.05);
        Assert.Equal((ControlModes.Causal, null), (result.Control, result.Warnings));
    }

    [Fact]
    public void White_noise_with_one_reading_in_a_step_cannot_be_controlled_without_looking_ahead()
    {
        var history = History(Load(60, lagOne: 0), Ample);
        var causal = Run(history, Request);
        Assert.InRange(Left(causal), 0.8, 2);
        Assert.Contains("no finer than the plan", Assert.Single(causal.Warnings));
        Assert.InRange(Left(Run(history, Request with { Control = ControlModes.Ideal })), 0, 0.001);
    }

    [Fact]
    public void A_coarse_series_beside_a_fine_one_is_said_to_flatter()
    {
        var history = History(Load(15, lagOne: 0), Ample, hasSolar: true);
        history[0] = history[0] with
        {
            Series = new Dictionary<string, TimeSeries>(history[0].Series) { ["load"] = Load(60, lagOne: 0) },
        };
        Assert.Contains(Run(history, Request with { To = Request.From }).Warnings, warning =>
            warning.Contains("every 60 minutes, and is taken as flat", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(1, 15, 5)]
    [InlineData(5, 60, 5)]
    [InlineData(10, 15, 5)]
    [InlineData(15, 60, 15)]
    [InlineData(30, 15, 15)]
    [InlineData(1, 2, 2)]
    public void The_controller_is_called_at_each_reading_and_step(int readingMinutes, int stepMinutes, int expected) =>
        Assert.Equal(
            expected,
            new MeasuredDay(
                History(Load(readingMinutes, 0), Ample),
                new() { StepMinutes = stepMinutes },
                Request.From
            ).ReadingMinutes
        );

    // A reading of two hours must not be seen before both have passed.
    [Theory]
    [InlineData(15, true)]
    [InlineData(120, true)]
    [InlineData(15, false)]
    public void Later_measurements_change_no_earlier_plan_revision_or_setpoint(int readingMinutes, bool isCausal)
    {
        var (load, noon) = (Load(readingMinutes, lagOne: 0.9), OneBus.Start.AddDays(20.5));
        var changed = load with
        {
            Values = [.. load.Values.Select((kw, index) => load.StartOf(index) >= noon ? kw + 25 : kw)],
        };
        var (before, after) = (Day(load, isCausal), Day(changed, isCausal));
        Assert.Equal(before.Plan.Networks[0].PlanKw, after.Plan.Networks[0].PlanKw);

        string Revisions(Trial trial, Func<Revision, bool> which) => Check.Json(trial.Replay.Revisions.Where(which));
        Assert.Contains(before.Replay.Revisions, revision => revision.Time <= noon);
        Assert.Equal(Revisions(before, one => one.Time <= noon), Revisions(after, one => one.Time <= noon));
        Assert.NotEqual(Revisions(before, one => one.Time > noon), Revisions(after, one => one.Time > noon));

        double[] Setpoints(Trial trial) => trial.Replay.Controlled[0].Result.Scenarios[0].Batteries["bess"].ActiveKw;
        var unchanged = (Setpoints(before).Length / 2) + (isCausal ? Math.Max(1, readingMinutes / 60) : 0);
        Assert.Equal(Setpoints(before)[..unchanged], Setpoints(after)[..unchanged]);
        Assert.NotEqual(Setpoints(before)[unchanged..], Setpoints(after)[unchanged..]);
    }

    [Theory]
    [InlineData("00:00", 0.01, true)]
    [InlineData("12:00", 0.5, true)]
    [InlineData("12:00", 0.4, false)]
    public void A_plan_knows_only_what_has_happened_by_its_planning_time(
        string planAt,
        double shareOfDay,
        bool staysTheSame
    )
    {
        var (load, from) = (Load(15, lagOne: 0.9), OneBus.Start.AddDays(20 + shareOfDay));
        var changed = load with
        {
            Values = [.. load.Values.Select((kw, index) => load.StartOf(index) >= from ? kw + 25 : kw)],
        };
        double PlannedKwh(TimeSeries series) =>
            Run(History(series, Ample), Request with { To = First.AddDays(21), PlanAt = planAt }).Days[1].PlannedKwh;
        Assert.Equal(staysTheSame, PlannedKwh(load) == PlannedKwh(changed));
    }

    [Fact]
    public void Revisions_turn_imbalance_into_revised_energy_also_across_a_restart()
    {
        var (history, ideal) = (
            History(Load(15, lagOne: 0.97), OneBus.Battery with { CapacityKwh = 400 }),
            Request with
            {
                Control = ControlModes.Ideal,
            }
        );
        List<byte[]> states = [];
        var request = ideal with { Revisions = new() };
        var revised = new Backtester(history, request).Run(
            null,
            state => states.Add(Dispatch.Server.Storage.Stored.Pack(state)),
            _ => { },
            default
        );
        var (kept, total) = (Run(history, ideal), revised.Totals[0]);
        Assert.Equal(0, kept.Totals[0].Controlled.RevisedKwh);
        Assert.InRange(Left(revised), 0, Left(kept) / 4);
        Assert.InRange(total.Controlled.RevisedKwh.Value / total.WithoutBatteries.ImbalanceKwh, 0.4, 1.1);
        Assert.Equal(kept.Totals[0].WithoutBatteries, total.WithoutBatteries);

        var saved = Dispatch.Server.Storage.Stored.Unpack<BacktestState>(states[1]);
        Assert.Equal(OneBus.Start.AddDays(22).AddHours(-1), Assert.Single(saved.Charges[0].Revisions).Time);
        Assert.Equal(
            Check.Json(revised),
            Check.Json(new Backtester(history, request).Run(saved, _ => { }, _ => { }, default))
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_baseline_is_the_backtest_of_the_same_grid_without_batteries(bool hasSolar)
    {
        var request = Request with { To = First.AddDays(21) };
        var with = Run(History(Load(15, lagOne: 0.9), OneBus.Battery, hasSolar), request).Totals[0];
        var without = Run(History(Load(15, lagOne: 0.9), null, hasSolar), request).Totals[0].Controlled;
        Assert.Equal(hasSolar, without.CurtailedKwh > 0);
        Check.Near(
            [without.ImbalanceKwh, without.CurtailedKwh],
            [with.WithoutBatteries.ImbalanceKwh, with.WithoutBatteries.CurtailedKwh],
            0.01
        );
        Assert.NotEqual(with.Idle.ImbalanceKwh, with.WithoutBatteries.ImbalanceKwh, 0.1);
    }

    [Fact]
    public void A_scale_multiplies_power_and_capacity()
    {
        var (load, request) = (Load(60, lagOne: 0.9), Request with { To = Request.From });
        var small = OneBus.Battery with { RatedKva = 20, MaxChargeKw = 10, CapacityKwh = 50 };
        Assert.Equal(
            Check.Json(Run(History(load, small with { RatedKva = 60, MaxChargeKw = 30, CapacityKwh = 150 }), request)),
            Check.Json(Run(History(load, small), request with { BatteryScale = 3 }))
        );
        Assert.Equal(1, Left(Run(History(load, small), request with { BatteryScale = 0 })), 1e-6);
    }

    // The line carries 1 MW at most.
    [Theory]
    [InlineData(ControlModes.Causal)]
    [InlineData(ControlModes.Ideal)]
    public void A_day_whose_power_flow_diverges_fails_and_counts(string control)
    {
        var load = Load(60, lagOne: 0.9);
        load.Values[(21 * 24) + 12] = 1500;
        var history = History(load, OneBus.Battery);
        history[0] = history[0] with
        {
            Network = history[0].Network with
            {
                Lines = [history[0].Network.Lines[0] with { ResistanceOhmPerKm = 100 }],
            },
        };
        var result = Run(history, Request with { To = First.AddDays(22), Control = control });
        var (failed, total) = (result.Days[1], result.Totals[0]);
        Assert.Empty(result.Skipped);
        Assert.Equal([0, 1, 0], result.Days.Select(day => day.FailedDays.Value));
        Assert.Equal("The power flow diverged in step 12, at 2025-06-22T12:00+00:00.", failed.Failure);
        Assert.Equal((1, 3 * 24, 24), (total.FailedDays, total.Steps, failed.Controlled.Violations));
        Assert.InRange(total.Controlled.MaxAbsErrorKw, 1000, 1300);
        Assert.Contains(result.Warnings, warning =>
            warning.Contains("counts as failed, on 2025-06-22", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_day_that_cannot_be_planned_fails_too()
    {
        var history = History(Load(60, lagOne: 0.9), OneBus.Battery);
        history[0] = history[0] with
        {
            Network = history[0].Network with
            {
                Lines = [history[0].Network.Lines[0] with { ResistanceOhmPerKm = 1000 }],
            },
        };
        var result = Run(history, Request with { To = First.AddDays(21) });
        Assert.Equal((2, 0), (result.Totals[0].FailedDays, result.Skipped.Length));
        Assert.StartsWith("The day could not be planned.", result.Days[0].Failure);
    }

    private static double Left(BacktestResult result) =>
        result.Totals[0].Controlled.ImbalanceKwh / result.Totals[0].WithoutBatteries.ImbalanceKwh;

    private static BacktestResult Run(List<NetworkHistory> history, BacktestRequest request) =>
        new Backtester(history, request).Run(null, _ => { }, _ => { }, default);

    private static Trial Day(TimeSeries load, bool isCausal)
    {
        var history = History(load, OneBus.Battery);
        var meters = new MeasuredDay(history, Request.Scenarios, Request.From);
        var real = new PlanningInputs(
            "mv",
            new() { ["mv"] = history[0].Network },
            meters.InStepsOf(isCausal ? meters.ReadingMinutes : 60)
        );
        var sets = ScenarioGenerator.Generate(
            history,
            new()
            {
                Date = Request.From,
                Count = 4,
                StepMinutes = 60,
            },
            default
        );
        var practice = new Practice
        {
            Meters = meters,
            IsCausal = isCausal,
            Revisions = new(),
        };
        return Trial.Run(Cases.Request(), Request, real with { ScenarioSets = sets }, real, practice, default);
    }

    private static TimeSeries Load(int minutes, double lagOne) =>
        new(
            "load",
            "kW",
            OneBus.Start,
            minutes,
            [.. PersistenceTests.Drift(new(7), 25 * 1440 / minutes, lagOne).Select(drift => 300 + (30 * drift))]
        );

    private static List<NetworkHistory> History(TimeSeries load, Battery? battery, bool hasSolar = false)
    {
        var network = OneBus
            .Case(
                [
                    [0],
                ],
                battery
            )
            .Networks["mv"] with
        {
            TimeZone = "UTC",
        };
        var solar = load with
        {
            Name = "solar",
            Values =
            [
                .. load.Values.Select(
                    (_, index) => 200 * Math.Max(0, -Math.Cos(2 * Math.PI * load.StartOf(index).TimeOfDay.TotalDays))
                ),
            ],
        };
        return
        [
            new(
                hasSolar ? network : network with { Generators = null },
                new[] { load, solar }.ToDictionary(series => series.Name)
            ),
        ];
    }
}
