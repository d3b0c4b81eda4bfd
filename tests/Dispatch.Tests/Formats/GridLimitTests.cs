using static Dispatch.Tests.Formats.PandapowerSample;

namespace Dispatch.Tests.Formats;

/// <summary>The limits and settings of a file that decide a verdict.</summary>
public class GridLimitTests
{
    [Theory]
    [InlineData("max_loading_percent=50 df=0.8 parallel=2", null, 320, "in percent of that")]
    [InlineData("max_loading_percent=120", null, 480, "(120 %)")]
    [InlineData("max_loading_percent=\"80\"", null, 320, "(80 %)")]
    [InlineData("max_loading_percent=0", null, 400, "placeholder")]
    [InlineData("max_loading_percent=1e6", null, 400, "placeholder")]
    [InlineData("max_loading_percent=high", null, 400, "no numbers")]
    [InlineData("max_loading_percent=0.01", null, 0.4, "within 0.001 to 10")]
    [InlineData("max_loading_percent=50", 0.25, 200, "(50 %)")]
    [InlineData("parallel=2", 0.25, 250, "in_ka is the tighter")]
    [InlineData("max_i_ka=null parallel=2 df=0.5", 0.25, 250, "in_ka is the tighter")]
    [InlineData("max_i_ka=99999", 0.25, 250, "in_ka is the tighter")]
    public void A_line_has_the_tightest_of_its_limits(string cells, double? switchKa, double amperes, string words)
    {
        var rating = FormattableString.Invariant($"in_ka={switchKa ?? 0}");
        var grid = Feeder()
            .Set("line", cells)
            .Add("switch", $"et=l element=0 bus=2 {rating}", "et=l element=0 bus=1 in_ka=9")
            .Import();
        var line = grid.Branch("line-0");
        Assert.Equal(amperes, 100 * line.CurrentA / line.LoadingPercent.Value, 1e-6);
        Assert.Contains(words, grid.Warnings);
    }

    [Fact]
    public void A_transformer_is_limited_by_its_switch_and_its_allowed_loading()
    {
        var grid = WithThreeWinding()
            .Set("trafo3w", "max_loading_percent=60")
            .Add(
                "switch",
                "et=t element=0 bus=1 in_ka=0.2",
                "et=t3 element=0 bus=5 in_ka=0.1",
                "et=t element=0 bus=3 in_ka=1"
            )
            .Import();
        Check.Near(
            [Math.Sqrt(3) * 20 * 0.2 / 16, 0.6, 0.6, Math.Sqrt(3) * 10 * 0.1 / 10],
            grid.Top.Transformers.Select(unit => unit.DeratingFactor.Value),
            1e-12
        );
        Assert.Contains("in_ka was left out: switch[2]", grid.Warnings);
    }

    [Fact]
    public void A_coupler_keeps_its_rating()
    {
        var grid = Feeder()
            .Add("bus", "vn_kv=20")
            .Set("load", "bus=4")
            .Add("switch", "et=b bus=3 element=4 in_ka=0.1")
            .Import();
        Assert.Equal(
            double.Hypot(5000, 2000) / Math.Sqrt(3) / 20 / grid.Voltage(4),
            grid.Branch("switch-0").LoadingPercent.Value,
            1e-3
        );
    }

