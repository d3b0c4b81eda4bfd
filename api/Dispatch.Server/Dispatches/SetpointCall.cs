using System.Collections.ObjectModel;
using Dispatch.Contracts;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Capacity;
using Dispatch.Server.Help;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Dispatches;

/// <summary>A call for setpoints whose time is running.</summary>
/// <param name="takesPart">Whether this server is a participant, and the call counts for its help.</param>
/// <param name="requestShare">Of the time: what the solve must leave for sending requests.</param>
internal sealed class SetpointCall(
    JobRow job,
    Partner[] partners,
    bool takesPart,
    double seconds,
    double requestShare,
    TimeProvider clock,
    CancellationToken cancellation
) : IDisposable
{
    private readonly Deadline whole = Capacity.Deadline.ForCaller(seconds, clock, cancellation),
        beforeRequests = Capacity.Deadline.ForCaller((1 - requestShare) * seconds, clock, cancellation);

    public JobRow Job => job;

    public Partner[] Partners => partners;

    public bool TakesPart => takesPart;

    /// <summary>With the offers.</summary>
    public required DispatchedDay Day { get; set; }

    public CancellationToken Deadline => whole.Token;

    public CancellationToken SolveDeadline => Day.Offers.Count == 0 ? whole.Token : beforeRequests.Token;

    /// <summary>Whether offers came, and had to be left out.</summary>
    public bool HasDroppedOffers { get; private set; }

    /// <summary>
    /// Another owner's figures must not leave this one without an answer, so work that fails is tried without.
    /// </summary>
    public async Task<T> WithOffersOrWithoutAsync<T>(Func<Task<T>> work, Func<T, bool> hasFailed)
    {
        try
        {
            var outcome = await work();
            if (Day.Offers.Count == 0 || !hasFailed(outcome) || SolveDeadline.IsCancellationRequested)
            {
                return outcome;
            }
        }
        catch (DispatchException exception)
            when (exception.Code == ProblemCodes.PowerFlowDiverged && Day.Offers.Count > 0)
        {
            // If its own readings are the cause, that shows again.
        }

        (Day, HasDroppedOffers) = (Day with { Offers = ReadOnlyDictionary<string, Offer>.Empty }, true);
        return await work();
    }

    public void Dispose()
    {
        whole.Dispose();
        beforeRequests.Dispose();
    }
}
