using Dispatch.Contracts;
using Dispatch.Planning.Programs;

namespace Dispatch.Planning.Admm;

/// <summary>
/// The price of the limits on all sides, as the centralized method has it: the highest that any network needs, and
/// raised if that makes every limit hold.
/// </summary>
internal sealed class CommonPrice
{
    // Prices overshoot on their way up, so a limit that gives way once may still hold.
    private const int GivingWayToFail = 3;

    // While the residual falls below this share of the one before, the prices are still on their way.
    private const double StillFalling = 0.75;

    // In tolerances. The last digits of an agreement at the usual price would be lost if it is raised.
    private const double NearlyAgreed = 50;

    // In tolerances. Where all limits hold, the costs still move the values by about this much in each iteration.
    private const double AgreedInTrial = 10;

    private readonly double usual;
    private bool mayRaise;

    /// <param name="replies">To "linearize".</param>
    public CommonPrice(double own, IParticipant[] participants, RoundReply[] replies)
    {
        var asked = replies.Select(reply => reply.LimitPrice).Where(price => price > own);
        usual = Math.Max(own, Math.Min(asked.Max() ?? own, LimitPrices.Highest));
        Terms = new(usual);

        // Raised on some sides only, a voltage there would outrank a cable on the others.
        mayRaise = participants.All(Participants.SpeaksVersion2);
    }

    public LimitTerms Terms { get; private set; }

    /// <summary>Tries the raised price, once, if the sides nearly agree and a limit gives way.</summary>
    public void RaiseIfLimitsHold(Iteration iteration, Negotiation negotiation)
    {
        if (!IsTrialDue(negotiation) || !iteration.ResidualsAreWithin(NearlyAgreed))
        {
            return;
        }

        // The trial asks only whether the limits can hold, which penalties as large as its prices show soonest.
        var (trial, raised) = (iteration.Fork(), LimitPrices.RaisedFactor * usual);
        trial.ScalePenalties(LimitPrices.RaisedFactor);
        if (KeepsAllLimits(trial, new(raised, IsTrial: true), negotiation))
        {
            (Terms, mayRaise) = (new(raised), false);
            iteration.Forget();
        }
        else
        {
            // A trial that was cut short is still due, so the coordination does not count as converged.
            mayRaise = negotiation.IterationsLeft == 1;
        }
    }

    /// <summary>Whether an agreement must wait for the trial of the raised price.</summary>
    public bool IsTrialDue(Negotiation negotiation) => mayRaise && negotiation.GivesWay;

    /// <summary>Once the sides agree: gives the raised price up if a limit gives way even so.</summary>
    /// <returns>Whether it did.</returns>
    public bool LowerIfLimitsGiveWay(Negotiation negotiation)
    {
        var lowers = Terms.Price > usual && negotiation.GivesWay;
        Terms = lowers ? new(usual) : Terms;
        return lowers;
    }

    // It leaves an iteration over, so that a coordination always ends on one that has set the schedules.
    private static bool KeepsAllLimits(Iteration trial, LimitTerms terms, Negotiation negotiation)
    {
        var (givingWay, residualKw) = (0, 0.0);
        while (givingWay < GivingWayToFail && negotiation.IterationsLeft > 1)
        {
            negotiation.Advance(trial, terms);
            var (holds, agrees) = (
                !negotiation.GivesWay && negotiation.IsSolved,
                trial.ResidualsAreWithin(AgreedInTrial)
            );
            if (holds && agrees)
            {
                return true;
            }

            var isOnItsWay = !agrees && negotiation.History[^1].PrimalResidualKw < StillFalling * residualKw;
            givingWay = holds ? 0 : givingWay + (isOnItsWay ? 0 : 1);
            residualKw = negotiation.History[^1].PrimalResidualKw;
        }

        return false;
    }
}
