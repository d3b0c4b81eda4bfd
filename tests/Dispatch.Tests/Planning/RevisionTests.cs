using Dispatch.Planning;
using Dispatch.Planning.Revising;
using Dispatch.Planning.Tracking;

namespace Dispatch.Tests.Planning;

/// <summary>
/// The battery can move 160 kWh. With one scenario its margins are 35 % of that, and at the default weight a revision
/// restores nine tenths of one: 50.4 kWh.
/// </summary>
public class RevisionTests
{
    private static readonly double[] Hundred = [.. Enumerable.Repeat(100.0, 24)];
    private static readonly PlanningInputs Flat = OneBus.Case([Hundred], OneBus.Battery);

    [Theory]
    [InlineData(Objectives.Tracking, 0.15, 0.1, 40.4)]
    [InlineData(Objectives.Imbalance, 0.15, 0.1, 40.4)]
    [InlineData(Objectives.Imbalance, 0.85, 0.1, -40.4)]
    [InlineData(Objectives.Imbalance, 0.15, 0.5, 18)]
    [InlineData(Objectives.Imbalance, 0.15, 1.5, 0)]
    [InlineData(Objectives.Imbalance, 0.4, 0.1, 0)]
    public void It_restores_the_reserve_in_its_window_and_nowhere_else(
        string objective,
        double soc,
        double weight,
        double changeKw
    )
    {
        var revision = Revise(Day(Flat, objective), At(6, soc) with { Weight = weight });
        Assert.Equal((changeKw == 0 ? 0 : 1, 7, 1), (revision.Number, revision.FirstStep, revision.Steps));
        Check.Near(Hundred.Select((kw, step) => kw + (step == 7 ? changeKw : 0)), revision.Networks[0].PlanKw, 0.3);
        Assert.Equal(Math.Abs(changeKw), revision.RevisedKwh, 0.3);
        Assert.Equal(soc + (changeKw / 200), revision.Networks[0].FinalSoc["bess"], 0.005);
        Assert.Equal((Verdicts.WithinLimits, true), (revision.Verdict, revision.Converged));
    }

    [Theory]
    [InlineData(6, 0, 60, 6, 1)]
    [InlineData(6.01, 60, 60, 8, 1)]
    [InlineData(6.5, 30, 150, 7, 3)]
    [InlineData(-1, 60, 120, 0, 2)]
    [InlineData(-12, 60, 60, 0, 1)]
    [InlineData(22, 60, 180, 23, 1)]
    [InlineData(23, 60, 60, 24, 0)]
    public void The_window_starts_with_the_first_step_after_the_lead(
        double hour,
        int lead,
        int minutes,
        int first,
        int steps
    )
    {
        var day = Day(Flat);
        var revision = Revise(day, At(hour, 0.15) with { LeadMinutes = lead, WindowMinutes = minutes });
        Assert.Equal((first, steps, Math.Min(steps, 1)), (revision.FirstStep, revision.Steps, revision.Number));
        Assert.All(Enumerable.Range(0, 24).Where(step => step < first || step >= first + steps), step =>
            Assert.Equal(day.Result.Networks[0].PlanKw[step], revision.Networks[0].PlanKw[step])
        );
    }

    // The load is 40 kW up, which fades over two hours: 40 kWh now and 24.3 in the window, from 80 above empty.
    [Fact]
    public void It_buys_what_the_present_error_will_take() =>
        Assert.Equal(50.4 - (80 - 40 - 24.26), Revise(Day(Flat), At(6, 0.5, loadKw: 140)).RevisedKwh, 3.0);

    [Fact]
    public void Solved_again_on_its_own_plan_it_changes_nothing()
    {
        var day = Day(Cases.Small());
        var request = new RevisionRequest
        {
            Time = day.Day.Start.AddHours(8),
            WindowMinutes = 240,
            Networks = day.Inputs.Networks.Keys.ToDictionary(
                id => id,
                _ => new Measurements { Soc = new() { ["bess"] = 0.12 } }
            ),
        };
        var first = Revise(day, request);
        Assert.Equal(
            ["mv", "lv1", "lv2"],
            first.Networks.Where(network => network.RevisedKwh > 0).Select(network => network.Network)
        );
        var second = Revise(day.Following(first), request);
        Assert.Equal((1, 1, 0), (first.Number, second.Number, second.RevisedKwh));
    }

    [Fact]
    public void It_promises_no_more_than_the_cable_carries()
    {
        var revision = Revise(Day(OneBus.Case([Hundred], OneBus.Battery, cableKva: 110)), At(6, 0.15));
        Assert.Equal(110, revision.Networks[0].PlanKw[7], 0.3);
        Assert.Equal(Verdicts.WithinLimits, revision.Verdict);
    }

