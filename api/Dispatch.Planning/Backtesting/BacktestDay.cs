using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Results;
using Dispatch.Planning.Revising;

namespace Dispatch.Planning.Backtesting;

/// <summary>One past day under one method: with its batteries, and without them.</summary>
internal sealed class BacktestDay
{
    private readonly DateOnly date;
    private readonly Trial trial;
    private readonly Trial baseline;
    private readonly PlanningInputs real;
    private readonly MonthPeak peak;
    private readonly Practice practice;
    private readonly Horizon day;

    /// <param name="inputs">The real ones have the measured day as their one scenario, and its real prices.</param>
    /// <param name="charge">From the day before, if there was one.</param>
    public BacktestDay(
        BacktestRequest request,
        DateOnly date,
        string method,
        (PlanningInputs Forecast, PlanningInputs Real) inputs,
        Practice practice,
        BacktestState.Charge? charge,
        CancellationToken cancellation
    )
    {
        var dispatch = new DispatchRequest
        {
            Network = request.Network,
            ScenarioSet = $"{date:O}",
            Method = method,
            InitialSoc = charge?.Expected,
        };
        (this.date, this.practice) = (date, practice with { FromDayBefore = charge?.Revisions ?? [] });
        (peak, real) = ((charge?.Peak ?? MonthPeak.Before(request)).On(date), inputs.Real.WithInitialSoc(charge?.Real));
        day = Horizon.Of(inputs.Forecast.LeadingSet()!) with { Probabilities = [1] };
        PlanningInputs Forecast(MonthPeak paid) => inputs.Forecast.WithPeakSoFar(paid.ExpectedKw);
        trial = Trial.Run(
            dispatch,
            request,
            Forecast(peak),
            real.WithPeakSoFar(peak.RealKw),
            this.practice,
            cancellation
        );
        baseline = Trial.WithoutBatteries(
            dispatch,
            request,
            Forecast(BaselinePeak),
            real.WithPeakSoFar(BaselinePeak.RealKw),
            practice,
            cancellation
        );
    }

    public string? Currency => real.Prices is { } prices ? prices.Currency ?? NetworkDefaults.Currency : null;

    /// <summary>Whether the day ran, but a run to compare it with has no power flow.</summary>
    public bool IsIdleUnsolved =>
        trial.Replay.Failure is null && (trial.Replay.Idle[0].IsUnsolved || baseline.Replay.Controlled[0].IsUnsolved);

    private MonthPeak BaselinePeak => peak.WithoutBatteries ?? peak with { RealKw = peak.IdleKw };

    // The steps that have ended when the next day is planned.
    private int StepsKnown => Math.Max(0, day.StepAt(practice.NextPlanAt));

    public IEnumerable<BacktestRow> Rows(Figures figures) =>
        trial.Plan.Networks.Select((_, index) => index == 0 ? Settled(RowOf(index, figures)) : RowOf(index, figures));

    /// <summary>What the next day starts from. Through a day that failed, the batteries have rested.</summary>
    public BacktestState.Charge ChargeAtEnd()
    {
        var (hasRun, replay) = (trial.Replay.Failure is null, trial.Replay);
        return new(
            ByBattery((network, battery) => hasRun ? RealSoc(network, battery)[^1] : battery.InitialSoc),
            ByBattery((network, battery) => hasRun ? ExpectedSoc(network, battery) : battery.InitialSoc)
        )
        {
            Peak = real.Prices is null
                ? null
                : peak.After(trial, StepsKnown) with
                {
                    WithoutBatteries = BaselinePeak.After(baseline, StepsKnown),
                },
            Revisions = replay.ForNextDay is [] ? null : replay.ForNextDay,
        };
    }

    private double[] RealSoc(int network, Battery battery) =>
        trial.Replay.Controlled[network].Result.Scenarios[0].Batteries[battery.Id].Soc;

    // From the real charge when tomorrow is planned.
    private double ExpectedSoc(int network, Battery battery)
    {
        var realSoc = RealSoc(network, battery);
        var soc = StepsKnown == 0 ? battery.InitialSoc : realSoc[(StepsKnown * realSoc.Length / day.Steps) - 1];
        var isSteered = RevisionWindow.IsLeft(practice.Revisions, practice.NextPlanAt, day);
        return MeanCharge.AtEnd(
            trial.Plan,
            trial.Plan.Networks[network],
            battery,
            isSteered ? null : (StepsKnown, soc)
        );
    }

    private Dictionary<string, Dictionary<string, double>> ByBattery(Func<int, Battery, double> socOf) =>
        trial
            .Plan.Networks.Index()
            .ToDictionary(
                network => network.Item.Network,
                network =>
                    new GridModel(real.Networks[network.Item.Network]).Batteries.ToDictionary(
                        nodes => nodes.Battery.Id,
                        nodes => socOf(network.Index, nodes.Battery)
                    )
            );

    // Only the top network has a bill. Each of its runs has a month's peak of its own.
    private BacktestRow Settled(BacktestRow top)
    {
        if (real.Prices is not { } prices)
        {
            return top;
        }

        TrackingFigures Billed(TrackingFigures figures, double[] planKw, RealRun[] runs, double peakKw) =>
            Figures.Billed(
                figures,
                [new Billing(prices with { PeakSoFarKw = peakKw }, day).Of(planKw, [.. runs.Select(run => run.Report)])]
            );
        return top with
        {
            Controlled = Billed(top.Controlled, trial.FinalPlanKw(0), trial.Replay.Controlled, peak.RealKw),
            Idle = Billed(top.Idle, trial.Plan.Networks[0].PlanKw, trial.Replay.Idle, peak.IdleKw),
            Predicted = Figures.Billed(top.Predicted, trial.Plan.Money is { } predicted ? [predicted] : []),
            WithoutBatteries = Billed(
                top.WithoutBatteries!,
                baseline.FinalPlanKw(0),
                baseline.Replay.Controlled,
                BaselinePeak.RealKw
            ),
        };
    }

    private BacktestRow RowOf(int network, Figures figures)
    {
        var (plan, replay) = trial;
        var planned = plan.Networks[network];
        var expectedViolations = plan
            .Violations.Where(violation => violation.Network == planned.Network)
            .Sum(violation => plan.Probabilities[violation.Scenario]);
        return new()
        {
            Date = date,
            Method = plan.Method,
            Network = planned.Network,
            Steps = day.Steps,
            PlannedKwh = planned.PlanKw.Sum(Math.Abs) * day.StepHours,
            FallbackSteps = replay.FallbackSteps,
            DoubtedSteps = replay.DoubtedSteps,
            Converged = plan.Converged,
            FailedDays = replay.Failure is null ? 0 : 1,
            Failure = replay.Failure,
            Controlled = figures.Of(trial.FinalPlanKw(network), replay.Controlled[network]) with
            {
                RevisedKwh = replay.Revisions.Sum(revision => revision.Networks[network].RevisedKwh),
            },
            Idle = figures.Of(planned.PlanKw, replay.Idle[network]),
            Predicted = figures.Of(planned.PlanKw, planned, plan.Probabilities, expectedViolations),
            WithoutBatteries = figures.Of(baseline.FinalPlanKw(network), baseline.Replay.Controlled[network]),
        };
    }
}
