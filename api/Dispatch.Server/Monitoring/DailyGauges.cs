using System.Diagnostics.Metrics;

namespace Dispatch.Server.Monitoring;

/// <summary>How a top network's day stands. What is not known has no gauge.</summary>
internal sealed record NetworkGauges(
    string Network,
    double? ErrorKw,
    double? ReadingAgeSeconds,
    bool IsTomorrowPlanned
);

/// <summary>The metrics of daily operation, by top network.</summary>
internal sealed class DailyGauges
{
    private const string Label = "network";
    private readonly Lock turn = new();
    private IReadOnlyList<NetworkGauges> networks = [];
    private long shownLook;

    public DailyGauges(IMeterFactory factory)
    {
        var meter = factory.Create(Telemetry.Name);
        void Gauge(string name, string? unit, string description, Func<NetworkGauges, double?> valueOf) =>
            meter.CreateObservableGauge(
                name,
                () =>
                    from network in networks
                    let value = valueOf(network)
                    where value is not null
                    select new Measurement<double>(
                        value.Value,
                        new KeyValuePair<string, object?>(Label, network.Network)
                    ),
                unit,
                description
            );
        Gauge("dispatch.plan.error_kw", null, "The latest reading's import less its plan", one => one.ErrorKw);
        Gauge("dispatch.readings.age", "s", "The age of the latest reading", one => one.ReadingAgeSeconds);
        Gauge("dispatch.plan.tomorrow", null, "1 if tomorrow has a plan", one => one.IsTomorrowPlanned ? 1 : 0);
    }

    /// <summary>A look that has been overtaken by a later one shows nothing.</summary>
    /// <param name="look">The timestamp at which it began.</param>
    public void Show(IReadOnlyList<NetworkGauges> measured, long look)
    {
        lock (turn)
        {
            (networks, shownLook) = look < shownLook ? (networks, shownLook) : (measured, look);
        }
    }

    /// <summary>Metrics in Prometheus's text, without those of networks outside a scope.</summary>
    public static string Within(string[] scope, string metrics) =>
        string.Join(
            '\n',
            metrics
                .Split('\n')
                .Where(line =>
                    !line.Contains($"{Label}=\"", StringComparison.Ordinal)
                    || scope.Any(network => line.Contains($"{Label}=\"{network}\"", StringComparison.Ordinal))
                )
        );
}
