using System.Numerics.Tensors;
using Dispatch.Contracts;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Admm;

/// <summary>One side's answers to targets, each a vector of shared values per participant.</summary>
internal delegate double[][] Side(IReadOnlyList<Penalty> penalties, double[][] targets);

/// <summary>The loop between participants and aggregator, and the rule that ends it.</summary>
internal abstract class Iteration(Horizon horizon, double toleranceKw, PlanningRun run, double[][] idle)
{
    // Of the last two iterations.
    private double[][] plans = [];

    public double ToleranceKw => toleranceKw;

    /// <summary>x: the participants' latest answers.</summary>
    protected double[][] Answers { get; set; } = idle;

    protected Horizon Horizon => horizon;

    /// <summary>How the cost curves along the plan. Without any effort it is flat, and a little is assumed.</summary>
    protected double Effort { get; } = Math.Max(run.BatteryEffort, 1e-4);

    /// <summary>z: the aggregator's latest copies.</summary>
    protected double[][] Copies { get; set; } = idle;

    /// <summary>How much further the plans may be from the optimum than they have moved in two iterations.</summary>
    protected abstract double RemainingDistanceFactor { get; }

    /// <summary>Whether the last residuals are at most this many tolerances.</summary>
    public abstract bool ResidualsAreWithin(double tolerances);

    public abstract AdmmIteration Advance(Side participants, Side aggregator);

    /// <summary>
    /// The cost is very flat along the plan, so small residuals are not enough: every plan must have come to rest.
    /// </summary>
    public bool Settled(double[] topPlanKw)
    {
        var imports = Answers.Select(answer => answer.ActiveKw(horizon));
        double[] latest = [.. topPlanKw, .. imports.SelectMany(kw => horizon.Mean(point => kw[point]))];
        var resting =
            plans.Length == 2
            && plans.All(before => Largest([Combine(1, latest, -1, before)]) * RemainingDistanceFactor <= ToleranceKw);
        plans = [.. plans.TakeLast(1), latest];
        return resting && ResidualsAreWithin(1);
    }

    /// <summary>The problem has changed, so earlier iterations say nothing about it.</summary>
    public virtual void Forget() => plans = [];

    /// <summary>
    /// A copy that goes on from here with another problem. An iteration replaces its state and never changes it in
    /// place, so the two share nothing that either would notice.
    /// </summary>
    public Iteration Fork()
    {
        var fork = (Iteration)MemberwiseClone();
        fork.Forget();
        return fork;
    }

    /// <summary>Multiplies every penalty, and keeps the prices that have been found.</summary>
    public abstract void ScalePenalties(double factor);

    /// <summary>a first + b second</summary>
    protected static double[] Combine(double a, double[] first, double b, double[] second)
    {
        var sum = new double[first.Length];
        for (var entry = 0; entry < sum.Length; entry++)
        {
            sum[entry] = (a * first[entry]) + (b * second[entry]);
        }

        return sum;
    }

    protected static double[][] Combine(double a, double[][] first, double b, double[][] second) =>
        [.. first.Zip(second, (one, other) => Combine(a, one, b, other))];

    protected static double Largest(double[][] vectors) =>
        vectors.Select(vector => Math.Abs(TensorPrimitives.MaxMagnitude<double>(vector))).DefaultIfEmpty().Max();

    /// <summary>Weighted by pi / T, as the cost is.</summary>
    protected double Norm(double[][] vectors) => Math.Sqrt(vectors.Sum(SumOfSquares));

    private double SumOfSquares(double[] vector)
    {
        var sum = 0.0;
        foreach (var series in horizon.Split(vector))
        {
            foreach (var point in horizon.AllPoints())
            {
                sum += series[point] * series[point] * horizon.WeightOf(point);
            }
        }

        return sum;
    }
}
