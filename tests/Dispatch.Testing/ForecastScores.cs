using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Forecasting.Quality;
using Dispatch.Formats.History;
using Dispatch.Series;

namespace Dispatch.Testing;

/// <summary>
/// Means over the days of a window. Coverage is the share of steps within the scenarios' range; for solar, of steps
/// with daylight.
/// </summary>
public sealed record ForecastScores(double Crps, double Energy, double CoveragePercent);

/// <summary>The scores of both scenario methods on the same days.</summary>
public sealed record ScoresByMethod(ForecastScores SimilarDays, ForecastScores Bayesian);

/// <summary>A public series and the 60 days on which its forecasts are scored.</summary>
public sealed record ScoredSeries(
    string Title,
    string File,
    string Column,
    string Zone,
    DateOnly From,
    DateOnly To,
    WeatherSeries? Weather = null
)
{
    private static readonly WeatherSeries Dutch = new()
    {
        Ghi = "ghi_forecast_wm2",
        Temperature = "temperature_forecast_c",
        Wind = "wind_100m_forecast_ms",
    };

    public static ScoredSeries[] All { get; } =
    [
        new(
            "Stentaway load",
            "uk-stentaway-30min",
            "load_kw",
            "Europe/London",
            new(2020, 5, 4),
            new(2020, 7, 2),
            new() { Ghi = "ghi_reanalysis_wm2", Temperature = "temperature_reanalysis_c" }
        ),
        new(
            "Devon PV",
            "uk-stentaway-30min",
            "pv_kw",
            "UTC",
            new(2020, 5, 3),
            new(2020, 7, 2),
            new() { Ghi = "ghi_reanalysis_wm2" }
        ),
        new("AEW B load", "ch-aew-site-b-15min", "load_kw", "Europe/Zurich", new(2019, 11, 1), new(2019, 12, 30)),
        new("AEW B PV", "ch-aew-site-b-15min", "pv_kw", "Etc/GMT-1", new(2019, 11, 1), new(2019, 12, 30)),
        new(
            "NL 287 load",
            "nl-substations-15min",
            "load_287_kw",
            "Europe/Amsterdam",
            new(2020, 11, 29),
            new(2021, 1, 27),
            Dutch
        ),
        new(
            "NL 435 load",
            "nl-substations-15min",
            "load_435_kw",
            "Europe/Amsterdam",
            new(2020, 11, 29),
            new(2021, 1, 27),
            Dutch
        ),
        new("Zurich load", "ch-zurich-city-15min", "load_kw", "Europe/Zurich", new(2021, 11, 1), new(2021, 12, 30)),
    ];

    public bool IsSolar => Column == "pv_kw";

    public static Dictionary<string, TimeSeries> Read(string folder, string file) =>
        HistoryFile
            .Read(System.IO.File.ReadAllBytes(Path.Combine(folder, $"{file}.csv")), new("UTC", 0))
            .Series.ToDictionary(series => series.Name);

    public ScoresByMethod Score(string folder)
    {
        var history = Read(folder, File);
        return new(Score(history, ScenarioMethods.SimilarDays), Score(history, ScenarioMethods.Bayesian));
    }

    /// <summary>What the meter checks find in the whole series.</summary>
    public SeriesQuality Quality(string folder)
    {
        var series = Read(folder, File)[Column];
        return new HistoryReview(Site(series), new Dictionary<string, string> { [Column] = series.Unit }).Report(
            series,
            []
        );
    }

    /// <summary>Days with a gap in their measurements are left out.</summary>
    private ForecastScores Score(Dictionary<string, TimeSeries> history, string method)
    {
        var step = history[Column].StepMinutes;
        var site = Site(history[Column]);
        var scores = Enumerable
            .Range(From.DayNumber, To.DayNumber - From.DayNumber + 1)
            .Select(day => LocalDay.Of(DateOnly.FromDayNumber(day), LocalDay.FindZone(Zone)!, step))
            .Select(day => (day.Date, Real: history[Column].Resample(day.Start, step, day.Steps)))
            .Where(day => day.Real.All(double.IsFinite))
            .Select(day => ScoreDay(day.Real, Forecast(new(site, history), method, day.Date)))
            .ToList();
        return new(
            scores.Average(day => day.Crps),
            scores.Average(day => day.Energy),
            scores.Average(day => day.CoveragePercent)
        );
    }

    /// <summary>The kW of each scenario, by step.</summary>
    private double[][] Forecast(NetworkHistory history, string method, DateOnly date)
    {
        var request = new GenerateRequest
        {
            Date = date,
            Method = method,
            StepMinutes = history.Series[Column].StepMinutes,
            Weather = Weather,
        };
        var set = ScenarioGenerator.Generate([history], request, default)["site"];
        return [.. set.Scenarios.Select(scenario => scenario.ActiveKw[Column])];
    }

    /// <summary>
    /// One bus, with the series as its only load or generator. No rating is published, so its peak is taken.
    /// </summary>
    public Network Site(TimeSeries series)
    {
        // Of a thousand values, the highest may be a spike.
        var peakKw = DailyRange.Quantile(series.Values, 0.999);
        var site = new Network
        {
            Id = "site",
            TimeZone = Zone,
            Connection = new() { Bus = "bus" },
            Buses = [new() { Id = "bus", NominalKv = 20 }],
        };
        return IsSolar
            ? site with
            {
                Generators =
                [
                    new()
                    {
                        Id = Column,
                        Bus = "bus",
                        RatedKw = peakKw,
                    },
                ],
            }
            : site with
            {
                Loads =
                [
                    new()
                    {
                        Id = Column,
                        Bus = "bus",
                        RatedKw = peakKw,
                    },
                ],
            };
    }

    // E|x - y| - E|x - x'| / 2, for scenarios x and x' and the real day y. The mean absolute value as the norm gives
    // the CRPS, and the Euclidean norm the energy score.
    private ForecastScores ScoreDay(double[] real, double[][] members)
    {
        double Score(Func<IEnumerable<double>, double> norm) =>
            members.Average(member =>
                norm(member.Zip(real, (x, y) => x - y))
                - (members.Average(other => norm(member.Zip(other, (x, y) => x - y))) / 2)
            );
        double[] mean = [.. real.Select((_, step) => members.Average(member => member[step]))];
        return new(
            Score(errors => errors.Average(Math.Abs)),
            Score(errors => Math.Sqrt(errors.Sum(error => error * error))),
            Enumerable
                .Range(0, real.Length)
                .Where(step => !IsSolar || mean[step] > 0.02 * mean.Max())
                .Average(step =>
                    members.Min(member => member[step]) <= real[step]
                    && real[step] <= members.Max(member => member[step])
                        ? 100
                        : 0
                )
        );
    }
}
