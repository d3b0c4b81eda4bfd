using System.Numerics;
using System.Text;
using System.Text.Json;
using Dispatch.Formats.Grids;
using Dispatch.Grid;

namespace Dispatch.Tests.Formats;

public class GridFileTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Every_reference_grid_gives_its_reference_power_flow(bool split)
    {
        var references = ((string[])["pandapower", "matpower"])
            .SelectMany(format => Directory.GetFiles(Needs.Reference($"grids/{format}"), "*.expected.json"))
            .Where(file => !file.Contains("example_", StringComparison.Ordinal))
            .ToList();
        Assert.Equal(19, references.Count);
        await using var server = await LocalServer.StartAsync();
        await Assert.AllAsync(references.Index(), async reference =>
        {
            using var file = File.OpenRead(
                reference.Item.Replace(
                    ".expected.json",
                    reference.Item.Contains("matpower", StringComparison.Ordinal) ? ".m" : ".json"
                )
            );
            var import = await server.Api.ImportNetworkAsync($"grid{reference.Index}", file, split);
            List<NetworkFlow> flows = [];
            foreach (var top in import.Networks.Where(network => network.Upstream is null))
            {
                var points = import
                    .Networks.Where(network => network == top || network.Upstream == top.Network)
                    .ToDictionary(network => network.Network, network => network.OperatingPoint);
                flows.AddRange(
                    (await server.Api.RunPowerFlowAsync(top.Network, new() { OperatingPoints = points })).Networks
                );
            }

            Compare(JsonElement.Parse(File.ReadAllBytes(reference.Item)), import, flows);
        });
    }

    // The file has the controller's tap at its end, where the regulator keeps it too.
    [Fact]
    public void The_example_with_a_generator_an_impedance_and_extended_wards_gives_its_reference_power_flow()
    {
        var grid = new ImportedGrid(
            File.ReadAllBytes(Needs.Reference("grids/pandapower/example_3.1.2.json")),
            new("grid")
        );
        var regulated = Assert.Single(grid.Top.Transformers, unit => unit.Regulator is not null);
        Assert.Equal(("trafo-1", 1.025), (regulated.Id, regulated.Regulator.VoltagePu));
        Compare(Needs.ReferenceJson("grids/pandapower/example_3.1.2.expected.json"), grid.Report, [grid.Flow]);
    }

    [Fact]
    public void What_cannot_be_modelled_is_refused_by_name()
    {
        Check.Refused(ProblemCodes.UnsupportedElement, "pandapower 1.x", () =>
            GridFile.Read(File.ReadAllBytes(Needs.Reference("grids/pandapower/example_1.6.0.json")), new("grid"))
        );
    }

    [Fact]
    public void Statements_are_never_run_and_unknown_elements_never_dropped()
    {
        Check.Refused(ProblemCodes.UnsupportedElement, "line 16: the statement \"system('date')\"", () =>
            Solve(GridSamples.Matpower + "\nsystem('date');")
        );
        Check.Refused(ProblemCodes.UnsupportedElement, "svc[0]", () =>
            Solve(GridSamples.Pandapower(further: ("svc", [new { bus = 1 }])))
        );
        Check.Refused(ProblemCodes.UnreadableFile, "sgen[0].bus: no bus 7", () => Solve(
                GridSamples.Pandapower(
                    further: (
                        "sgen",
                        [
                            new
                            {
                                bus = 7,
                                p_mw = 1,
                                q_mvar = 0,
                            },
                        ]
                    )
                )
            ));
    }

    // 1 pu on 10 MVA carries 1 MW, and behind the unloaded transformer the ratio stands on the from side.
    [Fact]
    public void A_case_file_has_its_expressions_units_and_ratio_read()
    {
        var voltage = (1 + Math.Sqrt(1 - 0.4)) / 2;
        Check.Near(
            [1, voltage, 1.05 * voltage],
            Solve(GridSamples.Matpower).Buses.Select(bus => bus.VoltagePu.Value),
            1e-9
        );
    }

    // With one side loaded, only the impedance between that pair of windings counts: 1 - v = z conj(p / v).
    [Theory]
    [InlineData(1, 10, 0.3, 20, 0)]
    [InlineData(2, 12, 0.4, 10, 150)]
    public void A_three_winding_transformer_has_the_impedance_of_each_pair(
        int bus,
        double percent,
        double resistivePercent,
        double pairMva,
        double shift
    )
    {
        var found = Solve(GridSamples.Pandapower(bus == 1 ? 8000 : 0, bus == 2 ? 8000 : 0)).Buses[bus];
        var voltage = Complex.FromPolarCoordinates(
            found.VoltagePu.Value,
            double.DegreesToRadians(found.AngleDegrees.Value + shift)
        );
        var impedance =
            new Complex(resistivePercent, Math.Sqrt((percent * percent) - (resistivePercent * resistivePercent)))
            / 100
            / pairMva;
        Assert.InRange((1 - voltage - (impedance * Complex.Conjugate(8 / voltage))).Magnitude, 0, 1e-9);
    }

    [Fact]
    public void Doubtful_values_are_warned_of()
    {
        static string Warnings(string path) =>
            string.Join(
                '\n',
                GridFile
                    .Read(File.ReadAllBytes(Needs.Reference($"grids/pandapower/{path}.json")), new("grid"))
                    .Report.Warnings
            );
        Assert.Contains("placeholders", Warnings("cigre_lv"));
        Assert.Contains("Battery \"Battery 1\" has no capacity", Warnings("cigre_mv_der_all"));
        Assert.Contains("no path to a slack", Warnings("feature_status_scaling"));
        Assert.Contains(
            "look like kW given as MW",
            string.Join(
                '\n',
                GridFile.Read(Encoding.UTF8.GetBytes(GridSamples.Pandapower(800_000)), new("grid")).Report.Warnings
            )
        );
    }

    private static NetworkFlow Solve(string file)
    {
        var import = GridFile.Read(Encoding.UTF8.GetBytes(file), new("grid"));
        return new Snapshot("grid", import.Networks.ToDictionary(network => network.Id), new()).Report().Networks[0];
    }

    private static void Compare(JsonElement expected, NetworkImport import, List<NetworkFlow> flows)
    {
        static double? Number(JsonElement row, string name) =>
            row.GetProperty(name).ValueKind == JsonValueKind.Null ? null : row.GetProperty(name).GetDouble();
        Assert.All(expected.GetProperty("buses").EnumerateArray(), row =>
        {
            var place = import.Buses[row.GetProperty("index").ToString()];
            var bus = flows.Single(flow => flow.Network == place.Network).Buses.Single(bus => bus.Id == place.Bus);
            Assert.Equal(Number(row, "vm_pu") ?? 0, bus.VoltagePu ?? 0, 1e-7);
            Assert.Equal(0, Math.IEEERemainder((Number(row, "va_degree") ?? 0) - (bus.AngleDegrees ?? 0), 360), 1e-5);
        });
        var branches = flows.SelectMany(flow => flow.Branches).ToDictionary(branch => branch.Id);
        Assert.All(["line", "trafo"], kind => Assert.All(expected.GetProperty($"{kind}s").EnumerateArray(), row =>
            {
                var branch = branches[$"{kind}-{row.GetProperty("index")}"];
                Assert.Equal(Number(row, "loading_percent") ?? 0, branch.LoadingPercent ?? 0, 1e-4);
                Assert.Equal(Number(row, "pl_mw") ?? 0, branch.LossKw / 1000, 1e-6);
            }));
        Assert.Equal(Number(expected.GetProperty("losses"), "p_mw").Value, flows.Sum(flow => flow.LossKw) / 1000, 1e-6);
        Assert.Equal(
            expected.GetProperty("slacks").EnumerateArray().Sum(slack => Number(slack, "p_mw") ?? 0),
            flows
                .Where(flow => import.Networks.Single(network => network.Network == flow.Network).Upstream is null)
                .Sum(flow => flow.ConnectionKw) / 1000,
            1e-6
        );
    }
}
