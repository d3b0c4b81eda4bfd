using Dispatch.Contracts;

namespace Dispatch.Planning.Admm;

/// <summary>ADMM in the form whose whole state is the target t: x = participants(t), z = aggregator(2x - t), t += z - x.</summary>
internal sealed class AcceleratedIteration : Iteration
{
    private const int MaxStiffness = 24;
    private static readonly int Every = int.Parse(Environment.GetEnvironmentVariable("EVERY") ?? "5", System.Globalization.CultureInfo.InvariantCulture);
    private static readonly int Up = int.Parse(Environment.GetEnvironmentVariable("UP") ?? "3", System.Globalization.CultureInfo.InvariantCulture);
    private static readonly double Ratio = double.Parse(Environment.GetEnvironmentVariable("RATIO") ?? "0.5", System.Globalization.CultureInfo.InvariantCulture);
    private readonly Anderson anderson = new();
    private readonly double rho;
    private Penalty[] penalties;
    private double[][] targets, residual, earlier;
    private int count;

    public AcceleratedIteration(Horizon horizon, AdmmOptions options, PlanningRun run, double[][] idle)
        : base(horizon, options, idle)
    {
        // Each penalty is near the curvature that it meets: tracking for the deviations, battery effort for their mean.
        rho = options.Rho ?? Math.Clamp(5 * run.DownstreamWeight, 0.02, 10);
        var rhoMean = Math.Min(3 * Math.Max(run.BatteryEffort, 1e-4), rho);
        penalties = [.. idle.Select(_ => new Penalty(horizon, rho, rhoMean, null))];
        (targets, residual, earlier) = (idle, idle, Combine(0, idle, 0, idle));
    }

    protected override bool ResidualsAreSmall => Largest(residual) <= ToleranceKw;

    protected override double Sluggishness => 1;

    public override AdmmIteration Advance(Side participants, Side aggregator)
    {
        var before = Copies;
        Answers = participants(penalties, targets);
        Copies = aggregator(penalties, Combine(2, Answers, -1, targets));
        residual = Combine(1, Copies, -1, Answers);
        var next = Combine(1, targets, 1, residual);
        if (++count % Every == 0 && Stiffen(next) is { } stiffened)
        {
            targets = stiffened;
            anderson.Clear();
        }
        else
        {
            targets = [.. anderson.Extrapolate([.. next.SelectMany(target => target)], [.. penalties.Zip(residual).SelectMany(one => one.First.Embed(one.Second))])
                .Chunk(SharedValues.Quantities * Horizon.Points)];
        }

        if (Environment.GetEnvironmentVariable("TRACE") is not null)
        {
            Console.WriteLine($"{count} max {Largest(residual):G3} norm {Norm(residual):G3} stiff {penalties.Sum(p => p.Stiffness?.Count(k => k > 0) ?? 0)} {penalties.Max(p => p.Stiffness?.Max() ?? 0)}");
        }

        return new() { PrimalResidualKw = Norm(residual), DualResidualKw = rho * Norm(Combine(1, Copies, -1, before)), Rho = rho };
    }

    public override void Forget()
    {
        base.Forget();
        anderson.Clear();
    }

    // Where limits on both sides hold a value fast, its price must climb far, by only rho times the residual in each iteration. Such
    // an entry shows itself by a residual that stays while the value does not move, and gets a larger penalty.
    private double[][]? Stiffen(double[][] next)
    {
        var changed = false;
        var (stiffer, rescaled) = (new Penalty[penalties.Length], new double[penalties.Length][]);
        foreach (var (index, penalty) in penalties.Index())
        {
            int[] stiffness = [.. penalty.Stiffness ?? new int[next[index].Length]];
            for (var entry = 0; entry < stiffness.Length; entry++)
            {
                var (now, then) = (residual[index][entry], earlier[index][entry]);
                var moved = Math.Max(Math.Abs(Copies[index][entry] - lastCopies?[index][entry] ?? 1e9), Math.Abs(Answers[index][entry] - lastAnswers?[index][entry] ?? 1e9));
                if (Math.Abs(now) > ToleranceKw / 2 && now * then > 0 && moved < Ratio * Math.Abs(now) && stiffness[entry] < MaxStiffness)
                {
                    (stiffness[entry], changed) = (stiffness[entry] + Up, true);
                }
                else if (stiffness[entry] > 0 && moved > ToleranceKw && moved > 10 * Every * Math.Abs(now))
                {
                    (stiffness[entry], changed) = (Math.Max(0, stiffness[entry] - Up), true);
                }
            }

            stiffer[index] = penalty with { Stiffness = stiffness.Any(level => level > 0) ? stiffness : null };
            rescaled[index] = Combine(1, Copies[index], 1, penalty.Rescale(Combine(1, next[index], -1, Copies[index]), stiffer[index]));
        }

        (earlier, lastCopies, lastAnswers, penalties) = (residual, Copies, Answers, stiffer);
        return changed ? rescaled : null;
    }

    private double[][]? lastCopies, lastAnswers;
}
