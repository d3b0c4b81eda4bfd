using System.Diagnostics;
using Dispatch.Contracts;
using Dispatch.Planning;
using Dispatch.Server.Synthetic;
using Dispatch.Testing;

namespace Dispatch.Benchmarks.Releases;

/// <summary>The kinds of work on which two builds of the server are compared.</summary>
internal sealed class Trials(Pair<string> assemblies, Sizes sizes)
{
    private const int HistoryDays = 60,
        IdealDays = 4;

    // The release replays this share of the present code's days.
    private const double ReleaseShareOfDays = 120.0 / 365;

    // A server goes on compiling after a call, which must not slow the other's.
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(150);
    private static readonly DateOnly FirstReplayedDay = new(2025, 1, 1);

    /// <summary>Nothing waits between the start, the storing and the dispatch. One server runs at a time.</summary>
    public async Task<Comparison[]> FirstDispatchAsync(int rounds)
    {
        var inputs = sizes["paper"].ForRelease();
        List<Pair<ColdStarts>> starts = [];
        for (var round = 0; round < rounds; round++)
        {
            starts.Add(await assemblies.InTurnAsync(assembly => StartTwiceAsync(assembly, inputs), round));
        }

        Comparison Row(string work, Func<ColdStarts, Timed<DispatchResult>> pick) =>
            Compare(work, "paper", starts.ConvertAll(pair => pair.Select(pick)));
        return
        [
            Row("paper, first after a start and storing it", start => start.Empty),
            Row("the same, with the start and the storing", start => start.Empty with { Seconds = start.EmptyInAll }),
            Row("paper, first after a restart", start => start.Stored),
            Row("the same, with the restart", start => start.Stored with { Seconds = start.StoredInAll }),
        ];
    }

    public Task<Comparison[]> DispatchAsync(string name, string method, int untimed, int timed) =>
        WithServersAsync(sizes[name].ForRelease(), async servers =>
        {
            List<Pair<Timed<DispatchResult>>> runs = [];
            for (var round = 0; round < untimed + timed; round++)
            {
                runs.Add(
                    await servers.InTurnAsync(
                        server => SettledAsync(() => server.DispatchAsync(Cases.Request(method))),
                        round
                    )
                );
            }

            var work = method == DispatchMethods.Admm ? $"{name} by ADMM" : name;
            var peaks = servers.Select(server => server.Process.PeakMegabytes);
            return [Compare(work, name, runs[untimed..]) with { PeakMegabytes = peaks }];
        });

    /// <summary>Each day is another scenario, so no call repeats an earlier one.</summary>
    public Task<Comparison[]> SetpointsAsync()
    {
        var inputs = sizes["paper"].ForRelease();
        return WithServersAsync(inputs, async servers =>
        {
            var planned = await servers.InTurnAsync(async server =>
                (Server: server, Dispatch: await server.DispatchAsync(Cases.Request()))
            );
            Task<Pair<SetpointDay>> DayAsync(int scenario) =>
                planned.InTurnAsync(
                    one => SettledAsync(() => SetpointDay.RunAsync(one.Server, inputs, one.Dispatch, scenario)),
                    round: scenario
                );
            return
            [
                Compare("a setpoint call, on a server's first day", [await DayAsync(0)]),
                Compare(
                    "a setpoint call, on the next three",
                    [await DayAsync(1), await DayAsync(2), await DayAsync(3)]
                ),
            ];
        });
    }

    /// <summary>The release knows only ideal control without revisions.</summary>
    public Task<Comparison[]> BacktestAsync(int days)
    {
        var inputs = sizes["paper"].ForRelease();
        var releaseDays = (int)Math.Round(ReleaseShareOfDays * days);
        static BacktestRequest Over(int days) =>
            new()
            {
                Network = "mv",
                From = FirstReplayedDay,
                To = FirstReplayedDay.AddDays(days - 1),
                Methods = [DispatchMethods.Centralized],
            };
        return WithServersAsync(inputs, async servers =>
        {
            var runs = new Pair<(Timed<BacktestResult> Timed, double StaleKw)>(
                await ReplayAsync(servers.Release, inputs, Over(releaseDays)),
                await ReplayAsync(
                    servers.Present,
                    inputs,
                    Over(days) with
                    {
                        Control = ControlModes.Causal,
                        Revisions = new(),
                    }
                )
            );
            var peaks = servers.Select(server => server.Process.PeakMegabytes);

            // Idle batteries would pass the causal check too, but not this one.
            var ideal = await servers.InTurnAsync(server =>
                ReplayAsync(
                    server,
                    inputs,
                    Over(IdealDays) with
                    {
                        Control = server == servers.Present ? ControlModes.Ideal : null,
                    }
                )
            );
            return
            [
                Compare($"a backtest of {releaseDays} days, and now of {days} causal ones with revisions", runs) with
                {
                    PeakMegabytes = peaks,
                },
                Compare($"a backtest of {IdealDays} days under ideal control", ideal),
            ];
        });
    }

