using System.Globalization;
using System.Xml.Linq;
using Dispatch.Formats.Grids;

namespace Dispatch.Tests.Formats;

/// <summary>Other tools' exports, against their own solved states.</summary>
public class CgmesReferenceTests
{
    [Theory]
    [InlineData("cigre-mv-neplan-rudion", 15, 45.21238, 13.55207)]
    [InlineData("cigre-mv-neplan-notap", 15, 45.04158, 16.75253)]
    [InlineData("cigre-mv-powerfactory-breaker", 16, 45.04157, 16.75019)]
    [InlineData("no-licence/hv-tap-neplan", 2, 0.33002, 0.23027)]
    [InlineData("no-licence/dyn5-ssh-powerfactory", 4, 2.54517, 0.55995)]
    public async Task A_solved_model_gives_its_own_voltages(string folder, int nodes, double mw, double mvar)
    {
        await using var server = await LocalServer.StartAsync();
        var import = await server.Api.ImportGridAsync("grid", new MemoryStream(Zip(folder)));
        var network = await server.Api.GetNetworkAsync("grid");
        var point = Assert.Single(import.Networks).OperatingPoint;
        var flow = (
            await server.Api.RunPowerFlowAsync("grid", new() { OperatingPoints = new() { ["grid"] = point } })
        ).Networks[0];

        var states = Objects(folder, "SvVoltage")
            .ToDictionary(state => Text(state, "TopologicalNode").TrimStart('#', '_'));
        Assert.Equal(nodes, states.Count);
        Assert.Equal(states.Keys.Order(), import.Buses.Keys.Order());
        var errors = states.Select(state =>
        {
            var id = import.Buses[state.Key].Bus;
            var (bus, kv) = (
                flow.Buses.Single(bus => bus.Id == id),
                network.Buses.Single(bus => bus.Id == id).NominalKv
            );

            // NEPLAN leaves the vector groups out of its angles.
            var degrees = Math.IEEERemainder(
                bus.AngleDegrees!.Value - Number(state.Value, "angle"),
                folder.Contains("neplan") ? 30 : 360
            );
            var pu = Number(state.Value, "v") / kv;
            return double.Hypot(bus.VoltagePu!.Value - pu, pu * double.DegreesToRadians(degrees));
        });
        TestContext.Current.TestOutputHelper!.WriteLine($"{folder}: {errors.Max():0.0e0} pu");
        Assert.InRange(errors.Max(), 0, 1e-4);
        Check.Near([mw, mvar], [flow.ConnectionKw / 1000, flow.ConnectionKvar / 1000], 1e-5);
        Assert.All(network.Lines ?? [], line => Assert.InRange(line.AmpacityA ?? 100, 100, 1000));
    }

    [Fact]
    public async Task Digin10_is_read_with_all_its_equipment()
    {
        await using var server = await LocalServer.StartAsync();
        var import = await server.Api.ImportGridAsync("grid", new MemoryStream(Zip("digin10-cgmes3")));
        var network = await server.Api.GetNetworkAsync("grid");

        var nodes = Objects("digin10-cgmes3", "TopologicalNode")
            .Select(node => node.FirstAttribute!.Value.TrimStart('_'))
            .ToList();
        Assert.Equal(40, nodes.Count);
        Assert.All(nodes, node => Assert.Equal(node, import.Buses[node].Bus));
        Assert.Equal(
            (35, 4, 15, 60, 2, 1),
            (
                network.Lines!.Length,
                network.Transformers!.Count(unit => unit.Tap is not null),
                network.Loads!.Length,
                network.Switches!.Length,
                network.Switches.Count(coupler => coupler.Closed == false),
                network.Shunts!.Length
            )
        );

        // Of the 97 connectivity nodes, TP makes two one bus although no switch joins them.
        Assert.Equal(96, network.Buses.Length);
        Assert.Contains(import.Warnings, warning => warning.Contains("into these nodes, which stay one (1)"));
        Assert.Null(network.Generators);
        Assert.All(network.Buses, bus => Assert.NotEqual(false, bus.InService));
        Assert.Equal(420, network.Buses.Single(bus => bus.Id == network.Connection.Bus).NominalKv);

        // The two equivalent injections of 65 kW at the inner boundary are not counted beside the LV loads.
        var point = import.Networks.Single().OperatingPoint;
        Assert.Equal(10_500 + 2 + 65, point.ActiveKw!.Values.Sum(), 1e-9);
        var regulated = network.Transformers!.Single(unit => unit.Regulator is not null);
        Assert.Equal(
            (1, 1, 7),
            (regulated.Regulator!.VoltagePu, regulated.Regulator.MinPosition, regulated.Regulator.MaxPosition)
        );
        Assert.Equal(0.05, regulated.Regulator.DeadBandPu!.Value, 1e-12);
        Assert.Equal(7, point.TapPositions![regulated.Id]);
    }

    [Theory]
    [InlineData("cigre-mv-neplan-notap", "_EQ", "EQ profile is missing")]
    [InlineData("cigre-mv-neplan-notap", "_TP", "TP profile is missing")]
    [InlineData("cigre-mv-neplan-notap", "_SV", "SSH profile is missing, and no SV")]
    [InlineData("digin10-cgmes3", "LV1_EQ", "EQ profile is missing")]
    [InlineData("digin10-cgmes3", "_BM", "boundary set")]
    [InlineData("digin10-cgmes3", "BaseVoltage", "no file defines the BaseVoltage")]
    public void A_file_that_is_left_out_is_named(string folder, string without, string words) =>
        Check.Refused(ProblemCodes.UnreadableFile, words, () => GridFile.Read(Zip(folder, without), new("grid")));

    private static string[] Files(string folder) => Directory.GetFiles(Needs.Reference($"grids/cgmes/{folder}"));

    private static byte[] Zip(string folder, string without = "?") =>
        SyntheticCgmes.Zip(
            Files(folder)
                .Select(file => (Name: Path.GetFileName(file), Bytes: File.ReadAllBytes(file)))
                .Where(file => !file.Name.Contains(without))
        );

    private static IEnumerable<XElement> Objects(string folder, string kind) =>
        Files(folder).SelectMany(file => XElement.Load(file).Elements()).Where(item => item.Name.LocalName == kind);

    private static string Text(XElement item, string name)
    {
        var property = item.Elements().Single(property => property.Name.LocalName.Split('.')[1] == name);
        return property.FirstAttribute?.Value ?? property.Value;
    }

    private static double Number(XElement item, string name) =>
        double.Parse(Text(item, name), CultureInfo.InvariantCulture);
}
