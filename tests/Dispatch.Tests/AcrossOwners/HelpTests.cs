using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;

namespace Dispatch.Tests.AcrossOwners;

/// <summary>What is asked of a participant, how long that holds, and what its owner can do about it.</summary>
public class HelpTests
{
    private static readonly DispatchRequest Imbalance = Cases.Request(DispatchMethods.Admm) with
    {
        Objective = Objectives.Imbalance,
    };

    [Theory]
    [InlineData("sqlite")]
    [InlineData("postgres")]
    public async Task A_request_is_followed_until_its_step_ends_and_both_sides_record_it(string storage)
    {
        await using var both = await TwoOwners.PlanAsync(
            request: Imbalance,
            ofAggregator: [Needs.Storage(storage)],
            ofOwner: [Needs.Storage(storage)]
        );
        var planKw = both.PlanKw("lv1", 2);
        Assert.Equal(HelpStates.Stale, (await both.AskAsync(2, 20)).Participants.Single().State);
        Assert.Null((await both.ReadAsync(2)).Help);

        // The losses on the way up are a few percent.
        var asking = await both.AskAsync(2, 20);
        var request = asking.Participants.Single().Request;
        Assert.InRange(request.AskedKw, -20, -19);
        Assert.Equal(both.PlanKw("mv", 2), asking.Networks[0].ExpectedConnectionKw, 0.1);

        // It learns of it after a quarter of the step, and so moves by a third more.
        var late = await both.ReadAsync(2.5, stepKwh: planKw / 2);
        Assert.Equal(Check.Json(request), Check.Json(late.Help));
        Assert.Equal(planKw + (request.AskedKw * 4 / 3), late.Networks[0].ExpectedConnectionKw, 0.2);

        var next = await both.ReadAsync(4);
        Assert.Null(next.Help);
        Assert.Equal(both.PlanKw("lv1", 4), next.Networks[0].ExpectedConnectionKw, 0.2);
        foreach (
            var account in new[]
            {
                await both.Aggregator.Api.GetHelpAsync(both.Led),
                await both.Owner.Api.GetHelpAsync(both.Own),
            }
        )
        {
            var (step, total) = (account.Items.Single(), account.Totals.Single());
            Assert.Equal(("lv1", 1, both.At(2)), (step.Participant, step.Step, step.Start));
            Check.Near([2 * request.AskedKw, 2 * request.AskedKw], [step.AskedKwh, step.GivenKwh.Value], 0.3);
            Assert.Equal(
                (0.0, -step.AskedKwh, -step.GivenKwh.Value),
                (total.AskedMoreKwh, total.AskedLessKwh, total.GivenLessKwh.Value)
            );
        }

        Assert.Matches(
            @"^participant,step,start,askedKwh,givenKwh,askedMoreKwh,askedLessKwh,givenMoreKwh,givenLessKwh\r\nlv1,1,2025-06-16T02:00:00\+02:00,-3",
            await both.Aggregator.Api.GetHelpCsvAsync(both.Led)
        );

        // A reading holds for a step and a minute.
        Assert.Equal(HelpStates.Helping, (await both.AskAsync(6.01, 20)).Participants.Single().State);
        Assert.Equal(HelpStates.Stale, (await both.AskAsync(6.02, 20)).Participants.Single().State);
    }

