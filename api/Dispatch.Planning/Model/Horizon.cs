using System.Runtime.CompilerServices;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Solver;
using Dispatch.Threading;

namespace Dispatch.Planning.Model;

/// <summary>The steps and scenarios that are planned. It is stored with a coordination in progress.</summary>
public sealed record Horizon(DateTimeOffset Start, int StepMinutes, int Steps, double[] Probabilities)
{
    // A scenario without probability keeps a trace of weight, which holds its schedule within the limits and makes it
    // unique.
    private const double LeastProbability = 1e-4;

    /// <summary>
    /// On the day itself: the share of the first step that is still to come. That step is then common to all scenarios.
    /// </summary>
    public double? PresentShare { get; init; }

    /// <summary>On the day itself: how many of the plan's steps each step stands for. Without it, one each.</summary>
    internal Blocks? Blocks { get; init; }

    /// <summary>Its length in steps of the plan.</summary>
    internal int Length => Blocks?.Length ?? Steps;

    public int Scenarios => Probabilities.Length;

    /// <summary>How many points there are, and so the length of a series in the ADMM protocol.</summary>
    public int Points => Scenarios * Steps;

    public double StepHours => StepMinutes / 60.0;

    internal DateTimeOffset End => StartOf(Steps);

    public static Horizon Of(ScenarioSet set) => new(set.Start, set.StepMinutes, set.Steps, set.Probabilities());

    public DateTimeOffset StartOf(int step) => Start.AddMinutes((double)step * StepMinutes);

    public int StepAt(DateTimeOffset time) => Math.Min((int)((time - Start).TotalMinutes / StepMinutes), Steps - 1);

    /// <summary>Scenario by scenario, and each from its first step to its last.</summary>
    internal PointRange AllPoints() => new(Steps, 0, Points);

    /// <summary>One of several even runs of <see cref="AllPoints"/>, for one thread.</summary>
    internal PointRange ShareOfPoints(int share, int shares)
    {
        var (from, to) = ParallelLoop.Share(Points, share, shares);
        return new(Steps, from, to);
    }

    /// <summary>The points that have decisions of their own.</summary>
    internal PointRange DecisionPoints() => new(Steps, 0, Points) { SkipsFirstSteps = PresentShare is not null };

    /// <summary>The point whose decisions hold at this one: itself, but for the present step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Point DecidedAt(Point point) => IsPresent(point) ? Point.Present : point;

    /// <summary>One step in every scenario.</summary>
    internal IEnumerable<Point> PointsAt(int step) =>
        Enumerable.Range(0, Scenarios).Select(scenario => new Point(scenario, step));

    internal ByPoint<T> ByPoint<T>(Func<Point, T> valueAt)
    {
        var values = new ByPoint<T>(this);
        foreach (var point in AllPoints())
        {
            values[point] = valueAt(point);
        }

        return values;
    }

    /// <summary>The series that stand one after another in a vector.</summary>
    internal ByPoint<T>[] Split<T>(T[] vector) =>
        [
            .. Enumerable
                .Range(0, vector.Length / Points)
                .Select(series => new ByPoint<T>(this, vector[(series * Points)..((series + 1) * Points)])),
        ];

    /// <summary>For this folder's tables alone. The ADMM protocol and stored checkpoints have this order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int SlotOf(Point point) => (point.Scenario * Steps) + point.Step;

    internal Point PointIn(int slot) => new(slot / Steps, slot % Steps);

    internal double HoursOf(Point point) => StepHours * ShareOf(point);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Stage StageOf(Point point) => new(point.Step, IsPresent(point) ? Stage.All : point.Scenario);

    /// <summary>The point's weight in the cost: its scenario's probability over the number of steps, pi / T.</summary>
    internal double WeightOf(Point point) =>
        IsPresent(point) ? ShareOf(point) / Length : ShareOf(point) * WeightOf(point.Scenario);

    /// <summary>The weight of one whole step in a scenario.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double WeightOf(int scenario) =>
        double.MaxNative(Probabilities[scenario], LeastProbability / Scenarios) / Length;

    /// <summary>How many steps it takes to cover some minutes.</summary>
    internal int StepsFor(int minutes) => (minutes + StepMinutes - 1) / StepMinutes;

    /// <summary>The probability-weighted mean over scenarios, by step.</summary>
    internal double[] Mean(Func<Point, double> valueAt)
    {
        var mean = new double[Steps];
        for (var scenario = 0; scenario < Scenarios; scenario++)
        {
            for (var step = 0; step < Steps; step++)
            {
                mean[step] += Probabilities[scenario] * valueAt(new(scenario, step));
            }
        }

        return mean;
    }

    /// <summary>The mean in each step, of a series that has one or several values in each.</summary>
    internal double[] StepMeans(double[] values) =>
        [.. values.Chunk(values.Length / Steps).Select(step => step.Average())];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPresent(Point point) => PresentShare is not null && point.Step == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ShareOf(Point point) => IsPresent(point) ? PresentShare!.Value : Blocks?.SpanOf(point.Step) ?? 1;
}
