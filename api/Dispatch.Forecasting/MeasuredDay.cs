using Dispatch.Contracts;
using Dispatch.Forecasting.Pricing;
using Dispatch.Forecasting.Quality;
using Dispatch.Series;

namespace Dispatch.Forecasting;

/// <summary>A past day as it really was, in the form of one scenario.</summary>
public static class MeasuredDay
{
    /// <summary>
    /// A set for each network, by id. Without a series, the connection voltage is the middle of its range. The top
    /// one's prices are the real ones, so its surcharges may be negative.
    /// </summary>
    public static Dictionary<string, ScenarioSet> Of(
        IReadOnlyList<NetworkHistory> networks,
        ScenarioOptions options,
        DateOnly date
    )
    {
        var sources = new Sources(networks, options);
        var day = LocalDay.Target(date, sources.Zone, options.MinutesPerStep);
        var (lowest, highest) = options.ConnectionVoltage.RangeAt(networks[0].Network);
        var voltage = sources.Voltage is { } series
            ? Read(series, sources.ContextOf(series), day, Sources.LabelOf(series))
            : [.. day.Slots.Select(_ => (lowest + highest) / 2)];
        return networks.ToDictionary(
            history => history.Network.Id!,
            history => new ScenarioSet
            {
                Start = day.Start,
                StepMinutes = day.StepMinutes,
                Prices =
                    history == networks[0] && options.Prices is { } prices
                        ? new DayPrices(history, prices, day).AsSettled()
                        : null,
                Scenarios =
                [
                    new()
                    {
                        ConnectionVoltagePu = history == networks[0] ? voltage : null,
                        ActiveKw = sources
                            .Profiles.Where(profile => profile.Network == history.Network.Id)
                            .ToDictionary(
                                profile => profile.Name,
                                profile =>
                                    profile.Measured is { } measured
                                        ? Read(measured, sources.ContextOf(profile), day, profile.Label)
                                        : profile.FromIrradiance(
                                            Read(profile.Irradiance!, sources.ContextOf(profile), day, profile.Label)
                                        )
                            ),
                    },
                ],
            }
        );
    }

    private static double[] Read(TimeSeries series, MeterContext context, LocalDay day, string label)
    {
        var season = series.Between(day.Start.AddDays(-CheckedSeries.SeasonDays), day.End.AddDays(1));

        // A short gap is held and not bridged, since a controller that replays the day must not see later values.
        var around = CheckedSeries
            .ToReplay(season, context, until: null)
            .Series.Between(day.Start.AddDays(-1), day.End.AddDays(1));
        Gaps.Hold(around.Values, Gaps.ShortMinutes / series.StepMinutes);
        var values = around.Resample(day.Start, day.StepMinutes, day.Steps);
        return values.All(double.IsFinite)
            ? values
            : throw new DispatchException(
                ProblemCodes.InsufficientHistory,
                $"The measurements of {label} do not cover {day.Date:O}."
            );
    }
}
