using System.Numerics;
using static Dispatch.Tests.Formats.CgmesCase;

namespace Dispatch.Tests.Formats;

/// <summary>Synthetic transformers, against circuits that are worked out here in kV and ohm.</summary>
public class CgmesTransformerTests(CgmesServer server) : IClassFixture<CgmesServer>
{
    private const string Steps = "lowStep=1 highStep=19 neutralStep=10 normalStep=10";
    private const double Ratio = 21.0 / 110;
    private static readonly Complex Ohm = new(2, 40),
        Mva = new(20, 5);

    [Theory]
    [InlineData(13, 10)]
    [InlineData(10, 6)]
    [InlineData(13, 6)]
    public async Task A_tap_scales_its_own_end_outside_the_impedance(int high, int low)
    {
        var model = Tap(Tap(Substation(), 1, high), 2, low);
        var solved = await server.SolveAsync(model);
        solved.HasKv("mv", Behind(112 / (1 + (0.015 * (high - 10))), Ohm, Mva) * Ratio * (1 + (0.015 * (low - 10))));

        // The rated currents are 40 MVA at the untapped voltages, and the tighter of the two holds for both ends.
        var amperes = Mva.Magnitude / Math.Sqrt(3) / solved.Kv("mv").Magnitude;
        var loading = Math.Max(amperes * 21, solved.Flow.Branches[0].CurrentA / 1000 * 110) * Math.Sqrt(3) / 40 * 100;
        Assert.InRange(solved.Flow.Branches[0].LoadingPercent!.Value, loading - 1e-6, loading * 1.07);
    }

    [Fact]
    public async Task The_first_end_may_be_the_low_side_and_both_may_have_impedance()
    {
        var model = Nodes()
            .Transformer(
                "unit",
                ("mv", "ratedU=21 ratedS=40 r=0.03 x=0.5 phaseAngleClock=5"),
                ("hv", "ratedU=110 ratedS=40 r=1 x=20")
            );
        var ohm = new Complex(1, 20) + (new Complex(0.03, 0.5) / Ratio / Ratio);
        (await server.SolveAsync(model)).HasKv("mv", Behind(112, ohm, Mva) * Ratio * Turn(-150));
    }

    [Fact]
    public async Task Three_windings_are_a_star()
    {
        var model = Nodes()
            .Node("tertiary", 10)
            .Load("works", "tertiary", "p=4 q=1")
            .Transformer(
                "unit",
                ("hv", "ratedU=110 ratedS=40 r=1 x=25"),
                ("mv", "ratedU=21 ratedS=30 r=0.03 x=-0.05"),
                ("tertiary", "ratedU=10.5 ratedS=10 r=0.02 x=0.4 phaseAngleClock=11")
            )
            .Limit("unit.3", "CurrentLimit", 275);
        var solved = await server.SolveAsync(Tap(Tap(model, 1, 12), 3, 9));

        var (star, medium, low) = (new Complex(110, 0), Complex.One, Complex.One);
        for (var pass = 0; pass < 100; pass++)
        {
            (medium, low) = (
                Behind(star * Ratio, new(0.03, -0.05), Mva),
                Behind(star * 10.5 / 110, new(0.02, 0.4), new(4, 1))
            );
            var current = Complex.Conjugate((Mva / medium * Ratio) + (new Complex(4, 1) / low * 10.5 / 110));
            star = (112 / 1.03) - (new Complex(1, 25) * current);
        }

        solved.HasKv("mv", medium);
        solved.HasKv("tertiary", low * 0.985 * Turn(30));
        var amperes = new Complex(4, 1).Magnitude * 1000 / Math.Sqrt(3) / solved.Kv("tertiary").Magnitude;
        Assert.Equal(
            amperes / 275 * 100,
            solved.Flow.Branches.Single(arm => arm.Id == "unit-lv").LoadingPercent!.Value,
            1e-4
        );
    }

