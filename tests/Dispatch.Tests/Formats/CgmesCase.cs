using System.Numerics;

namespace Dispatch.Tests.Formats;

/// <summary>A server for a class of tests, which imports synthetic models and solves them.</summary>
public sealed class CgmesServer : IAsyncLifetime
{
    internal LocalServer Server { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Server = await LocalServer.StartAsync();

    public ValueTask DisposeAsync() => Server.DisposeAsync();

    internal Task<CgmesCase> SolveAsync(SyntheticCgmes model) => SolveAsync(model.Zip());

    internal async Task<CgmesCase> SolveAsync(byte[] file)
    {
        var import = await Server.Api.ImportGridAsync("grid", new MemoryStream(file));
        var (id, point) = (import.Networks[0].Network, import.Networks[0].OperatingPoint);
        var flow = await Server.Api.RunPowerFlowAsync(id, new() { OperatingPoints = new() { [id] = point } });
        return new(import, await Server.Api.GetNetworkAsync(id), flow.Networks[0]);
    }

    internal Task RefusesAsync(string code, string words, SyntheticCgmes model) =>
        Check.RefusedAsync(code, words, () => SolveAsync(model));
}

/// <summary>An import, its first network, and that network's power flow at its operating point.</summary>
internal sealed record CgmesCase(NetworkImport Import, Network Network, NetworkFlow Flow)
{
    public OperatingPoint Point => Import.Networks[0].OperatingPoint;

    /// <summary>The voltage of a load behind an impedance: V = V₀ - Z conj(S / V), in kV and MVA.</summary>
    public static Complex Behind(Complex kv, Complex ohm, Complex mva) =>
        Enumerable.Range(0, 100).Aggregate(kv, (voltage, _) => kv - (ohm * Complex.Conjugate(mva / voltage)));

    public Complex Kv(string node)
    {
        var bus = Flow.Buses.Single(bus => bus.Id == node);
        var kv = bus.VoltagePu!.Value * Network.Buses.Single(bus => bus.Id == node).NominalKv;
        return Complex.FromPolarCoordinates(kv, double.DegreesToRadians(bus.AngleDegrees!.Value));
    }

    public void HasKv(string node, Complex expected) =>
        Assert.True(
            (Kv(node) - expected).Magnitude < 1e-7 * expected.Magnitude,
            $"{node} has {Kv(node)}, not {expected}."
        );

    public void Warns(string words) => Assert.Contains(Import.Warnings, warning => warning.Contains(words));
}
