using Dispatch.Contracts;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Coordinations;

/// <summary>A request for an offer needs only its time, which is held against the plan.</summary>
internal sealed class OfferRules : Rules<OfferRequest>;

/// <summary>What a request for help must hold, as far as that shows without its offer.</summary>
internal sealed class HelpRequestRules : Rules<HelpRequest>
{
    public HelpRequestRules() =>
        Within(request => request.ConnectionKw, -Rules.LargestKw, Rules.LargestKw)
            .Within(request => request.ConnectionKvar, -Rules.LargestKw, Rules.LargestKw);
}

/// <summary>What a revised plan must hold, as far as that shows without its coordination.</summary>
internal sealed class AgreedPlanRules : Rules<AgreedPlan>
{
    public AgreedPlanRules() =>
        Within(plan => plan.LeadMinutes, 0, Rules.MinutesPerDay)
            .Within(plan => plan.WindowMinutes, 1, 2 * Rules.MinutesPerDay)
            .Finds(plan => Rules.Range("planKw", plan.PlanKw, -Rules.LargestKw, Rules.LargestKw));
}
