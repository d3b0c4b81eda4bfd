using System.Globalization;
using Dispatch.Contracts;

namespace Dispatch.Client;

public sealed partial class DispatchClient
{
    private const int MostScales = 20;

    /// <summary>
    /// Runs a backtest for each scale of the batteries, and sets them beside each other. Cancelling the token cancels
    /// them on the server too, and so does the failure of one.
    /// </summary>
    /// <exception cref="DispatchException">
    /// The request was refused, a backtest failed, there is no battery to scale, or no day could be replayed.
    /// </exception>
    public async Task<Sizing> SizeBatteriesAsync(
        BacktestRequest request,
        IEnumerable<double> scales,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        double[] rising = [.. scales.Distinct().Order()];
        if (rising.Length is 0 or > MostScales || !rising.All(scale => scale is 0 or (>= 1e-3 and <= 1e3)))
        {
            throw new DispatchException(
                ProblemCodes.InvalidRequest,
                [("scales", $"must be 1 to {MostScales} numbers, each 0 or from 0.001 to 1000")]
            );
        }

        var batteries = await BatteriesFromAsync(request.Network, [], cancellation).ConfigureAwait(false);
        if (batteries.Count == 0)
        {
            var cause = $"\"{request.Network}\" and those below it have no battery in service; add one of any size";
            throw new DispatchException(ProblemCodes.InconsistentInputs, [("network", cause)]);
        }

        var runs = await BacktestEachAsync(request, rising, progress, cancellation).ConfigureAwait(false);
        var skipped = runs.SelectMany(run => run.Result.Skipped)
            .Select(day => $"{day.Date:O} was skipped. {day.Reason}")
            .Distinct()
            .ToList();
        if (runs.Any(run => run.Result.Totals.Length == 0))
        {
            throw new DispatchException(ProblemCodes.InsufficientHistory, $"No day could be replayed. {skipped[0]}");
        }

        var sizes = request.Methods.SelectMany(method =>
            rising
                .Zip(runs, (scale, run) => SizeOf(scale, run, method, batteries))
                .Prepend(SizeOf(null, runs[0], method, batteries))
        );
        return new([.. sizes], [.. WarningsOf(rising, runs), .. skipped]);
    }

    // One that not all backtests have names its scales.
    private static IEnumerable<string> WarningsOf(double[] scales, Finished<BacktestResult>[] runs) =>
        from run in scales.Zip(runs)
        from warning in run.Second.Result.Warnings ?? []
        group run.First.ToString(CultureInfo.InvariantCulture) by warning into having
        select having.Count() == scales.Length ? having.Key : $"At scale {string.Join(", ", having)}: {having.Key}";

    private static BatterySize SizeOf(
        double? scale,
        Finished<BacktestResult> run,
        string method,
        List<Battery> batteries
    )
    {
        var rows = Array.FindAll(run.Result.Totals, row => row.Method == method);
        TrackingFigures FiguresOf(BacktestRow row) => scale is null ? row.WithoutBatteries! : row.Controlled;
        var (own, baseline) = (FiguresOf(rows[0]), rows[0].WithoutBatteries!);
        return new()
        {
            Scale = scale,
            Method = method,
            RatedKva = (scale ?? 0) * batteries.Sum(battery => battery.RatedKva),
            CapacityKwh = (scale ?? 0) * batteries.Sum(battery => battery.CapacityKwh),
            ImbalanceKwh = own.ImbalanceKwh,
            ImbalancePercent = baseline.ImbalanceKwh > 0 ? 100 * (own.ImbalanceKwh / baseline.ImbalanceKwh) : null,
            RevisedKwh = own.RevisedKwh ?? 0,
            CurtailedKwh = rows.Sum(row => FiguresOf(row).CurtailedKwh),
            Cost = own.Cost,
            Saving = baseline.Cost - own.Cost,
            Currency = run.Result.Currency,
            Violations = rows.Sum(row => FiguresOf(row).Violations),
            FailedDays = scale is null ? 0 : rows[0].FailedDays ?? 0,
            Backtest = run.Id,
        };
    }

    // Networks that feed each other in a ring are the backtest's to refuse.
    private async Task<List<Battery>> BatteriesFromAsync(
        string id,
        HashSet<string> seen,
        CancellationToken cancellation
    )
    {
        seen.Add(id);
        var network = await Api.GetNetworkAsync(id, cancellation).ConfigureAwait(false);
        List<Battery> batteries = [.. (network.Batteries ?? []).Where(battery => battery.InService != false)];
        foreach (var below in (network.Downstream ?? []).Select(link => link.Network).OfType<string>().Where(seen.Add))
        {
            batteries.AddRange(await BatteriesFromAsync(below, seen, cancellation).ConfigureAwait(false));
        }

        return batteries;
    }

    private async Task<Finished<BacktestResult>[]> BacktestEachAsync(
        BacktestRequest request,
        double[] scales,
        IProgress<JobProgress>? progress,
        CancellationToken cancellation
    )
    {
        using var all = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var fractions = new double[scales.Length];
        async Task<Finished<BacktestResult>> RunAsync(double scale, int index)
        {
            try
            {
                var own = new ScaleProgress(progress, scale, fractions, index);
                return await BacktestAsync(request with { BatteryScale = scale }, own, all.Token).ConfigureAwait(false);
            }
            catch
            {
                await all.CancelAsync().ConfigureAwait(false);
                throw;
            }
        }

        return await Task.WhenAll(scales.Select(RunAsync)).ConfigureAwait(false);
    }

    /// <summary>Reports one backtest's progress as that of all.</summary>
    private sealed class ScaleProgress(IProgress<JobProgress>? whole, double scale, double[] fractions, int index)
        : IProgress<JobProgress>
    {
        public void Report(JobProgress value)
        {
            fractions[index] = value.Fraction ?? 0;
            var message = string.Create(CultureInfo.InvariantCulture, $"Scale {scale}. {value.Message}");
            whole?.Report(new() { Message = message, Fraction = fractions.Average() });
        }
    }
}
