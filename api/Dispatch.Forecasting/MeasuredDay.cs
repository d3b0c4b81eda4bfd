using Dispatch.Contracts;
using Dispatch.Forecasting.Pricing;
using Dispatch.Forecasting.Quality;
using Dispatch.Series;

namespace Dispatch.Forecasting;

/// <summary>A past day as it really was: as one scenario, and as its meters showed it at any moment.</summary>
public sealed class MeasuredDay
{
    private const int ShortestReadingMinutes = 5;

    private readonly IReadOnlyList<NetworkHistory> networks;
    private readonly LocalDay day;
    private readonly (ProfileSource Source, TimeSeries Series)[] profiles;
    private readonly TimeSeries? voltage;
    private readonly double usualVoltagePu;
    private readonly Prices? prices;

    /// <exception cref="DispatchException">A series does not cover the day.</exception>
    public MeasuredDay(IReadOnlyList<NetworkHistory> networks, ScenarioOptions options, DateOnly date)
    {
        var sources = new Sources(networks, options);
        (this.networks, day) = (networks, LocalDay.Target(date, sources.Zone, options.MinutesPerStep));
        var (lowest, highest) = options.ConnectionVoltage.RangeAt(networks[0].Network);
        usualVoltagePu = (lowest + highest) / 2;
        voltage = sources.Voltage is { } series
            ? Read(series, sources.ContextOf(series), Sources.LabelOf(series))
            : null;
        prices = options.Prices is { } priced ? new DayPrices(networks[0], priced, day).AsSettled() : null;
        profiles = [.. sources.Profiles.Select(one => (one, Read(one.Series, sources.ContextOf(one), one.Label)))];
    }

    /// <summary>
    /// How often a controller is called: as often as the finest profile is read, but at most every five minutes, and
    /// at the start of each step.
    /// </summary>
    public int ReadingMinutes
    {
        get
        {
            var finest = profiles.Min(profile => (int?)profile.Series.StepMinutes) ?? day.StepMinutes;
            var divisors = Enumerable
                .Range(1, day.StepMinutes)
                .Where(minutes => day.StepMinutes % minutes == 0 && minutes >= ShortestReadingMinutes)
                .DefaultIfEmpty(day.StepMinutes)
                .ToList();
            return divisors.LastOrDefault(minutes => minutes <= finest, divisors[0]);
        }
    }

    /// <summary>The longest interval of any profile's readings.</summary>
    public int CoarsestMinutes => profiles.Max(profile => (int?)profile.Series.StepMinutes) ?? 0;

    /// <inheritdoc cref="InStepsOf"/>
    public static Dictionary<string, ScenarioSet> Of(
        IReadOnlyList<NetworkHistory> networks,
        ScenarioOptions options,
        DateOnly date
    ) => new MeasuredDay(networks, options, date).InStepsOf(options.MinutesPerStep);

    /// <summary>
    /// A set for each network, by id. Without a series, the connection voltage is the middle of its range. The top
    /// one's prices are the real ones, so its surcharges may be negative, and they are by step of the plan.
    /// </summary>
    public Dictionary<string, ScenarioSet> InStepsOf(int minutes)
    {
        var count = day.Steps * day.StepMinutes / minutes;
        double[] Means(TimeSeries series) => series.Resample(day.Start, minutes, count);
        var voltagePu = voltage is null ? [.. Enumerable.Repeat(usualVoltagePu, count)] : Means(voltage);
        return networks.ToDictionary(
            history => history.Network.Id!,
            history => new ScenarioSet
            {
                Start = day.Start,
                StepMinutes = minutes,
                Prices = history == networks[0] ? prices : null,
                Scenarios =
                [
                    new()
                    {
                        ConnectionVoltagePu = history == networks[0] ? voltagePu : null,
                        ActiveKw = profiles
                            .Where(profile => profile.Source.Network == history.Network.Id)
                            .ToDictionary(
                                profile => profile.Source.Name,
                                profile => profile.Source.ActiveKwOf(Means(profile.Series))
                            ),
                    },
                ],
            }
        );
    }

    /// <summary>By network: the last reading of each meter whose interval has ended by a moment.</summary>
    public Dictionary<string, Measurements> LastReadBy(DateTimeOffset moment) =>
        Readings(series =>
            MeanOf(series, KnownUntil(series, moment).AddMinutes(-series.StepMinutes), series.StepMinutes)
        );

    /// <summary>By network: each meter's mean over a step of the plan, as far as it was read by a moment.</summary>
    public Dictionary<string, Measurements> MeansFrom(DateTimeOffset start, DateTimeOffset moment) =>
        Readings(series =>
            MeanOf(series, start, (int)Math.Min(day.StepMinutes, (KnownUntil(series, moment) - start).TotalMinutes))
        );

    private static DateTimeOffset KnownUntil(TimeSeries series, DateTimeOffset moment) =>
        series.StartOf((int)Math.Floor((moment - series.Start).TotalMinutes / series.StepMinutes));

    private static double? MeanOf(TimeSeries series, DateTimeOffset start, int minutes) =>
        minutes > 0 && series.Resample(start, minutes, 1) is [var mean] && double.IsFinite(mean) ? mean : null;

    private Dictionary<string, Measurements> Readings(Func<TimeSeries, double?> read)
    {
        var byNetwork = profiles
            .Select(profile => (profile.Source, Value: read(profile.Series)))
            .Where(reading => reading.Value is not null)
            .ToLookup(reading => reading.Source.Network);
        return networks.ToDictionary(
            history => history.Network.Id!,
            history => new Measurements
            {
                ActiveKw = byNetwork[history.Network.Id!]
                    .ToDictionary(
                        reading => reading.Source.Name,
                        reading => reading.Source.ActiveKwOf([reading.Value!.Value])[0]
                    ),
                ConnectionVoltagePu =
                    history != networks[0] ? null
                    : voltage is null ? usualVoltagePu
                    : read(voltage),
            }
        );
    }

    private TimeSeries Read(TimeSeries series, MeterContext context, string label)
    {
        var season = series.Between(day.Start.AddDays(-CheckedSeries.SeasonDays), day.End.AddDays(1));

        // A short gap is held and not bridged, since a controller that replays the day must not see later values.
        var around = CheckedSeries
            .ToReplay(season, context, until: null)
            .Series.Between(day.Start.AddDays(-1), day.End.AddDays(1));
        Gaps.Hold(around.Values, Gaps.ShortMinutes / series.StepMinutes);
        return around.Resample(day.Start, day.StepMinutes, day.Steps).All(double.IsFinite)
            ? around
            : throw new DispatchException(
                ProblemCodes.InsufficientHistory,
                $"The measurements of {label} do not cover {day.Date:O}."
            );
    }
}
