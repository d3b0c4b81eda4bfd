using Dispatch.Contracts;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Results;

namespace Dispatch.Planning.Backtesting;

/// <summary>Measures how a plan was kept, and sums days up.</summary>
internal sealed record Figures(double StepHours, double ToleranceKw)
{
    /// <summary>Of what really happened, which is one scenario.</summary>
    public TrackingFigures Of(double[] planKw, RealRun run)
    {
        var settled = run.Result.Scenarios[0] with { ConnectionKw = run.ImportKw };
        return Of(planKw, run.Result with { Scenarios = [settled] }, [1], run.Violations);
    }

    /// <summary>The expectation over the scenarios of an outcome; the largest error is that of any.</summary>
    public TrackingFigures Of(double[] planKw, NetworkResult outcome, double[] probabilities, double violations)
    {
        double Expected(Func<ScenarioResult, double> figure) =>
            outcome.Scenarios.Zip(probabilities, (scenario, probability) => probability * figure(scenario)).Sum();
        IEnumerable<double> Errors(ScenarioResult scenario) =>
            scenario.ConnectionKw.Zip(planKw, (kw, planned) => Math.Abs(kw - planned));
        var error = Expected(scenario => Errors(scenario).Sum());
        return new()
        {
            MaxAbsErrorKw = outcome.Scenarios.SelectMany(Errors).Max(),
            MeanAbsErrorKw = error / planKw.Length,
            NsadPercent = NetworkReport.Nsad(error, planKw.Sum(Math.Abs), planKw.Length),
            PlannedKwh = planKw.Sum(Math.Abs) * StepHours,
            ImbalanceKwh = error * StepHours,
            RevisedKwh = 0,
            WithinTolerancePercent =
                100 * Expected(scenario => Errors(scenario).Count(kw => kw <= ToleranceKw)) / planKw.Length,
            Violations = violations,
            BatteryThroughputKwh =
                Expected(scenario => scenario.Batteries.Values.Sum(battery => battery.ActiveKw.Average(Math.Abs)))
                * planKw.Length
                * StepHours,
            CurtailedKwh = outcome.CurtailedKwh ?? 0,
        };
    }

    /// <summary>Adds the sum of some bills, if there are any.</summary>
    public static TrackingFigures Billed(TrackingFigures figures, IReadOnlyList<Bill> bills)
    {
        var sum = new Bill
        {
            Energy = bills.Sum(bill => bill.Energy),
            Imbalance = bills.Sum(bill => bill.Imbalance),
            Wear = bills.Sum(bill => bill.Wear),
            Curtailment = bills.Sum(bill => bill.Curtailment),
            Peak = bills.Sum(bill => bill.Peak),
        };
        return bills.Count == 0 ? figures : figures with { Cost = Billing.Total(sum), CostParts = sum };
    }

    public BacktestRow Total(IReadOnlyList<BacktestRow> days)
    {
        var steps = days.Sum(day => day.Steps);
        double PlannedKwhOf(Func<BacktestRow, TrackingFigures> of) =>
            days.Sum(day => of(day).PlannedKwh ?? day.PlannedKwh);
        TrackingFigures Sum(Func<BacktestRow, TrackingFigures> of) =>
            new()
            {
                MaxAbsErrorKw = days.Max(day => of(day).MaxAbsErrorKw),
                MeanAbsErrorKw = days.Sum(day => of(day).MeanAbsErrorKw * day.Steps) / steps,
                NsadPercent = NetworkReport.Nsad(
                    days.Sum(day => of(day).ImbalanceKwh) / StepHours,
                    PlannedKwhOf(of) / StepHours,
                    steps
                ),
                PlannedKwh = PlannedKwhOf(of),
                ImbalanceKwh = days.Sum(day => of(day).ImbalanceKwh),
                RevisedKwh = days.Sum(day => of(day).RevisedKwh),
                WithinTolerancePercent = days.Sum(day => of(day).WithinTolerancePercent * day.Steps) / steps,
                Violations = days.Sum(day => of(day).Violations),
                BatteryThroughputKwh = days.Sum(day => of(day).BatteryThroughputKwh),
                CurtailedKwh = days.Sum(day => of(day).CurtailedKwh),
            };
        TrackingFigures SumWithBills(Func<BacktestRow, TrackingFigures> of) =>
            Billed(Sum(of), [.. days.Select(day => of(day).CostParts).OfType<Bill>()]);
        return days[0] with
        {
            Date = null,
            Steps = steps,
            PlannedKwh = days.Sum(day => day.PlannedKwh),
            FallbackSteps = days.Sum(day => day.FallbackSteps),
            DoubtedSteps = days.Sum(day => day.DoubtedSteps),
            Converged = days.All(day => day.Converged != false),
            FailedDays = days.Sum(day => day.FailedDays),
            Failure = null,
            Controlled = SumWithBills(day => day.Controlled),
            Idle = SumWithBills(day => day.Idle),
            Predicted = SumWithBills(day => day.Predicted),

            // Days that an older version has replayed have none.
            WithoutBatteries = days.All(day => day.WithoutBatteries is not null)
                ? SumWithBills(day => day.WithoutBatteries!)
                : null,
        };
    }
}
