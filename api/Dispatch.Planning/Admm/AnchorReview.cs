namespace Dispatch.Planning.Admm;

/// <summary>
/// The iteration is fastest where a value's penalty is the geometric mean of the curvatures of the two sides' costs.
/// Where limits give way, those are thousands of times rho. Each shows as a side's change of price over its change of
/// value, and the value's anchor follows them. That keeps clearing Anderson's memory, so a connection gets anchors only
/// once stiffness has failed it.
/// </summary>
internal sealed class AnchorReview(double toleranceKw) : IPenaltyReview
{
    // The first two iterations after a change show the change, and not the costs.
    private const int Every = 4;
    private const int ChangesSeen = 2;

    // Anchors can rise and fall in a cycle, and ADMM converges only under penalties that rest.
    private const int SlowerAfter = 150;

    // All in doublings. A penalty that is too firm hides that a value should move, so it aims a little low.
    private const double AimBelow = 0.5;
    private const double LeastMisfit = 1.5;
    private const int LongestRise = 4;
    private const int LongestFall = 2;
    private const int Firmest = 24;

    // Of the tolerance: a smaller change tells nothing.
    private const double NoiseShare = 0.2;

    private readonly StiffnessReview stiffness = new(toleranceKw);

    public Penalty Reviewed(Penalty penalty, Exchange[] exchanges, int iteration)
    {
        if (penalty.Anchors is null)
        {
            var stiffer = stiffness.Reviewed(penalty, exchanges, iteration);
            return stiffness.HasFailed(penalty, exchanges, iteration)
                ? penalty with
                {
                    Stiffness = null,
                    Anchors = stiffer.Stiffness,
                }
                : stiffer;
        }

        if (iteration % (Every * (1 + (iteration / SlowerAfter))) != 0)
        {
            return penalty;
        }

        var seen = exchanges[^(ChangesSeen + 1)..];
        int[] levels = [.. penalty.Anchors.Select((level, entry) => Reviewed(level, penalty.Rho, seen, entry))];
        return levels.SequenceEqual(penalty.Anchors) ? penalty : penalty with { Anchors = levels };
    }

    // The curvatures are rough, so an anchor goes half of the way, and only where that is far.
    private int Reviewed(int level, double rho, Exchange[] seen, int entry)
    {
        // log2 (curvature / penalty). Under a firm anchor, a change of value that is tiny still stands for a price.
        double Misfit(Func<Exchange, Position> side)
        {
            var price = Change(seen, exchange => side(exchange).Prices[entry]);
            var value = Change(seen, exchange => side(exchange).Values[entry]);
            var noise = NoiseShare * toleranceKw;
            return Math.Log2(((price / rho) + noise) / (Math.ScaleB(value, level) + noise));
        }

        var misfit =
            ((Misfit(exchange => exchange.Participant) + Misfit(exchange => exchange.Aggregator)) / 2) - AimBelow;
        var step = Math.Abs(misfit) < LeastMisfit ? 0 : Math.Clamp(Math.Round(misfit / 2), -LongestFall, LongestRise);
        return Math.Clamp(level + (int)step, 0, Firmest);
    }

    // The root mean square, from each exchange to the next.
    private static double Change(Exchange[] seen, Func<Exchange, double> valueIn) =>
        Math.Sqrt(seen.Zip(seen.Skip(1), (one, next) => Math.Pow(valueIn(next) - valueIn(one), 2)).Average());
}
