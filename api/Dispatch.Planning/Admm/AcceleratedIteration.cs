using Dispatch.Contracts;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Admm;

/// <summary>
/// ADMM in the form whose whole state is the target t: x = participants(t), z = aggregator(2x - t), t += z - x. That is
/// a fixed-point iteration, and so <see cref="Anderson"/> can speed it up.
/// </summary>
internal sealed class AcceleratedIteration : Iteration
{
    private const int ReviewEvery = 5;
    private const int StiffnessStep = 3;
    private const int MaxStiffness = 12;

    private readonly Anderson anderson = new();
    private readonly PricedPenalties? priced;
    private readonly double firstRho;
    private Penalty[] penalties;
    private double[][] targets;
    private double[][] residual;
    private double[][] reviewedAnswers;
    private double[][] reviewedCopies;
    private int count;

    /// <param name="priced">Null under tracking.</param>
    public AcceleratedIteration(
        Horizon horizon,
        AdmmOptions options,
        PlanningRun run,
        double[][] idle,
        PricedPenalties? priced
    )
        : base(horizon, options, run, idle)
    {
        // Each penalty is near the curvature that it meets: tracking for the deviations, battery effort for their mean.
        var rho = options.Rho ?? Math.Clamp(5 * run.DownstreamWeight, 0.02, 10);
        var rhoMean = Math.Min(3 * Effort, rho);
        (this.priced, firstRho) = (priced, rho);
        penalties = [.. idle.Select((_, index) => priced?.First(index) ?? new(horizon, rho, rhoMean, null))];
        targets = residual = reviewedAnswers = reviewedCopies = idle;
    }

    protected override bool ResidualsAreSmall => Largest(residual) <= ToleranceKw;

    protected override double RemainingDistanceFactor => 1;

    public override AdmmIteration Advance(Side participants, Side aggregator)
    {
        var (before, rho) = (Copies, penalties.Max(penalty => (double?)penalty.Rho) ?? firstRho);
        Answers = participants(penalties, targets);
        Copies = aggregator(penalties, Combine(2, Answers, -1, targets));
        residual = Combine(1, Copies, -1, Answers);
        var next = Combine(1, targets, 1, residual);
        if (++count % ReviewEvery == 0 && Stiffen(next) is { } stiffened)
        {
            targets = stiffened;
            anderson.Clear();
        }
        else
        {
            var weighed = penalties.Zip(residual, (penalty, distance) => penalty.Weigh(distance));
            targets = anderson.Extrapolate(next, [.. weighed.SelectMany(entries => entries)]);
        }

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
        anderson.Clear();
    }

    /// <summary>
    /// Reviews the penalties. If any has changed, returns targets that pull as the next ones would have.
    /// </summary>
    private double[][]? Stiffen(double[][] next)
    {
        var changed = false;
        var (stiffer, rescaled) = (new Penalty[penalties.Length], new double[penalties.Length][]);
        foreach (var (index, penalty) in penalties.Index())
        {
            var before = penalty.Stiffness ?? new int[next[index].Length];
            int[] stiffness = [.. before.Select((level, entry) => Reviewed(level, index, entry))];
            var suited = priced?.Reviewed(penalty, index, Answers[index], count) ?? penalty;
            changed |= suited.Rho != penalty.Rho || !stiffness.SequenceEqual(before);
            stiffer[index] = suited with { Stiffness = stiffness.Any(level => level > 0) ? stiffness : null };
            var distance = penalty.Rescale(Combine(1, next[index], -1, Copies[index]), stiffer[index]);
            rescaled[index] = Combine(1, Copies[index], 1, distance);
        }

        (reviewedAnswers, reviewedCopies, penalties) = (Answers, Copies, stiffer);
        return changed ? rescaled : null;
    }

    // Where limits on both sides hold a value fast, its price must climb far, by only rho times the residual in each
    // iteration. Such an entry shows itself by a residual that stays while the value does not move, and gets a larger
    // penalty. It loses that again once it moves far more than its residual explains.
    private int Reviewed(int stiffness, int participant, int entry)
    {
        var (answer, copy) = (reviewedAnswers[participant][entry], reviewedCopies[participant][entry]);
        var (now, then) = (residual[participant][entry], copy - answer);
        var moved = Math.Max(
            Math.Abs(Copies[participant][entry] - copy),
            Math.Abs(Answers[participant][entry] - answer)
        );
        var isStuck = Math.Abs(now) > ToleranceKw / 2 && now * then > 0 && moved < Math.Abs(now) / 2;
        var isFree = moved > ToleranceKw && moved > 10 * ReviewEvery * Math.Abs(now);
        return isStuck && stiffness < MaxStiffness ? stiffness + StiffnessStep
            : isFree ? Math.Max(0, stiffness - StiffnessStep)
            : stiffness;
    }
}
