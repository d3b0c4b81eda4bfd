using Dispatch.Planning;

namespace Dispatch.Tests.Planning;

public class AdmmTests
{
    private static readonly Dictionary<string, Func<PlanningInputs, PlanningInputs>> Features = new()
    {
        ["nothing special"] = inputs => inputs,
        ["power factor"] = inputs =>
            inputs.With("mv", network =>
                network with
                {
                    Connection = network.Connection with { MinPowerFactor = 0.95 },
                }
            ),
        ["final state of charge"] = inputs =>
            inputs.With("lv1", network => network with { Batteries = [network.Batteries[0] with { FinalSoc = 0.7 }] }),
        ["no battery below"] = inputs => inputs.With("lv1", network => network with { Batteries = null }),
        ["curtailment"] = inputs =>
            inputs
                .WithAmpacity("lv1", "R3-R11", 30)
                .With("lv1", network =>
                    network with
                    {
                        Generators = [.. network.Generators.Select(unit => unit with { Curtailable = true })],
                    }
                ),
        ["a limit that cannot hold"] = inputs => inputs.WithAmpacity("lv1", "R9-R17", 20),
        ["three levels"] = inputs =>
            (inputs with { Networks = new(inputs.Networks) { ["owner"] = BatteryOwner(0.4) } }).With("lv1", network =>
                network with
                {
                    Downstream = [new() { Bus = "R6", Network = "owner" }],
                }
            ),
    };

    public static TheoryData<string> FeatureNames => [.. Features.Keys];

    public static Network BatteryOwner(double kv) =>
        new()
        {
            Id = "owner",
            Connection = new() { Bus = "private-terminal", TrackingWeight = 0 },
            Buses = [new() { Id = "private-terminal", NominalKv = kv }],
            Batteries =
            [
                OneBus.Battery with
                {
                    Id = "private-store",
                    Bus = "private-terminal",
                    LossAtRatedPercent = 2,
                },
            ],
        };

    [Theory]
    [MemberData(nameof(FeatureNames))]
    public void It_finds_the_centralized_plan(string feature)
    {
        var inputs = Features[feature](Cases.Small());
        var (central, admm) = (inputs.Plan(Cases.Request()), inputs.Plan(Cases.Request(DispatchMethods.Admm)));
        Assert.True(central.Converged && admm.Converged);
        Check.SamePlans(central, admm, 0.5);
        Assert.Equal(central.CostKw2, admm.CostKw2, 0.005 * central.CostKw2);
        Assert.Equal(feature == "a limit that cannot hold", admm.Verdict == Verdicts.LimitsViolated);
        Assert.Equal(feature == "curtailment", admm.Networks[1].CurtailedKwh > 1);
    }

    [Theory]
    [MemberData(nameof(FeatureNames))]
    public void It_finds_the_centralized_bill(string feature)
    {
        var inputs = Features[feature](Cases.Synthetic(scenarios: 3, steps: 6, stepMinutes: 240)).Priced();
        var (central, admm) = (
            inputs.Plan(Cases.Request().ForCost()),
            inputs.Plan(Cases.Request(DispatchMethods.Admm).ForCost())
        );
        Assert.Equal((true, true, central.Verdict), (central.Converged, admm.Converged, admm.Verdict));
        Assert.Equal(central.Money.ExpectedCost, admm.Money.ExpectedCost, 0.001 * central.Money.ExpectedCost);
    }

    [Fact]
    public void It_finds_the_centralized_imbalance()
    {
        var inputs = Cases.Small().With("mv", network => network with { Batteries = null }).Priced();
        double ImbalanceBy(string method)
        {
            var result = inputs.Plan(Cases.Request(method) with { Objective = Objectives.Imbalance });
            Assert.True(result.Converged);
            return result.Networks[0].NsadPercent.Value;
        }

        Assert.Equal(ImbalanceBy(DispatchMethods.Centralized), ImbalanceBy(DispatchMethods.Admm), 0.02);
        Assert.True(ImbalanceBy(DispatchMethods.Centralized) < inputs.Plan(Cases.Request()).Networks[0].NsadPercent);
    }

    [Fact]
    public void The_plain_form_gets_there_too_but_later()
    {
        var (fast, plain) = (
            Cases.Small().Plan(Cases.Request(DispatchMethods.Admm)),
            Cases.Small().Plan(Cases.Request(DispatchMethods.Admm) with { Admm = new() { Accelerate = false } })
        );
        Assert.True(plain.Converged);
        Check.SamePlans(fast, plain, 0.5);
        Assert.True(plain.Admm.Iterations > fast.Admm.Iterations);
    }

    [Fact]
    public void Running_out_of_iterations_or_passes_is_never_called_converged()
    {
        var result = Cases
            .Small()
            .Plan(Cases.Request(DispatchMethods.Admm) with { Admm = new() { MaxIterations = 3 } });
        Assert.Equal((false, false, 3), (result.Converged, result.Admm.Converged, result.Admm.History.Length));
        Assert.False(Cases.Small().Plan(Cases.Request() with { MaxPasses = 1 }).Converged);
    }
}
