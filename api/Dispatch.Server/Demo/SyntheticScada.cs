using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Series;
using Dispatch.Server.Synthetic;

namespace Dispatch.Server.Demo;

/// <summary>Made-up meters and batteries that obey their setpoints, from the start of a day on.</summary>
internal sealed class SyntheticScada
{
    private const int DaysAhead = 7;

    // More load than was forecast, from batteries that are low, is what revisions are for.
    private const double LoadShare = 1.06,
        FirstSoc = 0.2;

    private readonly Dictionary<string, Network> networks;
    private readonly Dictionary<string, SeriesValues[]> series;
    private readonly Dictionary<string, Measurements> states;
    private (DateTimeOffset Time, Setpoints? Setpoints) ordered;

    public SyntheticScada(Dictionary<string, Network> networks, DateOnly date, int historyDays)
    {
        (this.networks, Date) = (networks, date);
        ordered = (Start, null);
        series = networks
            .Index()
            .ToDictionary(
                one => one.Item.Key,
                one =>
                    SyntheticHistory.Of(one.Item.Value, date.AddDays(-historyDays), historyDays + DaysAhead, one.Index)
            );
        states = networks.ToDictionary(
            network => network.Key,
            network => new Measurements
            {
                Soc = network.Value.Batteries!.ToDictionary(battery => battery.Id, _ => FirstSoc),
                Batteries = network.Value.Batteries!.ToDictionary(
                    battery => battery.Id,
                    _ => new BatteryPower { ActiveKw = 0 }
                ),
            }
        );
    }

    public DateOnly Date { get; }

    public DateTimeOffset Start => LocalDay.StartOf(Date, LocalDay.FindZone(PaperGrids.Zone)!);

    /// <summary>By network: all that was measured before the day.</summary>
    public Dictionary<string, SeriesValues[]> History() =>
        series.ToDictionary(
            network => network.Key,
            network => Array.ConvertAll(network.Value, one => one with { Values = one.Values[..IndexAt(one, Start)] })
        );

    public SetpointRequest ReadAt(DateTimeOffset time) =>
        new()
        {
            Time = time,
            Networks = networks.Keys.ToDictionary(
                id => id,
                id =>
                    states[id] with
                    {
                        ActiveKw = ProfilesAt(id, time),
                        Soc = SocAt(id, time),
                        ConnectionKw = ImportKw(id, time),
                    }
            ),
        };

    public void Obey(DateTimeOffset time, Setpoints setpoints)
    {
        foreach (var network in setpoints.Networks)
        {
            states[network.Network] = new()
            {
                Soc = SocAt(network.Network, time),
                Batteries = network.Batteries,
                CurtailedKw = network.CurtailedKw,
            };
        }

        ordered = (time, setpoints);
    }

    private static int IndexAt(SeriesValues values, DateTimeOffset time) =>
        (int)((time - values.Start).TotalMinutes / values.StepMinutes);

    private bool IsLoad(string id, string profile) => networks[id].Loads!.Any(load => load.ProfileName == profile);

    // After the days ahead, they repeat.
    private Dictionary<string, double> ProfilesAt(string id, DateTimeOffset time)
    {
        var within = Start.AddDays((time - Start).TotalDays % (DaysAhead - 1));
        return series[id]
            .ToDictionary(
                one => one.Name,
                one => one.Values[IndexAt(one, within)]!.Value * (IsLoad(id, one.Name) ? LoadShare : 1)
            );
    }

    private Dictionary<string, double> SocAt(string id, DateTimeOffset time)
    {
        var hours = Math.Max(0, (time - ordered.Time).TotalHours);
        return networks[id]
            .Batteries!.ToDictionary(
                battery => battery.Id,
                battery =>
                    Math.Clamp(
                        states[id].Soc![battery.Id]
                            - (states[id].Batteries![battery.Id].ActiveKw * hours / battery.CapacityKwh),
                        0.01,
                        1
                    )
            );
    }

    // What the last setpoints' power flow gave, and the change in load since. Before any, there is no meter's value.
    private double? ImportKw(string id, DateTimeOffset time)
    {
        double NetKw(DateTimeOffset at) =>
            NetworkTree
                .Below(id, networks)
                .Sum(below =>
                    ProfilesAt(below, at).Sum(profile => IsLoad(below, profile.Key) ? profile.Value : -profile.Value)
                );
        return ordered.Setpoints?.Networks.FirstOrDefault(one => one.Network == id)?.ExpectedConnectionKw
            + NetKw(time)
            - NetKw(ordered.Time);
    }
}
