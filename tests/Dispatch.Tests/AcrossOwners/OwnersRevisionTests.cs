using Microsoft.AspNetCore.Http;

namespace Dispatch.Tests.AcrossOwners;

public class OwnersRevisionTests
{
    private static readonly DispatchRequest Imbalance = Cases.Request(DispatchMethods.Admm) with
    {
        Objective = Objectives.Imbalance,
    };

    [Fact]
    public async Task A_revision_refills_a_participants_battery_as_on_one_server_and_both_have_its_plan()
    {
        await using var both = await TwoOwners.PlanAsync(request: Imbalance);
        var alone = new Dispatch.Planning.Revising.Reviser(
            new(both.Inputs, Imbalance, both.Inputs.Plan(Imbalance))
        ).Revise(
            At(both, 2) with
            {
                Networks = new() { ["lv1"] = new() { Soc = new() { ["bess"] = 0.12 } } },
            },
            default
        );
        await both.ReadAsync(2, soc: 0.12);
        var revision = await both.Aggregator.Api.RevisePlanAsync(both.Led, At(both, 2));
        Assert.InRange(alone.RevisedKwh, 30, 400);
        Assert.InRange(revision.RevisedKwh / alone.RevisedKwh, 0.8, 1.25);
        Assert.InRange(revision.Networks[1].RevisedKwh / alone.Networks[1].RevisedKwh, 0.8, 1.25);
        Assert.Equal(revision.Networks[1].PlanKw, await OwnPlanAsync(both));
        Assert.Equal(
            revision.Networks[1].PlanKw,
            (await both.Aggregator.Api.GetPlanAsync(both.Led, "lv1")).Items.Select(step => step.PlanKw)
        );

        var following = await both.ReadAsync(4, soc: 0.12);
        Assert.Equal((1, revision.Networks[1].PlanKw[2]), (following.Revision, following.Networks[0].PlanKw));
        await Check.RefusedAsync(ProblemCodes.Conflict, "alone can revise", () =>
            both.Owner.Api.RevisePlanAsync(both.Own, At(both, 4))
        );

        using var aggregator = both.AsAggregator();
        await Check.RefusedAsync(ProblemCodes.Conflict, "further than it can offer", () =>
            aggregator.Api.SendAgreedPlanAsync(
                both.Own,
                new()
                {
                    Time = both.At(4),
                    LeadMinutes = 0,
                    PlanKw = [.. revision.Networks[1].PlanKw.Select(kw => kw - 1000)],
                }
            )
        );

        // Without the participant, a later revision keeps what was agreed.
        await both.AllowAsync(new() { Helps = false });
        var later = await both.Aggregator.Api.RevisePlanAsync(
            both.Led,
            At(both, 4) with
            {
                Networks = both.Metered(4, 200),
            }
        );
        Assert.Equal(2, later.Number);
        Assert.Equal(revision.Networks[1].PlanKw, later.Networks[1].PlanKw);
    }

    [Fact]
    public async Task A_revised_plan_keeps_to_the_cap_and_one_that_is_missed_comes_with_the_next_call()
    {
        await using var both = await TwoOwners.PlanAsync(request: Imbalance);
        await both.AllowAsync(new() { Helps = true, MaxKw = 7 });
        var dayAheadKw = await OwnPlanAsync(both);
        await both.ReadAsync(2, soc: 0.12);
        both.Disturbed["plan"] = context => Results.StatusCode(502).ExecuteAsync(context);
        var revision = await both.Aggregator.Api.RevisePlanAsync(both.Led, At(both, 2));
        Assert.Equal(dayAheadKw[2] + 7, revision.Networks[1].PlanKw[2], 0.1);
        Assert.Contains(revision.Warnings, warning => warning.Contains("is sent again", StringComparison.Ordinal));
        Assert.Equal(dayAheadKw, await OwnPlanAsync(both));

        both.Disturbed.Clear();
        await both.AskAsync(2.5, 0);
        Assert.Equal(revision.Networks[1].PlanKw, await OwnPlanAsync(both));

        using var aggregator = both.AsAggregator();
        await Check.RefusedAsync(ProblemCodes.Conflict, "than its owner allows", () =>
            aggregator.Api.SendAgreedPlanAsync(
                both.Own,
                new()
                {
                    Time = both.At(2.5),
                    LeadMinutes = 60,
                    PlanKw = [.. dayAheadKw.Select(kw => kw + 8)],
                }
            )
        );

        // Steps that have begun stay.
        var taken = await aggregator.Api.SendAgreedPlanAsync(
            both.Own,
            new()
            {
                Time = both.At(2.5),
                LeadMinutes = 60,
                PlanKw = [.. dayAheadKw.Select(kw => kw + 1)],
            }
        );
        Assert.Equal([.. dayAheadKw[..2], .. dayAheadKw[2..].Select(kw => kw + 1)], taken.PlanKw);
    }

    private static RevisionRequest At(TwoOwners both, double hour) =>
        new()
        {
            Time = both.At(hour),
            Networks = [],
            LeadMinutes = 120,
            WindowMinutes = 120,
        };

    private static async Task<double[]> OwnPlanAsync(TwoOwners both) =>
        [.. (await both.Owner.Api.GetPlanAsync(both.Own)).Items.Select(step => step.PlanKw)];
}
