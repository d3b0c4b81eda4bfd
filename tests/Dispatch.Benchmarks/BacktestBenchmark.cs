using Dispatch.Client;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Series;
using Dispatch.Server.Synthetic;
using Dispatch.Testing;

namespace Dispatch.Benchmarks;

/// <summary>How plans are kept on public measurements, which may not be shipped.</summary>
internal static class BacktestBenchmark
{
    private static readonly BacktestRequest TenMonths = new()
    {
        Network = "mv",
        From = new(2019, 3, 1),
        To = new(2019, 12, 31),
        Methods = [DispatchMethods.Centralized],
        Objective = Objectives.Imbalance,
        Scenarios = new() { Country = "CH" },
    };

    /// <summary>The paper's grids from March to December 2019.</summary>
    public static async Task TenMonthsAsync(string folder, Sizes sizes)
    {
        Dictionary<string, BacktestRequest> runs = new()
        {
            ["causal"] = TenMonths,
            ["ideal"] = TenMonths with { Control = ControlModes.Ideal },
            ["causal-revised"] = TenMonths with { Revisions = new() },
            ["ideal-revised"] = TenMonths with { Control = ControlModes.Ideal, Revisions = new() },
        };
        using var server = await new ServerProcess().StartAsync();
        await StoreGridsAsync(server.Client.Api, folder);
        Measure.Header(
            "Run",
            "MV imbalance, %",
            "MV revised, %",
            "MV mean error, kW",
            "MV largest, kW",
            "MV steps within 10 kW, %",
            "LV imbalance, %",
            "LV revised, %",
            "Throughput, MWh",
            "Violations"
        );
        foreach (var (name, request) in runs.Where(run => sizes.Includes(run.Key)))
        {
            var result = (await server.Client.BacktestAsync(request)).Result;
            PrintShares("without batteries", result.Totals, row => row.WithoutBatteries!);
            PrintShares(name, result.Totals, row => row.Controlled);
            PrintMishaps(result);
        }
    }

    /// <summary>
    /// Each real load on one bus, beside the simple rule: on its scored days, and on the 60 before them.
    /// </summary>
    public static void Revisions(string folder, Sizes sizes)
    {
        Measure.Header(
            "Series",
            "Days",
            "Imbalance, %",
            "Revised, %",
            "Rule's imbalance, %",
            "Rule's revised, %",
            "Score over the rule's"
        );
        foreach (var series in ScoredSeries.All.Where(series => !series.IsSolar && sizes.Includes(series.Title)))
        {
            foreach (
                var (from, to) in new[]
                {
                    (series.From.AddDays(-60), series.From.AddDays(-1)),
                    (series.From, series.To),
                }
            )
            {
                var (errorKwh, own, rule) = RevisedSeries.Of(series, folder, from, to);
                string Percent(double kwh) => $"{100 * kwh / errorKwh:0.0}";
                Measure.Row(
                    series.Title,
                    $"{from:O} to {to:O}",
                    Percent(own.ImbalanceKwh),
                    Percent(own.RevisedKwh),
                    Percent(rule.ImbalanceKwh),
                    Percent(rule.RevisedKwh),
                    $"{own.ScoreKwh / rule.ScoreKwh:0.00}"
                );
            }
        }
    }

    /// <summary>September 2019 under tracking, with ideal control and no revisions.</summary>
    public static async Task SeptemberAsync(string folder, Sizes sizes)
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
                Control = ControlModes.Ideal,
                Scenarios = new() { Method = method, Country = "CH" },
            };
            var result = (await server.Client.BacktestAsync(request)).Result;
            BacktestRow[] Totals(string planned) => [.. result.Totals.Where(row => row.Method == planned)];
            PrintTotals(method, "idle", Totals(DispatchMethods.Uncoordinated), isIdle: true);
            PrintTotals(method, "uncoordinated", Totals(DispatchMethods.Uncoordinated), isIdle: false);
            PrintTotals(method, "coordinated", Totals(DispatchMethods.Centralized), isIdle: false);
            PrintMishaps(result);
        }
    }

    private static void PrintMishaps(BacktestResult result)
    {
        var top = result.Totals.Where(row => row.Network == "mv").ToList();
        Console.Error.WriteLine(
            $"({result.Skipped.Length} days skipped, {top.Sum(row => row.FailedDays)} failed, "
                + $"{top.Sum(row => row.FallbackSteps)} fallback steps, "
                + $"{top.Max(row => row.DoubtedSteps)} doubted a run)"
        );
    }

    // Of the imbalance without batteries. The MV network's totals come first.
    private static void PrintShares(string title, BacktestRow[] rows, Func<BacktestRow, TrackingFigures> figuresOf)
    {
        string Percent(BacktestRow[] of, Func<TrackingFigures, double?> kwh) =>
            $"{100 * of.Sum(row => kwh(figuresOf(row))) / of.Sum(row => row.WithoutBatteries!.ImbalanceKwh):0.0}";
        var top = figuresOf(rows[0]);
        Measure.Row(
            title,
            Percent(rows[..1], figures => figures.ImbalanceKwh),
            Percent(rows[..1], figures => figures.RevisedKwh),
            $"{top.MeanAbsErrorKw:0.0}",
            $"{top.MaxAbsErrorKw:0}",
            $"{top.WithinTolerancePercent:0}",
            Percent(rows[1..], figures => figures.ImbalanceKwh),
            Percent(rows[1..], figures => figures.RevisedKwh),
            $"{rows.Sum(row => figuresOf(row).BatteryThroughputKwh) / 1000:0}",
            $"{rows.Sum(row => figuresOf(row).Violations)}"
        );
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

    /// <summary>With measured series as history, each scaled to peak at a share of its rating by September.</summary>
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
        series = series.Between(new(2019, 1, 1, 0, 0, 0, default), new(2020, 1, 2, 0, 0, 0, default));
        var factor =
            peakKw / series.Between(null, new(2019, 10, 2, 0, 0, 0, default)).Values.Where(double.IsFinite).Max();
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
