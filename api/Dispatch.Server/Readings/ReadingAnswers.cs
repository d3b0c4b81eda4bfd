using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Planning.Metering;
using Dispatch.Planning.Tracking;
using Dispatch.Series;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Metering;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Readings;

/// <summary>What a reading is answered with, and what can be learned from it.</summary>
/// <param name="Day">Not tracked, and perhaps not stored yet.</param>
internal sealed record ReadingAnswer(Setpoints Setpoints, Observation Observation, DayRow Day);

/// <summary>
/// Finds a reading's setpoints under the plan in force at its time. It does not store the reading. It cannot be
/// cancelled, since a reading whose caller has left is still worth keeping.
/// </summary>
internal sealed class ReadingAnswers(
    DispatchDb db,
    SetpointUseCases setpoints,
    CalledDispatches dispatches,
    HeavyWork heavy,
    Limits limits
)
{
    public async Task<ReadingAnswer> AnswerAsync(string top, SetpointRequest request, bool isLate, Caller caller)
    {
        var day = await db.FindDayAtAsync(top, request.Time);
        if (day?.ReadPromise() is not { } promise)
        {
            return await WithoutPlanAsync(top, request, day, caller);
        }

        var step = day.Steps.IndexAt(request.Time);
        var id = promise.PlanAt(step).Dispatch;
        var (job, planned) = await dispatches.FindAsync(id, caller);
        var change = new NetworkChange(planned, await db.ReadChangedAsync(planned.Inputs.Networks));
        var earlier = await db.ReadingsOf(top, day.Steps.StartOf(step - 1), request.Time.AddTicks(-1)).HeldAsync();
        var (dispatched, before) = (change.Day, earlier.Samples is [.., var last] ? last : null);
        var fits = Fits(request, dispatched.Inputs);
        var whole = fits || Fits(request, planned.Inputs) ? change.Whole : await RequireFitAsync(top, request, caller);
        var fitted = fits ? request : ReadingFit.To(dispatched.Inputs, request);
        var occasion = new OfferRequest { Time = request.Time, InForce = promise.Plans[^1].Dispatch == id };
        using var call = await setpoints.BeginAsync(job, dispatched, occasion, isLate, default);
        try
        {
            var observation = await call.WithOffersOrWithoutAsync(
                () =>
                    UrgentlyAsync(() =>
                        Observation.Of(call.Day, fitted, before, estimates: fits && whole is null, default)
                    ),
                hasFailed: _ => false
            );
            var (running, assumed) = OrderedCurtailment.AssumeIn(fitted, dispatched.Inputs, before);
            var stepEnergyKwh = StepEnergy.Of(fitted, dispatched, earlier);
            var answer = await setpoints.DecideAsync(call, running, stepEnergyKwh, default) with { Dispatch = id };
            if (whole is not null)
            {
                var (_, asTheyAre) = await UrgentlyAsync(() =>
                    new UnplannedReading(whole, ReadingFit.To(whole, request), day.Steps).Answer(before, default)
                );
                asTheyAre.Values.ToList().ForEach(value => observation.Values.TryAdd(value.Key, value.Value));
            }

            observation.Warnings.AddRange([.. change.Warnings, .. assumed]);
            if (!fits && change.Warnings.Count == 0)
            {
                observation.Warnings.Add(
                    "The networks have changed, and setpoints leave out what they no longer have."
                );
            }

            return new(answer, observation, day);
        }
        catch (DispatchException exception) when (exception.Code == ProblemCodes.PowerFlowDiverged)
        {
            var (answer, observation) = new UnplannedReading(dispatched.Inputs, fitted, day.Steps).Disbelieve(
                exception.Message
            );
            NetworkSetpoints[] networks =
            [
                .. answer.Networks.Select(one => one with { PlanKw = dispatched.PlanKwOf(one.Network)[step] }),
            ];
            return new(answer with { Dispatch = id, Networks = networks }, observation, day);
        }
    }

    private static bool Fits(SetpointRequest request, PlanningInputs inputs) =>
        ReadingFit.FaultsOf(request, inputs, needsStates: true).Count == 0;

    private Task<T> UrgentlyAsync<T>(Func<T> work) => heavy.RunUrgentAsync(work, CancellationToken.None);

    // A reading that fits neither state of the dispatch's networks must fit the tree as it is now.
    private async Task<PlanningInputs> RequireFitAsync(string top, SetpointRequest request, Caller caller)
    {
        var present = new PlanningInputs(top, await db.ReadTreeAsync(top, caller, limits), []);
        ReadingFit.FaultsOf(request, present, needsStates: true).ThrowIfAny(ProblemCodes.InvalidRequest);
        return present;
    }

    private async Task<ReadingAnswer> WithoutPlanAsync(string top, SetpointRequest request, DayRow? day, Caller caller)
    {
        var inputs = new PlanningInputs(top, await db.ReadTopTreeAsync(top, caller, limits), []);
        ReadingFit.FaultsOf(request, inputs, needsStates: false).ThrowIfAny(ProblemCodes.InvalidRequest);
        ReadingFit.ImpossibleChargesIn(request).ThrowIfAny(ProblemCodes.InvalidRequest);
        var scenarios = (await db.Routines.FindAsync(top))?.Read().Scenarios ?? new();
        day ??= DayRow.Of(top, inputs.DayAt(request.Time), inputs.Networks[top].Zone, scenarios.MinutesPerStep);
        var before = await db.ReadingsOf(top, request.Time.AddMinutes(-day.StepMinutes), request.Time.AddTicks(-1))
            .LatestAsync();
        var reading = new UnplannedReading(
            inputs,
            request,
            day.Steps with
            {
                Start = LocalDay.InZone(day.Start, day.Zone),
            }
        );
        var (answer, observation) = await UrgentlyAsync(() =>
        {
            try
            {
                return reading.Answer(before, default);
            }
            catch (DispatchException exception) when (exception.Code == ProblemCodes.PowerFlowDiverged)
            {
                return reading.Disbelieve(exception.Message);
            }
        });
        var isCurtailed = answer.Networks.Any(network => network.CurtailedKw?.Values.Any(kw => kw > 0) == true);
        var orders = isCurtailed ? "batteries rest, and generators are curtailed for a limit" : "all devices rest";
        string[] warnings = [.. answer.Warnings, $"No plan is in force for {day.Date:O}, so {orders}."];
        return new(answer with { Warnings = warnings }, observation, day);
    }
}
