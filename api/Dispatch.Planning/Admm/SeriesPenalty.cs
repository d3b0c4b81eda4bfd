using Dispatch.Grid;
using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Admm;

/// <summary>
/// The cost of one quantity's distance d from its target: the least (rho/2) |d - m|² + (r/2) |m|², over one m for each
/// step, with r = rho rhoMean / (rho - rhoMean). The mean of d, which only moves the plan, then costs rhoMean, and the
/// rest rho. A point with stiffness k has rho 2^k, and a step's r is multiplied likewise by its least stiffness.
/// Since m follows a stiff point, that alone holds it no more firmly than the other scenarios hold m. An anchor k does:
/// it adds (a/2) d², with a = rho (2^k - 1).
/// </summary>
internal sealed class SeriesPenalty(
    Horizon horizon,
    double rho,
    double? rhoMean,
    ByPoint<int>? stiffness,
    ByPoint<int>? anchors
)
{
    // r, or null where the mean is no cheaper than the rest, and m is therefore zero.
    private readonly double? meanWeight = rhoMean < rho ? rho * rhoMean / (rho - rhoMean) : null;

    public void AddTo(ProgramBuilder program, SharedQuantity quantity, ByPoint<double> targetKw)
    {
        var (values, scale) = quantity;
        var present = BestMeans(point => ((values[point].Constant * scale) - targetKw[point]) / GridModel.BaseKva);
        Affine[] means = meanWeight is null ? [.. present] : program.NewVariablePerStep(present);
        foreach (var (step, mean) in means.Index())
        {
            program.AddSquareCost(MeanWeightAt(step) / 2 / horizon.Steps, mean);
        }

        foreach (var point in horizon.AllPoints())
        {
            var distance = (scale / GridModel.BaseKva * values[point]) - (targetKw[point] / GridModel.BaseKva);
            program.AddSquareCost(RhoAt(point) / 2 * horizon.WeightOf(point), distance, origin: means[point.Step]);
            if (anchors is not null)
            {
                program.AddSquareCost(AnchorAt(point) / 2 * horizon.WeightOf(point), distance);
            }
        }
    }

    /// <summary>pull = rho (d - m) + a d</summary>
    public ByPoint<double> Pull(ByPoint<double> distance)
    {
        var means = BestMeans(point => distance[point]);
        return horizon.ByPoint(point =>
            (RhoAt(point) * (distance[point] - means[point.Step])) + (AnchorAt(point) * distance[point])
        );
    }

    /// <summary>
    /// d = (pull + rho m) / (rho + a), where m = sum(pi s pull) / (sum(pi s a) + r) and s = rho / (rho + a).
    /// </summary>
    public ByPoint<double> DistanceOf(ByPoint<double> pull)
    {
        double Share(Point point) => RhoAt(point) / (RhoAt(point) + AnchorAt(point));
        var pulls = horizon.Mean(point => Share(point) * pull[point]);
        var holds = horizon.Mean(point => Share(point) * AnchorAt(point));
        double MeanAt(int step) => meanWeight is null ? 0 : pulls[step] / (holds[step] + MeanWeightAt(step));
        double[] means = [.. Enumerable.Range(0, horizon.Steps).Select(MeanAt)];
        return horizon.ByPoint(point => Share(point) * ((pull[point] / RhoAt(point)) + means[point.Step]));
    }

    /// <inheritdoc cref="Penalty.Weigh"/>
    public double[] Weigh(ByPoint<double> distance)
    {
        var weighed = new List<double>((horizon.Scenarios + 1) * horizon.Steps);
        var means = BestMeans(point => distance[point]);
        foreach (var point in horizon.AllPoints())
        {
            weighed.Add((distance[point] - means[point.Step]) * Math.Sqrt(RhoAt(point) * horizon.WeightOf(point)));
            if (AnchorAt(point) > 0)
            {
                weighed.Add(distance[point] * Math.Sqrt(AnchorAt(point) * horizon.WeightOf(point)));
            }
        }

        foreach (var (step, mean) in means.Index())
        {
            weighed.Add(mean * Math.Sqrt(MeanWeightAt(step) / horizon.Steps));
        }

        return [.. weighed];
    }

    private double RhoAt(Point point) => stiffness is null ? rho : Math.ScaleB(rho, stiffness[point]);

    private double AnchorAt(Point point) => anchors is null ? 0 : Math.ScaleB(rho, anchors[point]) - rho;

    private double MeanWeightAt(int step) =>
        Math.ScaleB(meanWeight ?? 0, stiffness is null ? 0 : horizon.PointsAt(step).Min(point => stiffness[point]));

    // m = sum(pi rho d) / (sum(pi rho) + r)
    private double[] BestMeans(Func<Point, double> distanceAt)
    {
        if (meanWeight is null)
        {
            return new double[horizon.Steps];
        }

        var (pulls, rhos) = (horizon.Mean(point => RhoAt(point) * distanceAt(point)), horizon.Mean(RhoAt));
        return [.. pulls.Select((pull, step) => pull / (rhos[step] + MeanWeightAt(step)))];
    }
}
