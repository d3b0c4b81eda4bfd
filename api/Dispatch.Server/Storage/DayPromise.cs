using Dispatch.Contracts;

namespace Dispatch.Server.Storage;

/// <summary>What has been promised for a day, as it is stored. Plans are by network or participant.</summary>
internal sealed record DayPromise
{
    public required string Top { get; init; }

    public required int StepMinutes { get; init; }

    /// <summary>Those on this server, for keys with a scope.</summary>
    public string[] Networks { get; init; } = [];

    public DayPlan[] Plans { get; init; } = [];

    public DayRevision[] Revisions { get; init; } = [];

    public Dictionary<string, double[]> DayAheadKw { get; init; } = [];

    public Dictionary<string, double[]> PlanKw { get; init; } = [];

    /// <summary>Of the schedule.</summary>
    public int Version { get; init; }

    /// <summary>The version in which the top network's imports last changed.</summary>
    public int ImportVersion { get; init; }

    public int ExportVersion { get; init; }

    public DateTimeOffset ChangedAt { get; init; }

    /// <summary>Of the latest dispatch or revision.</summary>
    public string? Verdict { get; init; }

    public bool? Converged { get; init; }

    public DayPricing? Pricing { get; init; }

    public DayPlan PlanAt(int step) => Plans.Last(plan => plan.FirstStep <= step);

    /// <summary>Whether it becomes the day-ahead plan. After a revision, any change is one more.</summary>
    public bool IsReplacedBy(DayPlan plan) => plan.FirstStep == 0 && Revisions.Length == 0;

    /// <summary>With a dispatch in force from its first step on.</summary>
    /// <param name="planKw">The dispatch's plans.</param>
    public DayPromise With(DayPlan plan, Dictionary<string, double[]> planKw)
    {
        if (IsReplacedBy(plan))
        {
            return Next(planKw, plan.Since) with
            {
                Plans = [plan],
                DayAheadKw = planKw,
                Verdict = plan.Verdict,
                Converged = plan.Converged,
            };
        }

        var joined = Joined(planKw, plan.FirstStep);
        return Next(joined, plan.Since) with
        {
            Plans = [.. Plans, plan with { RevisedKwh = KwhUntil(joined) }],
            Verdict = plan.Verdict,
            Converged = plan.Converged,
        };
    }

    /// <summary>With a revision of the dispatch that was put in force last.</summary>
    public DayPromise With(Revision revision, DateTimeOffset now)
    {
        var plan = Plans[^1];
        var revised = revision.Networks.ToDictionary(network => network.Network, network => network.PlanKw);
        var joined = Joined(revised, plan.FirstStep);
        var entry = new DayRevision
        {
            Dispatch = plan.Dispatch,
            Number = revision.Number,
            Time = revision.Time,
            FirstStep = revision.FirstStep,
            PlanKw = joined[Top][revision.FirstStep..(revision.FirstStep + revision.Steps)],
            RevisedKwh = KwhUntil(joined),
            Verdict = revision.Verdict,
        };

        // A revision knows nothing of a participant that it has not reached, and so clears no violation then.
        var staysViolated = plan.Verdict == Verdicts.LimitsViolated && PlanKw.Count > revised.Count;
        return Next(joined, now) with
        {
            Revisions = [.. Revisions, entry],
            Verdict = staysViolated ? plan.Verdict : revision.Verdict,
            Converged = plan.Converged && revision.Converged,
        };
    }

    private double KwhUntil(Dictionary<string, double[]> planKw) =>
        PlanKw[Top].Zip(planKw[Top], (before, after) => Math.Abs(after - before)).Sum() * StepMinutes / 60;

    private Dictionary<string, double[]> Joined(Dictionary<string, double[]> later, int firstStep)
    {
        var joined = new Dictionary<string, double[]>(PlanKw);
        foreach (var (network, kw) in later)
        {
            joined[network] = [.. PlanKw.GetValueOrDefault(network, kw)[..firstStep], .. kw[firstStep..]];
        }

        return joined;
    }

    private DayPromise Next(Dictionary<string, double[]> planKw, DateTimeOffset now)
    {
        bool Stays(Func<double, double> direction) =>
            PlanKw.TryGetValue(Top, out var former)
            && former.Select(direction).SequenceEqual(planKw[Top].Select(direction));
        return this with
        {
            PlanKw = planKw,
            Version = Version + 1,
            ImportVersion = Stays(kw => Math.Max(kw, 0)) ? ImportVersion : Version + 1,
            ExportVersion = Stays(kw => Math.Min(kw, 0)) ? ExportVersion : Version + 1,
            ChangedAt = now,
        };
    }
}

/// <summary>What a day is billed by.</summary>
/// <param name="Planned">The dispatch's prices, with the peak that was paid for before any day's readings.</param>
/// <param name="Sources">The routine's, whose series will hold the real imbalance prices.</param>
/// <param name="PerMwh">The prices of wear and curtailment, by the channel that they are paid on.</param>
internal sealed record DayPricing(Prices Planned, PriceOptions? Sources, Dictionary<string, double> PerMwh);
