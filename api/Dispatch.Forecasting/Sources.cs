using System.Globalization;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Series;

namespace Dispatch.Forecasting;

/// <summary>Where a measured series has its last value.</summary>
internal sealed record SeriesEnd(string Label, DateTimeOffset End);

/// <summary>Finds the series that a request needs, or says which are missing.</summary>
internal sealed class Sources
{
    private readonly List<Fault> faults = [];

    public Sources(IReadOnlyList<NetworkHistory> networks, ScenarioOptions options)
    {
        (string Field, string? Name)[] weather =
        [
            ("ghi", options.Weather?.Ghi),
            ("temperature", options.Weather?.Temperature),
            ("wind", options.Weather?.Wind),
        ];
        foreach (var (field, name) in weather)
        {
            if (name is not null && !networks.Any(history => history.Series.ContainsKey(name)))
            {
                faults.Add(new($"weather.{field}", $"no series \"{name}\""));
            }
        }

        Profiles = FindProfiles(networks, [.. weather.Select(named => named.Name)], options.Weather?.Ghi);
        foreach (var profile in Profiles)
        {
            if (FaultOf(profile) is { } message)
            {
                faults.Add(new($"networks.{profile.Network}", message));
            }
        }

        Voltage = options.ConnectionVoltage?.Series is { } series ? InPerUnit(networks[0], series) : null;
        faults.ThrowIfAny(ProblemCodes.InsufficientHistory);
    }

    public ProfileSource[] Profiles { get; }

    /// <summary>At the top network's connection, in per unit.</summary>
    public TimeSeries? Voltage { get; }

    /// <summary>Where each measured series has its last value before a moment, if it has any.</summary>
    public IEnumerable<SeriesEnd> EndsBefore(DateTimeOffset moment) =>
        Profiles
            .Select(profile => (profile.Label, profile.Series))
            .Concat(Voltage is null ? [] : [(Label: LabelOf(Voltage), Series: Voltage)])
            .Select(source => (source.Label, Known: source.Series.Between(null, moment).Trimmed()))
            .Where(source => source.Known.Values.Length > 0)
            .Select(source => new SeriesEnd(source.Label, source.Known.End));

    /// <summary>How messages name a series.</summary>
    public static string LabelOf(TimeSeries series) => $"series \"{series.Name}\"";

    private static ProfileSource[] FindProfiles(
        IReadOnlyList<NetworkHistory> networks,
        string?[] weatherNames,
        string? irradianceName
    )
    {
        var upstream = networks
            .SelectMany(history =>
                (history.Network.Downstream ?? [])
                    .Where(link => link.Network is not null)
                    .Select(link => (link.Network!, history))
            )
            .ToDictionary();

        // A network without a weather series of its own takes that of the nearest one above it.
        TimeSeries? FindWeather(NetworkHistory? history, string? name) =>
            history is null || name is null
                ? null
                : history.Series.GetValueOrDefault(name)
                    ?? FindWeather(upstream.GetValueOrDefault(history.Network.Id!), name);
        return
        [
            .. networks.SelectMany(history =>
                history
                    .Network.ProfileFollowers()
                    .GroupBy(element => element.ProfileName)
                    .Select(group => new ProfileSource(
                        history.Network.Id!,
                        group.Key,
                        group.Any(element => element is Load) ? SeriesKind.Load : SeriesKind.Generation,
                        group.Sum(group.WeightKw()),
                        history.Series.GetValueOrDefault(group.Key),
                        [.. weatherNames.Select(name => FindWeather(history, name)).OfType<TimeSeries>()],
                        FindWeather(history, irradianceName)
                    ))
            ),
        ];
    }

    private static string? FaultOf(ProfileSource profile) =>
        profile switch
        {
            { Measured: null, Kind: SeriesKind.Load } => $"no series \"{profile.Name}\"; upload at least a week of it",
            { Measured: null, Irradiance: null } => $"no series \"{profile.Name}\"; "
                + "upload at least a week of it, or name irradiance in weather.ghi if it is solar",
            { Measured: null, Irradiance.Unit: not ("W/m2" or TimeSeries.UnknownUnit) } =>
                $"series \"{profile.Irradiance.Name}\" is in {profile.Irradiance.Unit}, and irradiance must be in W/m2",
            { Measured.Unit: not "kW" } => $"series \"{profile.Name}\" has the unit {profile.Measured.Unit}, "
                + "and a profile must be a power or energy; upload it again with \"unit\"",
            { Measured: { } measured } when profile.Weather.Contains(measured) =>
                $"series \"{profile.Name}\" cannot be both a profile and its weather",
            _ => null,
        };

    private TimeSeries? InPerUnit(NetworkHistory top, string name)
    {
        var series = top.Series.GetValueOrDefault(name);
        var nominal = series?.Unit switch
        {
            "pu" => 1,
            "kV" => top.Network.ConnectionKv,
            "V" => 1000 * top.Network.ConnectionKv,
            _ => 0,
        };
        var cause =
            series is null ? $"no series \"{name}\""
            : nominal == 0 ? $"series \"{name}\" has the unit {series.Unit}, not pu, kV or V"
            : series.Summary().Mean / nominal is < 0.8 or > 1.2
                ? string.Create(
                    CultureInfo.InvariantCulture,
                    $"series \"{name}\" averages {series.Summary().Mean / nominal:G3} "
                        + $"pu of the connection bus's voltage"
                )
            : null;
        if (cause is not null)
        {
            faults.Add(new("connectionVoltage.series", cause));
            return null;
        }

        // A voltage far out of range is an outage or a failed meter, and counts as a gap.
        return series! with
        {
            Values =
            [
                .. series.Values.Select(value =>
                    value / nominal is >= 0.5 and <= 1.5 and var voltage ? voltage : double.NaN
                ),
            ],
        };
    }
}