    [Fact]
    public async Task A_table_overrides_the_step_and_corrects_the_impedance()
    {
        var model = Tap(Substation(), 1, 11, "RatioTapChangerTable=#table")
            .Add("RatioTapChangerTable", "table")
            .Add("RatioTapChangerTablePoint", "p1", "RatioTapChangerTable=#table step=9 ratio=0.96")
            .Add("RatioTapChangerTablePoint", "p2", "RatioTapChangerTable=#table step=12 ratio=1.08")
            .Add("RatioTapChangerTablePoint", "p3", "RatioTapChangerTable=#table step=11 ratio=1.02 r=10 x=-5")
            .Control("tap1", "load.1", "targetValue=20 targetDeadband=0.4")
            .Solved("SvTapStep", "TapChanger=#tap1 position=11");
        var solved = await server.SolveAsync(model);
        solved.HasKv("mv", Behind(112 / 1.02, new(2.2, 38), Mva) * Ratio);
        var (tap, regulator) = (solved.Network.Transformers![0].Tap!, solved.Network.Transformers[0].Regulator!);
        double[] ends = [regulator.MinPosition, regulator.MaxPosition];
        Check.Near([-4, 8], ends.Select(end => (end - tap.Neutral!.Value) * tap.StepPercent), 1e-5);
    }

    [Theory]
    [InlineData("Linear", "stepPhaseShiftIncrement=2", 1, 1, 8, 40)]
    [InlineData("Linear", "stepPhaseShiftIncrement=2", 2, 1, 8, 40)]
    [InlineData("Symmetrical", "voltageStepIncrement=5", 1, 1, 11.421186275, 40)]
    [InlineData(
        "Asymmetrical",
        "voltageStepIncrement=2 windingConnectionAngle=60 xMin=40 xMax=121",
        1,
        1.042305138,
        3.8112611,
        56
    )]
    [InlineData("Tabular", "PhaseTapChangerTable=#table", 2, 1.01, -3, 44)]
    public async Task A_phase_tap_turns_its_own_end(
        string kind,
        string values,
        int end,
        double ratio,
        double degrees,
        double x
    )
    {
        var model = Substation()
            .Add($"PhaseTapChanger{kind}", "shifter", $"TransformerEnd=#unit.end{end} {Steps} {values}")
            .Add("PhaseTapChangerTablePoint", "point", "PhaseTapChangerTable=#table step=14 ratio=1.01 angle=-3 x=10")
            .Set("shifter", "step=14");
        var (high, low) = end == 1 ? (ratio * Turn(degrees), Complex.One) : (Complex.One, ratio * Turn(degrees));
        (await server.SolveAsync(model)).HasKv("mv", Behind(112 / high, new(2, x), Mva) * Ratio * low);
    }

    [Theory]
    [InlineData("targetValue=20.6 targetDeadband=0.4 targetValueUnitMultiplier=UnitMultiplier.k", 0.01)]
    [InlineData("targetValue=20600 targetDeadband=400 targetValueUnitMultiplier=UnitMultiplier.none", 0.01)]
    [InlineData("targetValue=20.6 targetDeadband=0.4 targetValueUnitMultiplier=UnitMultiplier.none", 0.01)]
    [InlineData("targetValue=20.6", 0.0075)]
    public async Task An_enabled_voltage_control_is_a_regulator(string settings, double deadBandPu)
    {
        var solved = await server.SolveAsync(Tap(Tap(Substation(), 1, 11), 2, 10).Control("tap2", "load.1", settings));
        var regulator = solved.Network.Transformers![0].Regulator!;
        Assert.Equal(("mv", 1, 19), (regulator.Bus, regulator.MinPosition, regulator.MaxPosition));
        Assert.Equal(deadBandPu, regulator.DeadBandPu!.Value, 1e-12);
        Assert.Equal(20.6, solved.Kv("mv").Magnitude, 1e-5);
    }

    [Fact]
    public async Task The_operating_point_holds_a_regulated_tap_where_the_solved_state_has_it()
    {
        var model = Tap(Substation(), 1, 10)
            .Control("tap1", "load.1", "targetValue=20.6")
            .Solved("SvTapStep", "TapChanger=#tap1 position=14");
        var solved = await server.SolveAsync(model);
        solved.HasKv("mv", Behind(112 / 1.06, Ohm, Mva) * Ratio);
        solved.Warns("half a step");
    }

