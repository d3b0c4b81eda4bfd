using Dispatch.Planning.Model;

namespace Dispatch.Planning.Pricing;

/// <summary>The plan that costs least in surcharges, for given flows.</summary>
internal static class BestPlan
{
    private const double ProbabilityTolerance = 1e-9;

    /// <summary>
    /// In each step the quantile short / (short + long) of the scenarios. Where a whole range costs the same, it is the
    /// point of that range which is nearest to their mean.
    /// </summary>
    public static double[] Of(ByPoint<double> kw, Horizon horizon, double[] shortPerMwh, double[] longPerMwh)
    {
        var plan = horizon.Mean(point => kw[point]);
        for (var step = 0; step < horizon.Steps; step++)
        {
            var both = shortPerMwh[step] + longPerMwh[step];
            if (both > 0)
            {
                List<(double Kw, double Probability)> rising =
                [
                    .. horizon
                        .PointsAt(step)
                        .Select(point => (kw[point], horizon.Probabilities[point.Scenario]))
                        .Order(),
                ];
                var lowest = Reach(rising, shortPerMwh[step] / both) ?? double.NegativeInfinity;
                var highest = Reach(Enumerable.Reverse(rising), longPerMwh[step] / both) ?? double.PositiveInfinity;
                plan[step] = Math.Min(Math.Max(plan[step], lowest), highest);
            }
        }

        return plan;
    }

    // The flow at which the probabilities so far reach a share. A share of nothing sets no bound.
    private static double? Reach(IEnumerable<(double Kw, double Probability)> flows, double share)
    {
        var sum = 0.0;
        foreach (var (kw, probability) in share > ProbabilityTolerance ? flows : [])
        {
            sum += probability;
            if (sum >= share - ProbabilityTolerance)
            {
                return kw;
            }
        }

        return null;
    }
}
