using Dispatch.Contracts;
using Dispatch.Planning.Model;
using Dispatch.Solver;

namespace Dispatch.Planning.Admm;

/// <summary>
/// ADMM in the form whose whole state is the target t: x = participants(t), z = aggregator(2x - t), t += z - x. That is
/// a fixed-point iteration, and so <see cref="Anderson"/> can speed it up.
/// </summary>
internal sealed class AcceleratedIteration : Iteration
{
    private readonly PricedPenalties? priced;
    private readonly IPenaltyReview[] reviews;
    private readonly double firstRho;
    private Anderson anderson = new();
    private Penalty[] penalties;
    private double[][] targets;
    private double[][] residual;

    // For each participant the latest few, oldest first.
    private Exchange[][] exchanges;
    private int count;

    /// <param name="priced">Null under tracking.</param>
    /// <param name="reviews">One for each participant.</param>
    public AcceleratedIteration(
        Horizon horizon,
        AdmmOptions options,
        double toleranceKw,
        PlanningRun run,
        double[][] idle,
        PricedPenalties? priced,
        IPenaltyReview[] reviews
    )
        : base(horizon, toleranceKw, run, idle)
    {
        // Each penalty is near the curvature that it meets: tracking for the deviations, battery effort for their mean.
        var rho = options.Rho ?? Math.Clamp(5 * run.DownstreamWeight, 0.02, 10);
        var rhoMean = Math.Min(3 * Effort, rho);
        (this.priced, this.reviews, firstRho) = (priced, reviews, rho);
        penalties = [.. idle.Select((_, index) => priced?.First(index) ?? new(horizon, rho, rhoMean, null))];
        targets = residual = idle;
        var atRest = idle.Select(values => new Position(values, new double[values.Length]));
        exchanges = [.. atRest.Select(position => new Exchange[] { new(position, position) })];
    }

    protected override double RemainingDistanceFactor => 1;

    public override bool ResidualsAreWithin(double tolerances) => Largest(residual) <= tolerances * ToleranceKw;

    public override AdmmIteration Advance(Side participants, Side aggregator)
    {
        var (before, rho) = (Copies, penalties.Max(penalty => (double?)penalty.Rho) ?? firstRho);
        Answers = participants(penalties, targets);
        var reflected = Combine(2, Answers, -1, targets);
        Copies = aggregator(penalties, reflected);
        residual = Combine(1, Copies, -1, Answers);
        Remember(reflected);
        targets = ReviewPenalties() ? [.. penalties.Select(SamePull)] : Extrapolate();
        return new()
        {
            PrimalResidualKw = Norm(residual),
            DualResidualKw = rho * Norm(Combine(1, Copies, -1, before)),
            Rho = rho,
        };
    }

    public override void Forget()
    {
        base.Forget();
        anderson = new();
    }

    public override void ScalePenalties(double factor)
    {
        penalties = [.. penalties.Select(one => one with { Rho = factor * one.Rho, RhoMean = factor * one.RhoMean })];
        (targets, anderson) = ([.. penalties.Select(SamePull)], new());
    }

    private void Remember(double[][] reflected)
    {
        Exchange Latest(int index) =>
            new(
                Position.Of(Answers[index], penalties[index], targets[index]),
                Position.Of(Copies[index], penalties[index], reflected[index])
            );
        exchanges =
        [
            .. exchanges.Select(
                (earlier, index) => earlier.Append(Latest(index)).TakeLast(IPenaltyReview.LongestMemory).ToArray()
            ),
        ];
        count++;
    }

    /// <summary>Returns whether any has changed, which makes it another fixed-point iteration.</summary>
    private bool ReviewPenalties()
    {
        Penalty Reviewed(Penalty penalty, int index)
        {
            var fitted = reviews[index].Reviewed(penalty, exchanges[index], count);
            return priced?.Reviewed(fitted, index, Answers[index], count) ?? fitted;
        }

        Penalty[] reviewed = [.. penalties.Select(Reviewed)];
        if (reviewed.SequenceEqual(penalties))
        {
            return false;
        }

        (penalties, anderson) = (reviewed, new());
        return true;
    }

    // The plain step is t = z + (t - x), and t - x stands for the participant's prices.
    private double[] SamePull(Penalty penalty, int index) =>
        Combine(1, Copies[index], 1, penalty.DistanceOf(exchanges[index][^1].Participant.Prices));

    private double[][] Extrapolate()
    {
        var weighed = penalties.Zip(residual, (penalty, distance) => penalty.Weigh(distance));
        return anderson.Extrapolate(Combine(1, targets, 1, residual), Vectors.Concatenate(weighed));
    }
}