    [Theory]
    [InlineData("controlEnabled>true", "controlEnabled>false", null)]
    [InlineData("Control.enabled>true", "Control.enabled>false", null)]
    [InlineData("ltcFlag>true", "ltcFlag>false", "cannot move under load")]
    [InlineData("Kind.voltage", "Kind.reactivePower", "something other than a voltage")]
    [InlineData(">20.6<", ">1.03<", "far from the nominal")]
    public async Task Any_other_control_leaves_the_tap(string text, string replacement, string? warning)
    {
        var files = Tap(Substation(), 1, 12).Control("tap1", "load.1", "targetValue=20.6").Files;
        var solved = await server.SolveAsync(
            SyntheticCgmes.Zip(files.ToDictionary(file => file.Key, file => file.Value.Replace(text, replacement)))
        );
        Assert.Null(solved.Network.Transformers![0].Regulator);
        Assert.True(warning is null || solved.Import.Warnings.Any(text => text.Contains(warning)));
    }

    [Theory]
    [InlineData(105, 1000, 105 * 110)]
    [InlineData(300, 500, 500 * 21)]
    [InlineData(230, 1210, 230 * 110)]
    public async Task The_tighter_permanent_limit_derates(double highA, double lowA, double ampereKv)
    {
        var model = Substation().Limit("unit.1", "CurrentLimit", highA).Limit("unit.2", "CurrentLimit", lowA);
        var unit = (await server.SolveAsync(model)).Network.Transformers![0];
        Assert.Equal(Math.Sqrt(3) * ampereKv / 40_000, unit.DeratingFactor!.Value, 1e-12);
    }

    [Fact]
    public async Task A_limit_at_one_end_does_not_lift_the_rating_of_the_other() =>
        Assert.Null(
            (await server.SolveAsync(Substation().Limit("unit.1", "CurrentLimit", 600)))
                .Network
                .Transformers![0]
                .DeratingFactor
        );

    [Fact]
    public async Task Clocks_that_do_not_add_up_around_a_loop_drive_no_current()
    {
        var model = Substation()
            .Transformer("twin", ("hv", "ratedU=110 r=2 x=40"), ("mv", "ratedU=21 phaseAngleClock=5"));
        var solved = await server.SolveAsync(model);
        solved.HasKv("mv", Behind(112, Ohm / 2, Mva) * Ratio);
        solved.Warns("phaseAngleClock");
        Assert.True(solved.Network.Transformers!.Single(unit => unit.Id == "twin").Unlimited);
    }

    [Fact]
    public async Task A_capacitive_magnetising_branch_keeps_its_sign()
    {
        var solved = await server.SolveAsync(Substation().Set("unit.end1", "b=1e-5", "EQ"));
        Assert.Equal(-1e-5 * 110 * 110 * 1000, solved.Network.Shunts!.Single().ReactiveKvar, 1e-9);
    }

    [Fact]
    public async Task A_winding_without_impedance_still_solves()
    {
        var model = Nodes()
            .Node("tertiary", 10)
            .Transformer(
                "unit",
                ("hv", "ratedU=110 ratedS=40 r=2 x=40"),
                ("mv", "ratedU=21 ratedS=40 r=0 x=0"),
                ("tertiary", "ratedU=10 x=1")
            );
        Assert.Equal(
            Behind(112, Ohm, Mva).Magnitude * Ratio,
            (await server.SolveAsync(model)).Kv("mv").Magnitude,
            1e-4
        );
    }

    private static Complex Turn(double degrees) => Complex.FromPolarCoordinates(1, double.DegreesToRadians(degrees));

    private static SyntheticCgmes Nodes() =>
        new SyntheticCgmes().Node("hv", 110).Node("mv", 20).Infeed("hv", 112).Load("load", "mv", "p=20 q=5");

    private static SyntheticCgmes Substation() =>
        Nodes().Transformer("unit", ("hv", "ratedU=110 ratedS=40 r=2 x=40"), ("mv", "ratedU=21 ratedS=40 r=0 x=0"));

    private static SyntheticCgmes Tap(SyntheticCgmes model, int end, int step, string values = "") =>
        model
            .Add(
                "RatioTapChanger",
                $"tap{end}",
                $"TransformerEnd=#unit.end{end} {Steps} stepVoltageIncrement=1.5 ltcFlag=true {values}"
            )
            .Set($"tap{end}", $"step={step}");
}
