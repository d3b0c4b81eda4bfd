using System.Text;
using Dispatch.Formats.Grids;
using Dispatch.Grid;
using Dispatch.Server.Networks;

namespace Dispatch.Tests.Formats;

/// <summary>A grid file's networks, which must pass the server's validation, and their power flow.</summary>
internal sealed class ImportedGrid
{
    public ImportedGrid(byte[] file, GridOptions options)
    {
        (Networks, Report) = GridFile.Read(file, options);
        Assert.All(Networks, network => Assert.Empty(new NetworkRules(new()).Validate(network).Errors));
    }

    public Network[] Networks { get; }

    public NetworkImport Report { get; }

    public Network Top => Networks[0];

    public string Warnings => string.Join('\n', Report.Warnings);

    /// <summary>All that was imported, without the warnings.</summary>
    public string Content => Check.Json(Networks) + Check.Json(Report.Networks);

    /// <summary>Of the first network, at the file's operating point.</summary>
    public NetworkFlow Flow => field ??= Solve(Report.Networks[0].Network);

    public static ImportedGrid Of(string text) => new(Encoding.UTF8.GetBytes(text), new("grid"));

    public double Voltage(int bus) => Flow.Buses.Single(found => found.Id == $"{bus}").VoltagePu.Value;

    public BranchFlow Branch(string id) => Flow.Branches.Single(branch => branch.Id == id);

    public NetworkFlow Solve(string top) =>
        new Snapshot(
            top,
            Networks.ToDictionary(network => network.Id),
            new() { OperatingPoints = Report.Networks.ToDictionary(one => one.Network, one => one.OperatingPoint) }
        )
            .Report()
            .Networks[0];

    /// <summary>The same voltages at the buses that both have, and the same power at the connection.</summary>
    public void HasFlowOf(ImportedGrid expected)
    {
        var pairs = expected.Flow.Buses.Join(Flow.Buses, bus => bus.Id, bus => bus.Id, (one, other) => (one, other));
        Assert.All(pairs, pair =>
        {
            Assert.Equal(pair.one.VoltagePu ?? 0, pair.other.VoltagePu ?? 0, 1e-7);
            Assert.Equal(0, Math.IEEERemainder(pair.one.AngleDegrees - pair.other.AngleDegrees ?? 0, 360), 1e-5);
        });
        Check.Near(
            [expected.Flow.ConnectionKw, expected.Flow.ConnectionKvar],
            [Flow.ConnectionKw, Flow.ConnectionKvar],
            1e-3
        );
    }
}
