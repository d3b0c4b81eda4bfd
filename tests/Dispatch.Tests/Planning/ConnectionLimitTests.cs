using Dispatch.Planning;

namespace Dispatch.Tests.Planning;

public class ConnectionLimitTests
{
    [Theory]
    [InlineData(Objectives.Tracking)]
    [InlineData(Objectives.Imbalance)]
    [InlineData(Objectives.Cost)]
    public void The_tighter_of_the_connections_and_the_steps_limit_holds(string objective)
    {
        var result = OneBus
            .Case(
                [
                    [230, 190, 230, 100],
                ],
                OneBus.Battery with
                {
                    WearPerMwh = 5,
                }
            )
            .Priced([50, 50, 50, 50], 60, 25)
            .WithContract("mv", importKw: 220)
            .WithSet("mv", set => set with { MaxImportKw = [null, 150, 900, null] })
            .Plan(Cases.Request() with { Objective = objective });
        Assert.Equal((true, Verdicts.WithinLimits), (result.Converged, result.Verdict));
        Check.Near([220, 150, 220], result.Networks[0].PlanKw[..3], 0.01);
        Assert.Equal([220, 150, 220, 220], result.Networks[0].MaxImportKw);
        Assert.Null(result.Networks[0].MaxExportKw);
    }

    [Theory]
    [InlineData(Objectives.Tracking)]
    [InlineData(Objectives.Cost)]
    public void A_ban_on_export_curtails(string objective)
    {
        var inputs = OneBus
            .Case([
                [-80, 50],
            ])
            .Priced([500, 500], 60, 25)
            .WithContract("mv", exportKw: 0);
        var result = inputs.Plan(Cases.Request() with { Objective = objective });
        Check.Near([0, 50, 80], [.. result.Networks[0].PlanKw, result.Networks[0].CurtailedKwh.Value], 0.01);
    }

    // The battery gives all its 80 kWh, or takes them, and 20 kW are still too much.
    [Theory]
    [InlineData(1, Objectives.Tracking)]
    [InlineData(-1, Objectives.Tracking)]
    [InlineData(1, Objectives.Cost)]
    public void One_that_cannot_hold_gives_way_and_is_reported(int sign, string objective)
    {
        var inputs = OneBus
            .Case(
                [
                    [sign * 300],
                ],
                OneBus.Battery
            )
            .With("mv", network => network with { Generators = [network.Generators[0] with { Curtailable = false }] })
            .Priced([50], 60, 25)
            .WithContract("mv", 200, 200);
        var request = Cases.Request() with { Objective = objective };
        var violation = Assert.Single(inputs.Plan(request).Violations);
        Assert.Equal(
            ("station", ViolationKinds.ConnectionKw, sign * 200),
            (violation.Element, violation.Kind, violation.Limit)
        );
        Assert.Equal(sign * 220, violation.Value, 0.01);
        Check.Refused(ProblemCodes.LimitsViolated, "\"station\" has connectionKw", () =>
            inputs.Plan(request with { StrictLimits = true })
        );
    }

    // The charge of 80 kWh eases four hours evenly. A price that is lower by 30 draws only 30 / 64 x 100 / 20,000 of
    // the size of 651 kVA more into the third, which is 1.5 kW.
    [Theory]
    [InlineData(500.0, null)]
    [InlineData(null, 500.0)]
    public void An_excess_is_not_heaped_into_the_cheapest_hour(double? importKw, double? cableKva)
    {
        var result = OneBus
            .Case(
                [
                    [550, 550, 550, 550],
                ],
                OneBus.Battery,
                cableKva
            )
            .Priced([50, 50, 20, 50], 60, 25)
            .WithContract("mv", importKw)
            .Plan(Cases.Request().ForCost());
        Check.Near([530, 530, 530, 530], result.Networks[0].PlanKw, 1.5);
        Assert.Contains("expected to end 80 kWh below", Assert.Single(result.Warnings));
    }

    [Fact]
    public void No_losses_are_made_to_ease_one_that_cannot_hold()
    {
        var sunny = Cases.Small().With("mv", network => network with { Loads = null }).WithContract("mv", exportKw: 50);
        var result = sunny.Plan(Cases.Request());
        var schedules = result.Networks.SelectMany(network => network.Scenarios).Select(flow => flow.Batteries["bess"]);
        Assert.Equal((true, Verdicts.LimitsViolated), (result.Converged, result.Verdict));

        // Some keeps the plan of Q. To make losses, each battery would give its rating of 250 kvar or more.
        Assert.InRange(schedules.Max(schedule => schedule.ReactiveKvar.Max(Math.Abs)), 0, 125);
    }

    [Theory]
    [InlineData(DispatchMethods.Uncoordinated)]
    [InlineData(DispatchMethods.Centralized)]
    [InlineData(DispatchMethods.Admm)]
    public void Any_network_keeps_its_own_under_any_method(string method)
    {
        var free = Cases.Small().Plan(Cases.Request(method));
        static double PeakOf(NetworkResult network) => network.Scenarios.Max(scenario => scenario.ConnectionKw.Max());
        var (topKw, belowKw) = (PeakOf(free.Networks[0]) - 50, PeakOf(free.Networks[1]) - 20);
        var result = Cases.Small().WithContract("mv", topKw).WithContract("lv1", belowKw).Plan(Cases.Request(method));
        Assert.Equal((true, Verdicts.WithinLimits), (result.Converged, result.Verdict));
        Check.Near([topKw, belowKw], result.Networks[..2].Select(PeakOf), 0.2);
        if (method == DispatchMethods.Admm)
        {
            Check.SamePlans(
                Cases.Small().WithContract("mv", topKw).WithContract("lv1", belowKw).Plan(Cases.Request()),
                result,
                0.5
            );
        }
    }
}
