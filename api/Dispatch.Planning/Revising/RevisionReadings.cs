using System.Collections.ObjectModel;
using Dispatch.Contracts;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Revising;

/// <summary>The readings of a revision that can be trusted, and what is to be said of the others.</summary>
internal sealed class RevisionReadings
{
    public RevisionReadings(DispatchedDay dispatched, RevisionRequest request)
    {
        var now = Moment.Of(request.Time, dispatched.Day);
        var (present, earlier) = (
            new SetpointRequest { Time = request.Time, Networks = request.Networks },
            request.Earlier ?? []
        );

        // Before the day no step has begun, so only the batteries' states count as present.
        if (now.IsBeforeDay)
        {
            earlier = [.. earlier, present];
            present = present with
            {
                Networks = request.Networks.ToDictionary(one => one.Key, one => StateIn(one.Value)),
            };
        }

        var screen = new ReadingScreen(dispatched, now, present);
        (Present, Doubts, Earlier) = (
            screen.Trusted,
            screen.Doubts,
            new(dispatched with { Offers = ReadOnlyDictionary<string, Offer>.Empty }, earlier, request.Time)
        );
        Warnings = Doubts.ConvertAll(doubt => doubt.Warning);
        if (Earlier.Doubts > 0)
        {
            Warnings.Add(
                $"Earlier readings of activeKw that look like a broken meter's are not used: {Earlier.Doubts}."
            );
        }

        if (now.IsBeforeDay && Earlier.IsEmpty && request.Networks.Values.Any(measured => measured.ActiveKw?.Count > 0))
        {
            Warnings.Add(
                $"No activeKw is used: before the day it counts only in the last {DispatchedDay.EarlierHours} hours, "
                    + "and for a plan of a whole day."
            );
        }

        if (now.IsBeforeDay && request.Networks.Values.Any(measured => measured.ConnectionKw is not null))
        {
            Warnings.Add("Before the planned day, connectionKw is not used. Only activeKw corrects the forecast then.");
        }
    }

    public SetpointRequest Present { get; }

    public EarlierReadings Earlier { get; }

    public List<Doubt> Doubts { get; }

    public List<string> Warnings { get; }

    private static Measurements StateIn(Measurements measured) =>
        new() { Soc = measured.Soc, Unavailable = measured.Unavailable };
}
