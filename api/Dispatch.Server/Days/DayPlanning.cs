using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Planning.Metering;
using Dispatch.Series;
using Dispatch.Server.Alerts;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Jobs;
using Dispatch.Server.Metering;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Days;

/// <summary>Puts a dispatch in force for its day, within a change in progress.</summary>
internal sealed class DayPlanning(DispatchDb db, NetworkAlerts alerts)
{
    public const string AllPassed = "All steps of the day have passed and keep their plan, so nothing has changed.";

    /// <summary>Limits come before convergence.</summary>
    public static int FitnessOf(string? verdict, bool? converged) =>
        (verdict == Verdicts.WithinLimits ? 2 : 0) + (converged == true ? 1 : 0);

    /// <summary>Such as "violates limits", or null for a sound plan.</summary>
    public static string? FlawOf(string? verdict, bool? converged) =>
        (verdict == Verdicts.WithinLimits, converged == true) switch
        {
            (true, true) => null,
            (true, false) => "has not converged",
            (false, true) => "violates limits",
            (false, false) => "violates limits and has not converged",
        };

    /// <param name="job">It has succeeded, and has a day.</param>
    /// <param name="routine">The one that made it, or null if it is put in force by hand.</param>
    /// <exception cref="DispatchException">It does not fit the day. Nothing has been changed then.</exception>
    /// <returns>False if all steps have passed, so that nothing has changed.</returns>
    public async Task<bool> PutInForceAsync(JobRow job, RoutinePrices? routine)
    {
        var inputs = Stored.Unpack<PlanningInputs>(await db.ReadDocumentAsync(job, DocumentRow.Inputs));
        var plans = Stored.Unpack<Plan[]>(await db.ReadDocumentAsync(job, DocumentRow.Plans));
        var stored = await db
            .Days.Include(day => day.Dispatches)
            .AsSplitQuery()
            .FirstOrDefaultAsync(day => day.NetworkId == job.Network && day.Date == job.Day);
        var fresh = DayRow.Of(job.Network, job.Day!.Value, inputs.Networks[inputs.Top].Zone, plans[0].StepMinutes);
        var day = stored ?? fresh;
        var former = day.ReadPromise();
        if (former?.Plans[^1].Dispatch == job.Id)
        {
            return true;
        }

        var plan = new DayPlan
        {
            Dispatch = job.Id,
            FirstStep = former is null ? 0 : await StepsPassedAsync(day, former, isByHand: routine is null),
            Since = alerts.Now,
            ByHand = routine is null,
            RevisedKwh = 0,
            Verdict = job.Verdict!,
            Converged = job.Converged == true,
        };
        var isWhole = former?.IsReplacedBy(plan) != false;
        RequireFit(plans[0], isWhole ? fresh : day, plan.FirstStep);
        if (plan.FirstStep == day.Steps.Count)
        {
            return false;
        }

        if (stored is null)
        {
            db.Days.Add(day);
        }

        await (isWhole ? DayMeans.RefitAsync(db, day, fresh) : Task.CompletedTask);
        var promise = await PromiseAsync(
            job,
            plan,
            plans,
            (former ?? new() { Top = job.Network, StepMinutes = 0 }) with
            {
                StepMinutes = day.StepMinutes,
            }
        );
        day.Write(
            promise with
            {
                Networks = [.. (isWhole ? [] : promise.Networks).Union(inputs.Networks.Keys)],
                Pricing =
                    plan.FirstStep == 0 ? PricingOf(inputs, routine) : promise.Pricing ?? PricingOf(inputs, routine),
            }
        );
        day.Dispatches.RemoveAll(one => isWhole && one.JobNumber != job.Number);
        if (!day.Dispatches.Exists(one => one.JobNumber == job.Number))
        {
            day.Dispatches.Add(
                new()
                {
                    NetworkId = day.NetworkId,
                    Date = day.Date,
                    JobNumber = job.Number,
                }
            );
        }

        await TellAsync(day, plan, inputs.ScenarioSets.GetValueOrDefault(inputs.Top)?.Warnings ?? []);
        return true;
    }

