using Dispatch.Contracts;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Dispatches;

/// <summary>What the options of revisions must hold, in a call for one and in a backtest.</summary>
internal sealed class RevisionOptionRules : Rules<RevisionOptions>
{
    private const int LongestDayMinutes = Rules.MinutesPerDay + 60;

    public RevisionOptionRules() =>
        Within(options => options.LeadMinutes, 0, Rules.MinutesPerDay)
            .Within(options => options.WindowMinutes, 1, LongestDayMinutes)
            .Within(options => options.Weight, 0, 1e6);
}

/// <summary>What a call for a revision must hold.</summary>
internal sealed class RevisionRules : Rules<RevisionRequest>
{
    private const int MostEarlier = 3000;

    public RevisionRules()
    {
        Include(new RevisionOptionRules());
        Finds(request => SetpointRules.FaultsOf(request.Networks))
            .Holds(
                request => request.Earlier,
                earlier => !(earlier?.Length > MostEarlier),
                $"must be at most {MostEarlier} readings"
            )
            .Finds(request =>
                from earlier in (request.Earlier ?? []).Take(MostEarlier).Index()
                from fault in SetpointRules.FaultsOf(earlier.Item.Networks)
                select fault with
                {
                    Path = $"earlier[{earlier.Index}].{fault.Path}",
                }
            );
    }
}
