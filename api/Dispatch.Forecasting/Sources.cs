using System.Globalization;
using Dispatch.Contracts;
using Dispatch.Forecasting.Quality;
using Dispatch.Grid;
using Dispatch.Series;

namespace Dispatch.Forecasting;

/// <summary>Where a measured series has its last value.</summary>
internal sealed record SeriesEnd(string Label, DateTimeOffset End);

/// <summary>Finds the series that a request needs, or says which are missing.</summary>
internal sealed class Sources
{
    private readonly List<Fault> faults = [];
    private readonly Dictionary<TimeSeries, HistoryDecision[]> decisions = [];

    public Sources(IReadOnlyList<NetworkHistory> networks, ScenarioOptions options)
    {
        Zone = LocalDay.FindZone(networks[0].Network.Zone)!;
        foreach (var history in networks)
        {
            var bySeries = (history.Decisions ?? []).ToLookup(decision => decision.Series);
            foreach (var stored in history.Series.Values)
            {
                decisions[stored] = [.. bySeries[stored.Name]];
            }
        }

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

    /// <summary>Of the top network, by whose days all are planned.</summary>
    public NodaTime.DateTimeZone Zone { get; }

    public ProfileSource[] Profiles { get; }

    /// <summary>At the top network's connection, in per unit.</summary>
    public TimeSeries? Voltage { get; }

    /// <summary>
    /// Where each measured series ends before a moment, if it has any value. Solar ends with its night.
    /// </summary>
    public IEnumerable<SeriesEnd> EndsBefore(DateTimeOffset moment) =>
        Profiles
            .Select(profile => (profile.Label, profile.Series, Context: ContextOf(profile)))
            .Concat(Voltage is null ? [] : [(Label: LabelOf(Voltage), Series: Voltage, Context: ContextOf(Voltage))])
            .Select(source => (source.Label, source.Context, Known: source.Series.Between(null, moment).Trimmed()))
            .Where(source => source.Known.Values.Length > 0)
            .Select(source => new SeriesEnd(
                source.Label,
                CheckedSeries
                    .ToReplay(
                        source.Known.Between(source.Known.End.AddDays(-CheckedSeries.SeasonDays), null),
                        source.Context,
                        moment
                    )
                    .Series.End
            ));

    /// <summary>For the checks of the series that a profile follows.</summary>
    public MeterContext ContextOf(ProfileSource profile) =>
        profile.Measured is null
            ? ContextOf(profile.Series)
            : ContextOf(profile.Series) with
            {
                Kind = profile.Kind,
                RatedKw = profile.RatedKw,
            };

    /// <summary>For the checks of weather or voltage.</summary>
    public MeterContext ContextOf(TimeSeries series) =>
        new(SeriesKind.Other, null, Zone, DayTypes.ByWeekday, decisions[series]);

    /// <summary>How messages name a series.</summary>
    public static string LabelOf(TimeSeries series) => $"series \"{series.Name}\"";

    private ProfileSource[] FindProfiles(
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
        IEnumerable<ProfileSource> ProfilesOf(NetworkHistory history)
        {
            var served = new ProfileSeries(
                history.Network,
                history.Series.ToDictionary(series => series.Key, series => series.Value.Unit)
            );
            return history
                .Network.ProfileFollowers()
                .GroupBy(element => element.ProfileName)
                .Select(group => new ProfileSource(
                    history.Network.Id!,
                    group.Key,
                    ProfileSource.KindOf(group),
                    group.Sum(group.WeightKw()),
                    FindMeasured(history, group.Key, served.CandidatesFor(group.Key)),
                    [.. weatherNames.Select(name => FindWeather(history, name)).OfType<TimeSeries>()],
                    FindWeather(history, irradianceName)
                ));
        }

        return [.. networks.SelectMany(ProfilesOf)];
    }

    // Without a candidate, a series of the profile's name is taken so that its unit can be blamed.
    private TimeSeries? FindMeasured(NetworkHistory history, string profile, string[] candidates)
    {
        if (candidates.Length > 1)
        {
            var names = ShortList.Of([.. candidates.Select(name => $"\"{name}\"")], named: 5);
            faults.Add(
                new(
                    $"networks.{history.Network.Id}",
                    $"profile \"{profile}\" could follow any of {names}; delete all but one, "
                        + $"or upload one as \"{profile}\""
                )
            );
        }

        return history.Series.GetValueOrDefault(candidates.FirstOrDefault(profile));
    }

    private static string? FaultOf(ProfileSource profile) =>
        profile switch
        {
            { Measured: null, Kind: SeriesKind.Load } => $"no series \"{profile.Name}\"; upload at least a week of it",
            { Measured: null, Irradiance: null } => $"no series \"{profile.Name}\"; "
                + "upload at least a week of it, or name irradiance in weather.ghi if it is solar",
            { Measured: null, Irradiance.Unit: not ("W/m2" or TimeSeries.UnknownUnit) } =>
                $"series \"{profile.Irradiance.Name}\" is in {profile.Irradiance.Unit}, and irradiance must be in W/m2",
            { Measured: { Unit: not TimeSeries.UnknownUnit } measured } when measured.HoldsPrices =>
                $"series \"{profile.Name}\" holds prices in {measured.Unit}, and a profile must be a power or energy",
            { Measured.Unit: not "kW" } => $"series \"{profile.Name}\" has the unit {profile.Measured.Unit}, "
                + "and a profile must be a power or energy; upload it again with \"unit\"",
            { Measured: { } measured } when profile.Weather.Contains(measured) =>
                $"series \"{profile.Name}\" cannot be both a profile and its weather",
            _ => null,
        };

    private TimeSeries? InPerUnit(NetworkHistory top, string name)
    {
        var series = top.Series.GetValueOrDefault(name);
        var nominal = top.Network.ConnectionVoltageIn(series?.Unit);
        var cause =
            series is null ? $"no series \"{name}\""
            : nominal == 0 ? $"series \"{name}\" has the unit {series.Unit}, not pu, kV or V"
            : DailyRange.Quantile(series.Values, 0.5) / nominal is < 0.8 or > 1.2
                ? string.Create(
                    CultureInfo.InvariantCulture,
                    $"series \"{name}\" averages {DailyRange.Quantile(series.Values, 0.5) / nominal:G3} "
                        + $"pu of the connection bus's voltage"
                )
            : null;
        if (cause is not null)
        {
            faults.Add(new("connectionVoltage.series", cause));
            return null;
        }

        // A voltage far out of range is an outage or a failed meter, and counts as a gap.
        var inPerUnit = series! with
        {
            Values =
            [
                .. series.Values.Select(value =>
                    value / nominal is >= 0.5 and <= 1.5 and var voltage ? voltage : double.NaN
                ),
            ],
        };
        decisions[inPerUnit] = decisions[series];
        return inPerUnit;
    }
}
