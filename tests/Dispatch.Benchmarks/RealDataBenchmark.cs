using Dispatch.Testing;

namespace Dispatch.Benchmarks;

/// <summary>
/// Scores on public measurements, which may not be shipped. <see cref="ScoredSeries"/> names their files and columns.
/// </summary>
internal static class RealDataBenchmark
{
    public static void Forecast(string folder)
    {
        Measure.Header(
            "Series",
            "CRPS similar days, kW",
            "Skill without weather, %",
            "Skill with weather, %",
            "Energy score skill without, %",
            "Energy score skill with, %",
            "Coverage similar days, %",
            "Coverage without, %",
            "Coverage with, %"
        );
        static double Skill(ScoresByMethod scores, Func<ForecastScores, double> score) =>
            100 * (1 - (score(scores.Bayesian) / score(scores.SimilarDays)));
        List<(ScoresByMethod Without, ScoresByMethod With)> withWeather = [];
        foreach (var series in ScoredSeries.All.OrderBy(series => series.Weather is null))
        {
            var (without, with) = (
                (series with { Weather = null }).Score(folder),
                series.Weather is null ? null : series.Score(folder)
            );
            withWeather.AddRange(with is null ? [] : [(without, with)]);
            string Gain(ScoresByMethod? scores, Func<ForecastScores, double> score) =>
                scores is null ? "" : $"{Skill(scores, score):+0.0;-0.0;0.0}";
            Measure.Row(
                series.Title,
                without.SimilarDays.Crps.ToString(without.SimilarDays.Crps < 10 ? "0.00" : "0", null),
                Gain(without, scores => scores.Crps),
                Gain(with, scores => scores.Crps),
                Gain(without, scores => scores.Energy),
                Gain(with, scores => scores.Energy),
                $"{without.SimilarDays.CoveragePercent:0}",
                $"{without.Bayesian.CoveragePercent:0}",
                $"{with?.Bayesian.CoveragePercent:0}"
            );
        }

        Measure.Row(
            "Mean of those with weather",
            "",
            $"{withWeather.Average(pair => Skill(pair.Without, scores => scores.Crps)):+0.0;-0.0;0.0}",
            $"{withWeather.Average(pair => Skill(pair.With, scores => scores.Crps)):+0.0;-0.0;0.0}",
            $"{withWeather.Average(pair => Skill(pair.Without, scores => scores.Energy)):+0.0;-0.0;0.0}",
            $"{withWeather.Average(pair => Skill(pair.With, scores => scores.Energy)):+0.0;-0.0;0.0}",
            "",
            "",
            ""
        );
    }

    /// <summary>What the meter checks cost on real series, with every finding.</summary>
    public static void Quality(string folder)
    {
        var reports = ScoredSeries.All.Select(series => (series.Title, Report: series.Quality(folder))).ToList();
        Measure.Header("Series", "Days without gaps", "Left out", "Findings");
        reports.ForEach(one =>
            Measure.Row(
                one.Title,
                $"{one.Report.UsableDays + one.Report.DaysLeftOut}",
                $"{one.Report.DaysLeftOut}",
                $"{one.Report.FindingCount}"
            )
        );
        Console.WriteLine();
        Measure.Header("Series", "From", "To", "Kind", "Treatment", "Message");
        foreach (
            var (title, finding) in reports.SelectMany(
                one => one.Report.Findings,
                (one, finding) => (one.Title, finding)
            )
        )
        {
            Measure.Row(
                title,
                $"{finding.From:yyyy-MM-dd HH:mm}",
                $"{finding.To:yyyy-MM-dd HH:mm}",
                finding.Kind,
                finding.Treatment,
                finding.Message
            );
        }
    }
}