    [Fact]
    public void A_limit_that_cannot_hold_later_in_the_day_is_reported_at_its_step()
    {
        double[] loadKw = [.. Hundred.Select((kw, step) => step == 19 ? 330 : kw)];
        var revision = Revise(Day(OneBus.Case([loadKw], OneBus.Battery, cableKva: 200)), At(6, 0.5));
        var violation = Assert.Single(revision.Violations);
        Assert.Equal((Verdicts.LimitsViolated, "cable", 19), (revision.Verdict, violation.Element, violation.Step));
        Assert.Equal(115, violation.Value, 0.5);
    }

    // Load and sun nearly cancel, so a correction that is small beside them is large at the connection.
    [Fact]
    public void A_brief_excess_far_ahead_is_found_in_the_corrected_scenarios()
    {
        Scenario Offset(double kw) =>
            new()
            {
                ActiveKw = new()
                {
                    ["load"] = [.. Hundred.Select((_, step) => kw + (step == 13 ? 60 : 0))],
                    ["solar"] = [.. Hundred.Select(_ => 900.0)],
                },
            };
        var inputs = OneBus.Case([Hundred], OneBus.Battery with { RatedKva = 10 }, cableKva: 200);
        inputs.ScenarioSets["mv"] = inputs.ScenarioSets["mv"] with { Scenarios = [Offset(998), Offset(1002)] };
        var request = At(2, 0.5, loadKw: 1070);
        request.Networks["mv"].ActiveKw["solar"] = 900;
        Assert.Equal([13], Revise(Day(inputs), request).Violations.Select(violation => violation.Step).Distinct());
    }

    [Fact]
    public void A_request_that_comes_late_rewrites_no_step_that_has_begun()
    {
        var day = Day(Flat);
        day = day.Following(Revise(day, At(8.5, 0.15)));
        var late = Revise(day, At(6, 0.9) with { WindowMinutes = 180 });
        Assert.Equal((2, 9, 1), (late.Number, late.FirstStep, late.Steps));
        Assert.Equal(day.Result.Networks[0].PlanKw[..9], late.Networks[0].PlanKw[..9]);
        Assert.Contains("have begun since stay as they are", Assert.Single(late.Warnings));
        Assert.Equal(1, Revise(day, At(2, 0.9)).Number);

        // The late one does not turn the clock back for the next.
        var later = Revise(day.Following(late), At(6, 0.1) with { WindowMinutes = 180 });
        Assert.Equal((3, 9, At(8.5, 0).Time), (later.Number, later.FirstStep, later.LatestTime));
    }

    [Fact]
    public void It_promises_no_more_than_the_peak_that_is_paid_for()
    {
        var prices = new Prices
        {
            EnergyPerMwh = Hundred,
            ShortPerMwh = Hundred,
            LongPerMwh = Hundred,
            PeakPerKw = 5,
            PeakSoFarKw = 125,
        };
        var inputs = OneBus.Case(
            [Hundred, Hundred, [.. Hundred.Select((kw, step) => step == 20 ? 400 : kw)]],
            OneBus.Battery with
            {
                WearPerMwh = 10,
            }
        );
        inputs.ScenarioSets["mv"] = inputs.ScenarioSets["mv"] with { Prices = prices };
        Assert.InRange(Revise(Day(inputs, Objectives.Cost), At(6, 0.1)).Networks[0].PlanKw[7], 110, 125.1);
    }

    [Fact]
    public void A_day_that_goes_as_planned_keeps_its_trade()
    {
        var prices = new Prices
        {
            EnergyPerMwh =
            [
                .. Hundred.Select(
                    (_, step) =>
                        step is 3 or 4 ? 20.0
                        : step is 8 or 9 ? 200
                        : 100
                ),
            ],
            ShortPerMwh = [.. Hundred],
            LongPerMwh = [.. Hundred],
        };
        var worn = OneBus.Case([Hundred], OneBus.Battery with { WearPerMwh = 30 });
        var day = Day(
            worn with
            {
                ScenarioSets = new() { ["mv"] = worn.ScenarioSets["mv"] with { Prices = prices } },
            },
            Objectives.Cost
        );
        var soc = day.Result.Networks[0].Scenarios[0].Batteries["bess"].Soc;
        Check.Near([0.9, 0.1], [soc.Max(), soc.Min()], 0.01);
        Assert.All(Enumerable.Range(1, 11), hour => Assert.Equal(0, Revise(day, At(hour, soc[hour - 1])).Number));
    }