    private static async Task<ColdStarts> StartTwiceAsync(string assembly, PlanningInputs inputs)
    {
        using var server = new TimedServer(assembly);
        var watch = Stopwatch.StartNew();
        await server.StartAsync();
        await server.Client.StoreAsync(inputs);
        var (empty, emptyInAll) = (await server.DispatchAsync(Cases.Request()), watch.Elapsed.TotalSeconds);
        await server.Process.StopAsync();
        watch.Restart();
        await server.StartAsync();
        return new(empty, emptyInAll, await server.DispatchAsync(Cases.Request()), watch.Elapsed.TotalSeconds);
    }

    private static async Task<T> SettledAsync<T>(Func<Task<T>> work)
    {
        await Task.Delay(Settling);
        return await work();
    }

    // StaleKw is the mean change of all loads less all generation from step to step: the error of a reading a step old.
    private static async Task<(Timed<BacktestResult>, double StaleKw)> ReplayAsync(
        TimedServer server,
        PlanningInputs inputs,
        BacktestRequest request
    )
    {
        var first = request.From.AddDays(-HistoryDays);
        double[]? netKw = null;
        foreach (var (seed, (id, network)) in inputs.Networks.OrderBy(network => network.Key).Index())
        {
            var series = SyntheticHistory.Of(network, first, request.To.DayNumber - first.DayNumber + 1, seed);
            await server.Client.Api.ImportHistoryValuesAsync(id, new() { Series = series });
            foreach (var one in series)
            {
                var sign = network.Loads!.Any(load => (load.Profile ?? load.Id) == one.Name) ? 1 : -1;
                netKw = [.. one.Values.Select((kw, step) => (netKw?[step] ?? 0) + (sign * kw!.Value))];
            }
        }

        return (
            await server.BacktestAsync(request),
            netKw!.Zip(netKw![1..], (before, kw) => Math.Abs(kw - before)).Average()
        );
    }

    private static Comparison Compare(string work, Pair<(Timed<BacktestResult> Timed, double StaleKw)> runs) =>
        new(work, runs.Select(run => run.Timed.Seconds), runs.Select(run => Judge(run.Timed.Read(), run.StaleKw)));

    // Causal control cannot be better than its readings, and must be hardly worse. Ideal control must beat idling.
    private static Finding Judge(BacktestResult result, double staleKw)
    {
        var top = result.Totals.Single(row => row.Network == "mv");
        var troubledDays =
            result.Skipped.Length
            + result.Days.Count(day => day.Network == "mv" && (day.Converged == false || day.Failure is not null));
        var mostKw = result.Control == ControlModes.Causal ? 1.1 * staleKw : top.Idle.MeanAbsErrorKw;
        return new(
            troubledDays == 0 && top.FallbackSteps == 0 && top.Controlled.MeanAbsErrorKw < mostKw,
            $"{troubledDays} days skipped, failed or not converged, {top.FallbackSteps} fallbacks, "
                + $"mean error {top.Controlled.MeanAbsErrorKw:0.00} kW of at most {mostKw:0.00}"
        );
    }

    // A fallback has ended its day with an exception. Setpoints may differ, but must keep plan and limits as well.
    private static Comparison Compare(string work, List<Pair<SetpointDay>> days)
    {
        var outcomes = Transposed(days)
            .Select(own => own.SelectMany(day => day.Answers).ToList())
            .Select(answers =>
                (
                    ErrorKw: Math.Sqrt(
                        answers
                            .Select(answer => answer.Networks[0])
                            .Average(top => Math.Pow(top.ExpectedConnectionKw - top.PlanKw, 2))
                    ),
                    Violations: answers.Sum(answer => answer.Violations.Length)
                )
            );
        return new(
            work,
            Transposed(days).Select(own => Measure.Median([.. own.SelectMany(day => day.Seconds)])),
            outcomes.Select(own => new Finding(
                own.ErrorKw <= outcomes.Release.ErrorKw + Reference.ToleranceKw
                    && own.Violations <= outcomes.Release.Violations,
                $"RMS error {own.ErrorKw:0.00} kW, {own.Violations} violations"
            ))
        );
    }

    private static Pair<List<T>> Transposed<T>(List<Pair<T>> pairs) =>
        new(pairs.ConvertAll(pair => pair.Release), pairs.ConvertAll(pair => pair.Present));

    private Comparison Compare(string work, string name, List<Pair<Timed<DispatchResult>>> runs)
    {
        var reference = Reference.Find(sizes, name) ?? Reference.Of(runs[0].Release.Read());
        return new(
            work,
            Transposed(runs).Select(own => Measure.Median(own.ConvertAll(run => run.Seconds))),
            Transposed(runs).Select(own => reference.Judge(own.ConvertAll(run => run.Read())))
        );
    }

    private async Task<Comparison[]> WithServersAsync(
        PlanningInputs inputs,
        Func<Pair<TimedServer>, Task<Comparison[]>> work
    )
    {
        using TimedServer release = new(assemblies.Release),
            present = new(assemblies.Present);
        foreach (var server in new[] { release, present })
        {
            await server.StartAsync();
            await server.Client.StoreAsync(inputs);
        }

        return await work(new(release, present));
    }

    /// <summary>The first dispatch on a new database and on one with the case, and the time since each start.</summary>
    private sealed record ColdStarts(
        Timed<DispatchResult> Empty,
        double EmptyInAll,
        Timed<DispatchResult> Stored,
        double StoredInAll
    );
}
