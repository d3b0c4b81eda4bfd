using Dispatch.Contracts;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Admm;

/// <summary>Has all sides solve, one iteration at a time, and keeps the record of that.</summary>
internal sealed class Negotiation(
    Aggregator aggregator,
    IParticipant[] participants,
    SharedValues shared,
    PlanningRun run,
    int maxIterations,
    CancellationToken cancellation
)
{
    private readonly List<AdmmIteration> history = [];
    private RoundReply[] replies = [];

    public IReadOnlyList<AdmmIteration> History => history;

    /// <summary>Each participant's connection, as it last answered.</summary>
    public IEnumerable<ConnectionSeries> Answers => replies.Select(reply => reply.Connection!);

    public int IterationsLeft => maxIterations - history.Count;

    /// <summary>Whether every side found an optimum in the last iteration.</summary>
    public bool IsSolved => aggregator.IsSolved && !replies.Any(reply => reply.SolveAgain == true);

    /// <summary>Whether a limit gave way in the last iteration, on any side that tells.</summary>
    public bool GivesWay => aggregator.GivesWay || replies.Any(reply => reply.GivesWay == true);

    private Horizon Horizon => aggregator.Area.Horizon;

    public void Advance(Iteration iteration, LimitTerms terms)
    {
        var step = iteration.Advance(
            (penalties, targets) => SolveParticipants(penalties, targets, terms),
            (penalties, targets) => aggregator.Solve(penalties, targets, shared, terms, cancellation)
        );
        history.Add(step);
        run.Report(
            new()
            {
                Message = $"Iteration {history.Count}",
                Iteration = history.Count,
                PrimalResidualKw = step.PrimalResidualKw,
                DualResidualKw = step.DualResidualKw,
            }
        );
    }

    private double[][] SolveParticipants(IReadOnlyList<Penalty> penalties, double[][] targets, LimitTerms terms)
    {
        RoundRequest RoundOf(int index)
        {
            var round = new RoundRequest
            {
                Kind = RoundKinds.Solve,
                Target = shared.ToSeries(targets[index], Horizon),
                Rho = penalties[index].Rho,
                RhoMean = penalties[index].RhoMean,
                Stiffness = penalties[index].Stiffness,
            };
            return participants[index].SpeaksVersion2()
                ? round with
                {
                    Anchors = penalties[index].Anchors,
                    LimitPrice = terms.Price,
                    LossPrices = aggregator.LossPricesAt(index, terms),
                    VoltageScaleKw = shared == SharedValues.Usual ? null : shared.KwPerVoltagePu,
                    Trial = terms.IsTrial ? true : null,
                }
                : round;
        }

        replies = participants.Ask(RoundOf, cancellation);
        return [.. replies.Select(reply => shared.ToVector(reply.Connection!))];
    }
}