    [Theory]
    [InlineData(1, 1.06, 1d, 1.06, false)]
    [InlineData(0.9, 1, 0.9, 1d, false)]
    [InlineData(1.01, 1.05, 1.01, 1.05, false)]
    [InlineData(0.8, 0.88, 0.8, 0.88, false)]
    [InlineData(0, 1.05, null, 1.05, false)]
    [InlineData(0.95, 2, 0.95, null, false)]
    [InlineData(1.12, 2, 1.12, 2d, false)]
    [InlineData(0, 0.9, 0d, 0.9, false)]
    [InlineData(1, 1, null, null, true)]
    [InlineData(1.05, 0.95, null, null, true)]
    [InlineData(95, 105, null, null, true)]
    public void Both_formats_keep_every_real_edge_of_a_band(
        double low,
        double high,
        double? lowest,
        double? highest,
        bool warns
    )
    {
        ImportedGrid[] grids =
        [
            Feeder().Set("bus", FormattableString.Invariant($"min_vm_pu={low} max_vm_pu={high}"), 1).Import(),
            ImportedGrid.Of(GridSamples.Matpower.Replace("1.1 0.9\n", FormattableString.Invariant($"{high} {low}\n"))),
        ];
        Assert.All(grids, grid =>
            Assert.Equal(
                (lowest, highest, warns),
                (
                    grid.Top.Buses[1].MinVoltagePu,
                    grid.Top.Buses[1].MaxVoltagePu,
                    grid.Warnings.Contains("voltage limit")
                )
            )
        );
    }

    [Theory]
    [InlineData("scaling=1", true, 5000, 2000, null)]
    [InlineData("scaling=0", true, 5000, 2000, 0d)]
    [InlineData("scaling=0.5", true, 5000, 2000, 0.5)]
    [InlineData("scaling=-0.5", false, 5000, 2000, 0.5)]
    [InlineData("scaling=-0.5 p_mw=-5", true, 5000, -2000, 0.5)]
    [InlineData("scaling=0.5 p_mw=0", true, 0, 1000, null)]
    public void Scaling_is_kept_beside_the_rating(string cells, bool isLoad, double kw, double kvar, double? scaling)
    {
        var grid = Feeder().Set("load", cells).Import();
        ProfiledElement element = isLoad ? grid.Top.Loads[0] : grid.Top.Generators[0];
        Assert.Equal((kw, kvar, scaling), (element.RatedKw, element.RatedKvar.Value, element.Scaling));
        var point = grid.Report.Networks[0].OperatingPoint;
        Assert.Equal(
            (kw * (scaling ?? 1), kvar * (scaling ?? 1)),
            (point.ActiveKw["town"], point.ReactiveKvar["town"])
        );
    }

    [Theory]
    [InlineData("min_p_mw=-0.2 max_p_mw=0.3", 300d, 200d, 300)]
    [InlineData("min_p_mw=-0.2 max_p_mw=0 sn_mva=1", 0d, 200d, 1000)]
    [InlineData("min_p_mw=0.1 max_p_mw=0.3", 300d, 0d, 300)]
    [InlineData("min_p_mw=-1e9 max_p_mw=1e9", null, null, 100)]
    public void A_battery_has_its_storages_power_limits(string cells, double? chargeKw, double? dischargeKw, double kva)
    {
        var battery = Feeder().Add("storage", $"bus=2 p_mw=0.1 q_mvar=0 {cells}").Import().Top.Batteries[0];
        Assert.Equal((chargeKw, dischargeKw, kva), (battery.MaxChargeKw, battery.MaxDischargeKw, battery.RatedKva));
    }

    [Fact]
    public void Storages_become_batteries_with_a_warning_or_keep_their_power()
    {
        var sample = Feeder()
            .Add("storage", "name=a bus=2 p_mw=1 q_mvar=0.2 scaling=0.5", "name=b bus=3 p_mw=-2 q_mvar=0.3");
        var (batteries, pinned) = (sample.Import(), sample.Import(fixedStorage: true));
        Assert.Contains("import with fixedStorage: \"a\", \"b\".", batteries.Warnings);
        Assert.Contains("has no capacity", batteries.Warnings);
        Assert.Equal(("", null), (pinned.Warnings, pinned.Top.Batteries));
        Assert.Equal(
            [("a", 500, 100, true), ("b", 2000, -300, true)],
            new ProfiledElement[] { pinned.Top.Loads[1], pinned.Top.Generators[0] }.Select(element =>
                (element.Id, element.RatedKw, element.RatedKvar.Value, element.Fixed.Value)
            )
        );
        pinned.HasFlowOf(batteries);
    }