    private static void RequireFit(Plan top, DayRow day, int firstStep)
    {
        var (start, end) = (top.Items[0].Start, top.Items[^1].Start.AddMinutes(top.StepMinutes));
        var cause =
            (start, end) != (day.Start, day.End)
                ? $"its plan runs from {Wording.Minute(start)} until {Wording.Minute(end)}, "
                    + $"which is not all of {day.Date:O} in {day.Zone}"
            : top.StepMinutes != day.StepMinutes
                ? $"its steps have {top.StepMinutes} minutes, and {day.Date:O} "
                    + $"has {(firstStep > 0 ? "begun" : "been revised")} in steps of {day.StepMinutes}"
            : null;
        if (cause is not null)
        {
            throw new DispatchException(
                ProblemCodes.InconsistentInputs,
                $"The dispatch does not fit the day: {cause}."
            );
        }
    }

    private static DayPricing? PricingOf(PlanningInputs inputs, RoutinePrices? routine)
    {
        var wear =
            from network in inputs.Networks
            from battery in network.Value.Batteries ?? []
            select (new Channel(network.Key, Quantity.ThroughputKw, battery.Id).Key, battery.WearPerMwh ?? 0);
        var curtailment =
            from network in inputs.Networks
            from generator in network.Value.Generators ?? []
            select (new Channel(network.Key, Quantity.CurtailedKw, generator.Id).Key, generator.CurtailmentPerMwh ?? 0);
        var perMwh = wear.Concat(curtailment).Where(price => price.Item2 > 0).ToDictionary();

        // The routine plans with the peak that it expects. The bill takes the measured one instead.
        return inputs.Prices is not { } prices ? null
            : routine is null ? new(prices, null, perMwh)
            : new(prices with { PeakSoFarKw = routine.Options?.PeakSoFarKw }, routine.Options, perMwh);
    }

    // A day that was first planned after its end is a rehearsal. A run for it is as of its planAt, and not of now.
    private async Task<int> StepsPassedAsync(DayRow day, DayPromise former, bool isByHand)
    {
        var isRehearsal = !isByHand && former.Plans[0].Since >= day.End;
        var byClock = isRehearsal ? 0 : day.Steps.IndexAt(alerts.Now.AddTicks(-1)) + 1;
        var byReadings = await db.FindReadUntilAsync(day, alerts.Now) is { } time ? day.Steps.IndexAt(time) + 1 : 0;
        return Math.Clamp(Math.Max(byClock, byReadings), 0, day.Steps.Count);
    }

    // A dispatch may have been revised before it comes into force.
    private async Task<DayPromise> PromiseAsync(JobRow job, DayPlan plan, Plan[] plans, DayPromise former)
    {
        var planKw = plans.ToDictionary(one => one.Network, one => Array.ConvertAll(one.Items, step => step.PlanKw));
        var revisions = (await db.RevisionsOf(job).OrderBy(row => row.Number).ToListAsync()).ConvertAll(row =>
            row.Read()
        );
        if (former.IsReplacedBy(plan))
        {
            return revisions.Aggregate(former.With(plan, planKw), (promise, revision) =>
                promise.With(revision, plan.Since)
            );
        }

        Array.ForEach(revisions.LastOrDefault()?.Networks ?? [], network => planKw[network.Network] = network.PlanKw);
        return former.With(plan, planKw);
    }

    private async Task TellAsync(DayRow day, DayPlan plan, string[] warnings)
    {
        var from =
            plan.FirstStep == 0
                ? ""
                : $" from {Wording.Minute(LocalDay.InZone(day.Steps.StartOf(plan.FirstStep), day.Zone))}";
        var caution = FlawOf(plan.Verdict, plan.Converged) is { } flaw
            ? $" It {flaw}, and is in force {(plan.ByHand ? "by hand" : "for want of a better one")}."
            : "";
        var notice = new Notice(
            EventKinds.PlanReady,
            $"Dispatch {plan.Dispatch} is in force for {day.Date:O}{from}.{caution}"
        )
        {
            Date = day.Date,
            Dispatch = plan.Dispatch,
            Verdict = plan.Verdict,
            Converged = plan.Converged,
        };
        await alerts.TellAsync(
            warnings.Length == 0
                ? notice
                : notice with
                {
                    Message = $"{notice.Message} Its scenarios have warnings.",
                    Warnings = warnings,
                }
        );
        if (plan.Verdict == Verdicts.LimitsViolated)
        {
            await alerts.TellAsync(notice with { Kind = EventKinds.LimitsViolated });
        }

        await alerts.FindPlanAsync(day.Date, plan.Dispatch, LocalDay.DateAt(alerts.Now, day.Zone));
    }
}

/// <summary>Says that a routine has made a dispatch, and with which prices.</summary>
/// <param name="Options">With the peak that was paid for before any measured day of the month.</param>
internal sealed record RoutinePrices(PriceOptions? Options);