    [Fact]
    public async Task An_owner_caps_and_declines()
    {
        await using var both = await TwoOwners.PlanAsync(request: Imbalance);
        Assert.True(
            await both.Owner.Api.GetParticipationAsync("lv1") is { Helps: true, MaxKw: null, FollowsRoutine: false }
        );
        async Task<ParticipantHelp> AskAsync(double hour, double errorKw)
        {
            await both.ReadAsync(hour);
            return (await both.AskAsync(hour, errorKw)).Participants.Single();
        }

        await both.AllowAsync(new() { Helps = true, MaxKw = 10 });
        Assert.InRange((await AskAsync(0, -40)).Request.AskedKw, 9.8, 10);

        // It holds for help that is owed too, however late the owner's SCADA calls.
        await both.AskAsync(0.9, -40);
        Assert.InRange(
            (await both.ReadAsync(0.95)).Networks[0].ExpectedConnectionKw - both.PlanKw("lv1", 0),
            9.7,
            10.2
        );

        // A lower cap holds at once, also against a request in force, and so does declining.
        await both.AllowAsync(new() { Helps = true, MaxKw = 4 });
        Assert.Equal(both.PlanKw("lv1", 0) + 4, (await both.ReadAsync(1)).Networks[0].ExpectedConnectionKw, 0.2);
        await both.AllowAsync(new() { Helps = false });
        Assert.Null((await both.ReadAsync(1.5)).Help);
        Assert.True(await AskAsync(2, 40) is { State: HelpStates.Declined, Request: null });

        // No cap keeps it from making up for its own error: 30 kWh in the step's second hour.
        await both.AllowAsync(new() { Helps = true, MaxKw = 0 });
        await both.ReadAsync(3, stepKwh: both.PlanKw("lv1", 2) + 30);
        await both.AskAsync(3, 40);
        var correcting = await both.ReadAsync(3, stepKwh: both.PlanKw("lv1", 2) + 30);
        Assert.Equal(0, correcting.Help.AskedKw, 0.01);
        Assert.Equal(both.PlanKw("lv1", 2) - 30, correcting.Networks[0].ExpectedConnectionKw, 0.3);

        // Moves that cancel within a step use up the energy all the same.
        async Task<double> AskedKwhAsync() =>
            (await both.Owner.Api.GetHelpAsync(both.Own)).Totals.Sum(total => total.AskedMoreKwh + total.AskedLessKwh);
        var capKwh = await AskedKwhAsync() + 30;
        await both.AllowAsync(new() { Helps = true, MaxKwh = capKwh });
        Assert.Equal(-15, (await AskAsync(4, 40)).Request.AskedKw, 0.3);
        await both.ReadAsync(4);
        Assert.Equal(15, (await AskAsync(5, -40)).Request.AskedKw, 0.5);
        await AskAsync(6, 40);
        Assert.InRange(await AskedKwhAsync(), capKwh - 0.5, capKwh + 0.01);

        await Check.RefusedAsync(ProblemCodes.InvalidRequest, "maxKw: must be from 0", () =>
            both.AllowAsync(new() { Helps = true, MaxKw = -1 })
        );
        await Check.RefusedAsync(ProblemCodes.InvalidRequest, "scenarios.count: is the aggregator's", () =>
            both.AllowAsync(
                new()
                {
                    Helps = true,
                    Scenarios = new() { Count = 3 },
                }
            )
        );
        await Check.RefusedAsync(ProblemCodes.PreconditionFailed, "changed", () =>
            both.Owner.Api.PutParticipationAsync("lv1", new() { Helps = true }, "default")
        );
    }

    [Theory]
    [InlineData(Objectives.Tracking)]
    [InlineData(Objectives.Imbalance)]
    public async Task Its_own_limits_come_first_now_and_later(string objective)
    {
        // From 20:00 its load is 40 kW beyond its contract in the worst scenario, which is the day that comes.
        var inputs = Owners.WithBatteriesBelow(TwoOwners.Case);
        var idleKw = inputs
            .With("lv1", network => network with { Batteries = null })
            .Plan(Cases.Request())
            .Networks[1]
            .Scenarios.Select(one => one.ConnectionKw[10])
            .ToList();
        var (set, limits) = (inputs.ScenarioSets["lv1"], new double?[12]);
        limits[10] = idleKw.Max() - 40;
        inputs = inputs with
        {
            ScenarioSets = new(inputs.ScenarioSets) { ["lv1"] = set with { MaxImportKw = limits } },
        };
        await using var both = await TwoOwners.PlanAsync(inputs, Imbalance with { Objective = objective });

        // The aggregator wants all that it can get, all the time.
        var (soc, profiles) = (0.7, set.Scenarios[idleKw.IndexOf(idleKw.Max())].ActiveKw);
        List<Setpoints> answers = [];
        for (var hour = 14; hour < 22; hour++)
        {
            var measured = new Measurements
            {
                Soc = new() { ["bess"] = soc },
                ActiveKw = profiles.ToDictionary(one => one.Key, one => one.Value[hour / 2]),
            };
            await both.Planned.CallAsync("lv1", both.At(hour), measured);
            var asked = (await both.AskAsync(hour, 2000)).Participants.Single().Request;
            answers.Add(await both.Planned.CallAsync("lv1", both.At(hour), measured));
            Assert.Equal(asked.ConnectionKw, answers[^1].Networks[0].ExpectedConnectionKw, 1.0);
            soc -= answers[^1].Networks[0].Batteries["bess"].ActiveKw / inputs.Networks["lv1"].Batteries[0].CapacityKwh;
        }

        Assert.All(answers, answer => Assert.Equal(Verdicts.WithinLimits, answer.Verdict));
        Assert.All(answers[^2..], answer =>
            Assert.InRange(answer.Networks[0].ExpectedConnectionKw, 0, limits[10].Value + 0.1)
        );
        Assert.InRange(answers[0].Help.AskedKw, -200, -30);
        Assert.InRange(soc, 0.099, 0.13);
    }