    [Fact]
    public void Only_top_networks_have_the_slacks_voltage()
    {
        var sample = WithLowVoltage().Set("ext_grid", "vm_pu=1.04");
        Assert.Equal([1.04, null], sample.Import(split: true).Networks.Select(network => network.Connection.VoltagePu));
        Assert.Null(Feeder().Import().Top.Connection.VoltagePu);
        Assert.Contains("outside their own band", sample.Set("bus", "max_vm_pu=1.03").Import().Warnings);
        Assert.Contains("outside 0.5 to 1.5 pu", Feeder().Set("ext_grid", "vm_pu=110").Import().Warnings);
    }

    [Fact]
    public void A_band_behind_a_switch_at_the_slack_is_warned_of() =>
        Assert.Contains(
            "outside their own band, which counts as no violation at a connection: \"4\"",
            Feeder()
                .Set("ext_grid", "vm_pu=1.05")
                .Add("bus", "vn_kv=110 max_vm_pu=1")
                .Add("switch", "bus=0 element=4 et=b closed=true")
                .Import()
                .Warnings
        );

    [Theory]
    [InlineData("p_mw=0.4 scaling=0.25 sn_mva=0.2 max_p_mw=1", 200)]
    [InlineData("p_mw=0.1 max_p_mw=9999", 100)]
    public void A_storages_rating_follows_no_loose_bound(string cells, double kva) =>
        Assert.Equal(
            kva,
            Feeder().Add("storage", $"bus=3 q_mvar=0 max_e_mwh=1 {cells}").Import().Top.Batteries[0].RatedKva
        );

    [Fact]
    public void A_limit_of_zero_in_a_case_is_warned_of()
    {
        var grid = ImportedGrid.Of(
            """
            mpc.baseMVA = 10;
            mpc.bus = [1 3 0 0 0 0 1 1 0 20 1 1.1 0.9; 2 1 1 0 0 0 1 1 0 20 1 1.1 0.9];
            mpc.gen = [1 0 0 9999 -9999 1 10 1 9999 0; 2 5 0 0 0 1 10 1 0 0];
            mpc.branch = [1 2 0.01 0.01 0 9 0 0 0 0 1];
            mpc.marks(mpc.bus(:, 2) == 1) = 3;
            """
        );
        Assert.Contains("of the slack in mpc.gen were left out: Pmin.", grid.Warnings);
        Assert.Contains("these limits in mpc.gen were left out: Pmax.", grid.Warnings);
    }

    [Fact]
    public void Infeeds_of_one_voltage_are_one_connection()
    {
        var sample = WithLowVoltage()
            .Set("trafo", "shift_degree=0")
            .Add("bus", "vn_kv=110")
            .Add("switch", "et=b bus=0 element=5")
            .Add("ext_grid", "bus=0 vm_pu=1", "bus=5 vm_pu=1 va_degree=360")
            .Add("gen", "bus=4 p_mw=0 vm_pu=1 slack=true");
        var grid = sample.Import(split: true);
        Assert.Equal(["5", "4"], Assert.Single(grid.Networks).Connection.OtherBuses);
        Assert.Equal(1, grid.Voltage(4), 1e-12);
        Assert.Equal(5000 + grid.Flow.LossKw, grid.Flow.ConnectionKw, 1e-6);
        Check.Refused(
            ProblemCodes.UnsupportedElement,
            "gen[0]: holds 1.02 pu at 0°, but ext_grid[0] holds 1 pu at 0°",
            () => sample.Set("gen", "vm_pu=1.02").Import()
        );
    }

    private static PandapowerSample WithLowVoltage() =>
        Feeder()
            .Add("bus", "vn_kv=0.4")
            .Add(
                "trafo",
                "hv_bus=3 lv_bus=4 sn_mva=0.4 vn_hv_kv=20 vn_lv_kv=0.4 vk_percent=4 vkr_percent=1 pfe_kw=0 i0_percent=0"
            );
}
