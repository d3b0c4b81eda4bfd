namespace Dispatch.Planning.Model;

/// <summary>
/// What a kW of losses costs in one network at each point, in kW² per kW. That is the price which a solve finds for its
/// import, so it includes surcharges and the peak, and a participant learns it without being told.
/// </summary>
internal sealed class LossPrices(Horizon horizon)
{
    // New prices change the problem, so ADMM takes them ever more rarely, and then no more.
    private static readonly int[] DueInAdmm = [4, 8, 16, 32];

    private ByPoint<double>? current;
    private ByPoint<double>? latest;
    private int solves;

    public double At(Point point) => current?[point] ?? 0;

    /// <summary>Sets those for the first solve.</summary>
    public void Start(Func<int, double> priceOfStep) => current = horizon.ByPoint(point => priceOfStep(point.Step));

    /// <param name="found">By a solve. Null where losses are not paid for.</param>
    public void Note(ByPoint<double>? found) => (latest, solves) = (found, solves + 1);

    /// <summary>Puts the latest solve's prices in force, where they differ by more than a margin.</summary>
    public void Follow(double margin)
    {
        if (latest is { } found)
        {
            current = horizon.ByPoint(point => Math.Abs(found[point] - At(point)) > margin ? found[point] : At(point));
        }
    }

    public void FollowIfDueInAdmm()
    {
        if (DueInAdmm.Contains(solves))
        {
            Follow(margin: 0);
        }
    }

    /// <summary>The form in which a checkpoint stores them.</summary>
    public SavedLossPrices Save() => new(current?.ToArray(), solves);

    public void Restore(SavedLossPrices? saved) =>
        (current, solves) = (saved?.Current is { } prices ? new(horizon, prices) : null, saved?.Solves ?? 0);
}

/// <summary>A network's prices of losses. It is stored with a coordination in progress.</summary>
public sealed record SavedLossPrices(double[]? Current, int Solves);
