namespace Dispatch.Planning.Admm;

/// <summary>
/// Where limits on both sides hold a value fast, its price must climb far, by only rho times the residual in each
/// iteration. Such a value gets a stiffer penalty, and loses that again once it moves far more than its residual
/// explains. This is all that version 1 of the protocol allows.
/// </summary>
internal sealed class StiffnessReview(double toleranceKw) : IPenaltyReview
{
    public const int Every = 5;
    private const int Step = 3;
    private const int Stiffest = 12;

    // In tolerances: a residual that is no remainder, but the excess over a limit.
    private const double FarApart = 50;

    // In rho times the tolerance, and by default a hundredth of a current limit's price. Stiffness gets that far.
    private const double HighPrice = 2e4;

    public Penalty Reviewed(Penalty penalty, Exchange[] exchanges, int iteration)
    {
        if (iteration % Every != 0)
        {
            return penalty;
        }

        var (earlier, latest) = (exchanges[^(Every + 1)], exchanges[^1]);
        var before = penalty.Stiffness ?? new int[latest.Participant.Values.Length];
        int[] levels = [.. before.Select((level, entry) => Reviewed(level, earlier, latest, entry))];
        return levels.SequenceEqual(before) ? penalty : penalty with { Stiffness = levels.Max() > 0 ? levels : null };
    }

    /// <summary>Whether a stiff value is still stuck, far from agreement or at a high price.</summary>
    public bool HasFailed(Penalty penalty, Exchange[] exchanges, int iteration)
    {
        if (iteration % Every != 0 || penalty.Stiffness is not { } levels)
        {
            return false;
        }

        var (earlier, latest) = (exchanges[^(Every + 1)], exchanges[^1]);
        bool IsFarApart(int entry) => Math.Abs(latest.Residual(entry)) > FarApart * toleranceKw;
        bool IsDear(int entry) => Math.Abs(latest.Participant.Prices[entry]) > HighPrice * penalty.Rho * toleranceKw;
        return Enumerable
            .Range(0, levels.Length)
            .Where(entry => levels[entry] > 0 && IsStuck(earlier, latest, entry))
            .Any(entry => IsFarApart(entry) || (levels[entry] == Stiffest && IsDear(entry)));
    }

    private int Reviewed(int level, Exchange earlier, Exchange latest, int entry)
    {
        var moved = latest.MovedSince(earlier, entry);
        var isFree = moved > toleranceKw && moved > 10 * Every * Math.Abs(latest.Residual(entry));
        return IsStuck(earlier, latest, entry) && level < Stiffest ? level + Step
            : isFree ? Math.Max(0, level - Step)
            : level;
    }

    // Its residual stays, while the value does not move.
    private bool IsStuck(Exchange earlier, Exchange latest, int entry)
    {
        var (now, then) = (latest.Residual(entry), earlier.Residual(entry));
        return Math.Abs(now) > toleranceKw / 2
            && now * then > 0
            && latest.MovedSince(earlier, entry) < Math.Abs(now) / 2;
    }
}