    [Fact]
    public async Task The_aggregator_goes_on_without_a_participant_that_is_silent_or_unsound_or_drops_a_request()
    {
        await using var both = await TwoOwners.PlanAsync(
            TwoOwners.Case,
            ofAggregator: ["--Dispatch:SetpointSeconds=6"]
        );
        await both.ReadAsync(2);
        var helped = await both.AskAsync(2, 1000);
        Assert.InRange(helped.Participants.Single().Request.AskedKw, -200, -20);

        both.Disturbed["offers"] = context => context.HangAsync();
        var silent = await WithoutHelpAsync("did not answer in time");
        both.Disturbed["offers"] = context =>
            context.ForwardAsync(both.Owner, answer => Regex.Replace(answer, @"""lessKwh"":\[", "$0-1,"));
        await WithoutHelpAsync("out of range, or of the wrong length");
        both.Disturbed["offers"] = context =>
            context.ForwardAsync(both.Owner, answer =>
                Regex.Replace(answer, @"""reactiveKvar"":[-\d.]+", "\"reactiveKvar\":9e6")
            );
        Assert.True(await both.AskAsync(2, 1000) is { Fallback: false, Participants: [{ State: HelpStates.Unasked }] });
        both.Disturbed.Clear();
        both.Disturbed["request"] = context => Results.StatusCode(503).ExecuteAsync(context);
        var dropped = await WithoutHelpAsync("answered 503");

        // It expects no more than its own battery gives.
        Assert.Equal(silent.Networks[0].ExpectedConnectionKw, dropped.Networks[0].ExpectedConnectionKw, 15.0);
        Assert.InRange(dropped.Networks[0].ExpectedConnectionKw - helped.Networks[0].ExpectedConnectionKw, 20, 200);

        async Task<Setpoints> WithoutHelpAsync(string words)
        {
            var answer = await both.AskAsync(2, 1000);
            Assert.True(answer is { Fallback: false, Participants: [{ State: HelpStates.Failed, Request: null }] });
            Assert.Contains(answer.Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
            return answer;
        }
    }

    [Fact]
    public async Task A_participant_takes_no_request_beyond_its_offer_and_none_from_another_key()
    {
        await using var both = await TwoOwners.PlanAsync();
        using var aggregator = both.AsAggregator();
        await both.ReadAsync(2);
        var own = (await aggregator.Api.GetOfferAsync(both.Own, new() { Time = both.At(2) })).Offer.Own;
        Task<HelpRequest> AskAsync(double hour, double kw) =>
            aggregator.Api.RequestHelpAsync(
                both.Own,
                new()
                {
                    Time = both.At(hour),
                    ConnectionKw = own.ActiveKw + kw,
                    ConnectionKvar = own.ReactiveKvar,
                    AskedKw = 999,
                }
            );
        Assert.Equal(5, (await AskAsync(2, 5)).AskedKw);
        await Check.RefusedAsync(ProblemCodes.Conflict, "further than the offer", () => AskAsync(2, 5000));
        await Check.RefusedAsync(ProblemCodes.Conflict, "latest offer", () => AskAsync(2.5, 5));
        await Check.RefusedAsync(ProblemCodes.InvalidRequest, "time: is outside the plan", () => AskAsync(24, 5));
        await Check.RefusedAsync(ProblemCodes.InvalidRequest, "planKw: must have 12 values", () =>
            aggregator.Api.SendAgreedPlanAsync(
                both.Own,
                new()
                {
                    Time = both.At(2),
                    LeadMinutes = 60,
                    PlanKw = [1],
                }
            )
        );

        using var stranger = new Dispatch.Client.DispatchClient(
            both.Owner.Url,
            await both.Owner.KeyAsync(Roles.Coordinator, "lv1")
        );
        await Check.RefusedAsync(ProblemCodes.NotFound, "coordination", () =>
            stranger.Api.GetOfferAsync(both.Own, new() { Time = both.At(2) })
        );
    }

    [Fact]
    public async Task A_past_day_can_be_replayed_but_a_step_that_ran_by_the_clock_stays_on_record()
    {
        var clock = new FakeTimeProvider(TwoOwners.Case.ScenarioSets["mv"].Start.AddHours(4));
        await using var both = await TwoOwners.PlanAsync(request: Imbalance, clock: clock);
        async Task<double[]> RunAsync(double hour, double errorKw)
        {
            foreach (var time in new[] { hour, hour + 1 })
            {
                await both.ReadAsync(time);
                await both.AskAsync(time, errorKw);
                await both.ReadAsync(time);
            }

            return [.. (await both.Owner.Api.GetHelpAsync(both.Own)).Items.Select(step => step.AskedKwh)];
        }

        Check.Near([-39], await RunAsync(0, 20), 1);
        Check.Near([19.5], await RunAsync(0, -10), 1);
        await both.AllowAsync(new() { Helps = false });
        Assert.Empty(await RunAsync(0, 20));
        Assert.Empty((await both.Aggregator.Api.GetHelpAsync(both.Led)).Items);

        // While a step runs by the clock, and afterwards, a call of another time moves nothing.
        await both.AllowAsync(new() { Helps = true });
        await both.ReadAsync(4);
        var request = (await both.AskAsync(4, 20)).Participants.Single().Request;
        await both.ReadAsync(5, soc: 0.1);
        Assert.Equal(HelpStates.Stale, (await both.AskAsync(5, 200)).Participants.Single().State);
        Assert.Equal(Check.Json(request), Check.Json((await both.ReadAsync(4.01)).Help));
        clock.Advance(TimeSpan.FromHours(3));
        Assert.Equal([2 * request.AskedKw], await RunAsync(4, -10));
    }
}
