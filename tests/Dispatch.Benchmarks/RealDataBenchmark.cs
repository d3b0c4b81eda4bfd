using Dispatch.Client;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Series;
using Dispatch.Server.Demo;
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

    /// <summary>The paper's grids in September 2019.</summary>
    public static async Task BacktestAsync(string folder, Sizes sizes)
    {
        using var server = await new ServerProcess().StartAsync();
        await StoreGridsAsync(server.Client.Api, folder);
        Measure.Header(
            "Scenarios",
            "Batteries",
            "MV mean error, kW",
            "MV largest, kW",
            "MV NSAD, %",
            "MV steps within 10 kW, %",
            "MV mean as predicted, kW",
            "LV mean error, kW",
            "Throughput, MWh",
            "Violations"
        );
        foreach (var method in new[] { ScenarioMethods.SimilarDays, ScenarioMethods.Bayesian }.Where(sizes.Includes))
        {
            var request = new BacktestRequest
            {
                Network = "mv",
                From = new(2019, 9, 1),
                To = new(2019, 9, 30),
                Methods = [DispatchMethods.Uncoordinated, DispatchMethods.Centralized],
                Scenarios = new() { Method = method, Country = "CH" },
            };
            var result = (await server.Client.BacktestAsync(request)).Result;
            BacktestRow[] Totals(string planned) => [.. result.Totals.Where(row => row.Method == planned)];
            PrintTotals(method, "idle", Totals(DispatchMethods.Uncoordinated), isIdle: true);
            PrintTotals(method, "uncoordinated", Totals(DispatchMethods.Uncoordinated), isIdle: false);
            PrintTotals(method, "coordinated", Totals(DispatchMethods.Centralized), isIdle: false);
            var top = result.Totals.Where(row => row.Network == "mv").ToList();
            Console.Error.WriteLine(
                $"({result.Skipped.Length} days skipped, {top.Sum(row => row.FallbackSteps)} fallback steps, "
                    + $"{top.Max(row => row.DoubtedSteps)} doubted a run)"
            );
        }
    }

    /// <param name="rows">The totals of each network, the MV one first.</param>
    private static void PrintTotals(string scenarioMethod, string title, BacktestRow[] rows, bool isIdle)
    {
        var figures = rows.Select(row => isIdle ? row.Idle : row.Controlled).ToList();
        Measure.Row(
            scenarioMethod,
            title,
            $"{figures[0].MeanAbsErrorKw:0.0}",
            $"{figures[0].MaxAbsErrorKw:0}",
            $"{figures[0].NsadPercent:0.0}",
            $"{figures[0].WithinTolerancePercent:0}",
            isIdle ? "" : $"{rows[0].Predicted.MeanAbsErrorKw:0.0}",
            $"{figures.Skip(1).Average(lv => lv.MeanAbsErrorKw):0.0}",
            $"{figures.Sum(all => all.BatteryThroughputKwh) / 1000:0.0}",
            $"{figures.Sum(all => all.Violations)}"
        );
    }

    /// <summary>With measured series as history, each scaled to peak at a share of its profile's rating.</summary>
    private static async Task StoreGridsAsync(IDispatchApi api, string folder)
    {
        var (city, site, substation) = (
            ScoredSeries.Read(folder, "ch-zurich-city-15min"),
            ScoredSeries.Read(folder, "ch-aew-site-b-15min"),
            ScoredSeries.Read(folder, "uk-stentaway-30min")
        );
        foreach (var (id, network) in PaperGrids.Create())
        {
            await api.PutNetworkAsync(id, network);
            var series = network
                .ActiveElements()
                .GroupBy(element => element.ProfileName)
                .Select(profile =>
                    Scaled(
                        profile.Key,
                        profile.Key == "solar" ? site["pv_kw"]
                            : profile.Key == "works" ? site["load_kw"]
                            : id == "mv" ? city["load_kw"]
                            : substation["load_kw"],
                        profile.Sum(element => element.RatedKw) * (profile.Key == "solar" ? 1 : 0.8)
                    )
                );
            await api.ImportHistoryValuesAsync(id, new() { Series = [.. series] });
        }
    }

    private static SeriesValues Scaled(string name, TimeSeries series, double peakKw)
    {
        series = series.Between(new(2019, 1, 1, 0, 0, 0, default), new(2019, 10, 2, 0, 0, 0, default));
        var factor = peakKw / series.Values.Where(double.IsFinite).Max();
        return new()
        {
            Name = name,
            Unit = "kW",
            Start = series.Start,
            StepMinutes = series.StepMinutes,
            Values = [.. series.Values.Select(value => double.IsNaN(value) ? (double?)null : value * factor)],
        };
    }
}