    // Among scenarios of white noise, one high reading is chance, and a morning of them is a bias.
    [Fact]
    public void Earlier_readings_tell_a_lasting_error_from_noise()
    {
        var random = new Random(3);
        double[] Noisy() => [.. PersistenceTests.Drift(random, 24, 0).Select(noise => 100 + (10 * noise))];
        var day = Day(OneBus.Case([.. Enumerable.Range(0, 30).Select(_ => Noisy())], OneBus.Battery));
        RevisionRequest After(double loadKw) =>
            At(10, 0.45, loadKw: 130) with
            {
                Earlier =
                [
                    .. Enumerable
                        .Range(6, 4)
                        .Select(hour => At(hour, 0.5, loadKw))
                        .Select(one => new SetpointRequest { Time = one.Time, Networks = one.Networks }),
                ],
            };
        var (chance, bias, broken) = (Revise(day, After(100)), Revise(day, After(130)), Revise(day, After(130_000)));
        Assert.InRange(bias.RevisedKwh - chance.RevisedKwh, 8, 20);
        Assert.Equal(Revise(day, At(10, 0.45, loadKw: 130)).RevisedKwh, broken.RevisedKwh, 1e-6);
        Assert.EndsWith("are not used: 4.", Assert.Single(broken.Warnings));
    }

    [Fact]
    public void Once_revised_the_squared_error_spreads_no_shortage_that_a_revision_can_meet()
    {
        var day = Day(OneBus.Case([Hundred, [.. Hundred.Select(kw => kw + 40)]], OneBus.Battery), Objectives.Tracking);
        var request = At(6, 0.5, loadKw: 140);
        double ErrorKw(DispatchedDay plan) =>
            new Tracker(plan)
                .Decide(new() { Time = request.Time, Networks = request.Networks }, default, default)
                .Networks[0]
                is var top
                ? Math.Abs(top.ExpectedConnectionKw - top.PlanKw)
                : 0;
        Assert.InRange(ErrorKw(day), 2, 20);
        Assert.InRange(ErrorKw(day.Following(Revise(day, request))), 0, 0.5);
    }

    [Fact]
    public void Readings_that_do_not_fit_the_day_are_refused_by_their_place()
    {
        var day = Day(Flat);
        void Refused(string words, RevisionRequest request) =>
            Check.Refused(ProblemCodes.InvalidRequest, words, () => Revise(day, request));
        Refused("time: is after the plan", At(24, 0.5));
        Refused("time: is over 48 hours before the plan", At(-49, 0.5));
        Refused("networks.mv.soc.bess: is missing", At(6, 0.5) with { Networks = [] });
        Refused(
            "earlier[0].time: is after",
            At(6, 0.5) with
            {
                Earlier = [new() { Time = OneBus.Start.AddHours(7), Networks = [] }],
            }
        );
        Refused(
            "earlier[0].networks.mv.activeKw.lode: no profile",
            At(6, 0.5) with
            {
                Earlier =
                [
                    new()
                    {
                        Time = OneBus.Start,
                        Networks = new() { ["mv"] = new() { ActiveKw = new() { ["lode"] = 1 } } },
                    },
                ],
            }
        );
    }

    [Theory]
    [InlineData("NL 287 load")]
    [InlineData("Stentaway load")]
    public void On_a_real_load_it_does_no_worse_than_the_simple_rule(string title)
    {
        var series = ScoredSeries.All.Single(one => one.Title == title);
        var (_, own, rule) = RevisedSeries.Of(
            series,
            Needs.Reference("history/clean"),
            series.To.AddDays(-19),
            series.To
        );
        Assert.InRange(own.ScoreKwh / rule.ScoreKwh, 0.5, 1);
    }

    internal static RevisionRequest At(double hour, double soc, double loadKw = 100) =>
        new()
        {
            Time = OneBus.Start.AddHours(hour),
            Networks = new()
            {
                ["mv"] = new()
                {
                    ActiveKw = new() { ["load"] = loadKw, ["solar"] = 0 },
                    Soc = new() { ["bess"] = soc },
                },
            },
        };

    private static DispatchedDay Day(PlanningInputs inputs, string objective = Objectives.Imbalance)
    {
        var request = Cases.Request() with { Objective = objective };
        return new(inputs, request, inputs.Plan(request));
    }

    private static Revision Revise(DispatchedDay day, RevisionRequest request) =>
        new Reviser(day).Revise(request, default);
}
