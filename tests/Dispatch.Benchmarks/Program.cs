using System.Globalization;
using Dispatch.Benchmarks;
using Dispatch.Benchmarks.Releases;

string? Option(string name) => args.SkipWhile(argument => argument != name).Skip(1).FirstOrDefault();
var sizes = new Sizes(Option("--cases"), Option("--only"));
var backtestDays = int.Parse(Option("--days") ?? "365", CultureInfo.InvariantCulture);
Dictionary<string, Func<Task>> benchmarks = new()
{
    ["release"] = () => ReleaseBenchmark.RunAsync(sizes, Option("--release"), backtestDays),
    ["solver"] = () => SolverBenchmark.RunAsync(sizes),
    ["kernels"] = () => Task.Run(KernelBenchmark.Run),
    ["scaling"] = () => Task.Run(() => ScalingBenchmark.Run(sizes)),
    ["admm"] = () => AdmmBenchmark.RunAsync(sizes),
    ["help"] = () => HelpBenchmark.RunAsync(sizes),
    ["prices"] = () => PriceBenchmark.RunAsync(sizes),
    ["history"] = HistoryBenchmark.RunAsync,
    ["uploads"] = HistoryBenchmark.LargeAsync,
    ["cgmes"] = CgmesBenchmark.RunAsync,
    ["setpoints"] = () => ServingBenchmark.SetpointsAsync(sizes),
    ["readings"] = () => ReadingBenchmark.RunAsync(sizes),
    ["year"] = DailyBenchmark.RunAsync,
    ["load"] = () => ServingBenchmark.LoadAsync(sizes),
};
string[] named =
[
    .. args.TakeWhile(argument => !argument.StartsWith('-'))
        .DefaultIfEmpty("all")
        .SelectMany(name => name == "all" ? [.. benchmarks.Keys] : new[] { name }),
];
if (Option("--history") is { } folder)
{
    benchmarks["forecast"] = () => Task.Run(() => RealDataBenchmark.Forecast(folder));
    benchmarks["quality"] = () => Task.Run(() => RealDataBenchmark.Quality(folder));
    benchmarks["backtest"] = () => BacktestBenchmark.TenMonthsAsync(folder, sizes);
    benchmarks["september"] = () => BacktestBenchmark.SeptemberAsync(folder, sizes);
    benchmarks["revisions"] = () => Task.Run(() => BacktestBenchmark.Revisions(folder, sizes));
}

if (named.Except(benchmarks.Keys).Any())
{
    Console.Error.WriteLine(
        $"Name any of {string.Join(", ", benchmarks.Keys)}, and with --history FOLDER also forecast, quality, "
            + "backtest, september and revisions. "
            + "Options: --cases FOLDER, --only ROW,ROW, and for release --release FOLDER and --days NUMBER."
    );
    return 1;
}

foreach (var name in named)
{
    Console.WriteLine($"\n{name}, on {Environment.ProcessorCount} cores\n");
    await benchmarks[name]();
}

return 0;
