using System.Numerics;

namespace Dispatch.Grid.Lanes;

/// <summary>
/// The iteration of <see cref="PowerFlow"/>, for one network at several operating points at once. Where it does not
/// settle, the caller turns to that class, which is surer. An instance serves one thread.
/// </summary>
/// <param name="grid">One that <see cref="Suits"/>.</param>
public sealed class LaneFlow(GridModel grid)
{
    private const int Iterations = PowerFlow.FixedPointIterations;

    // Of the largest change that an input makes.
    private const double SlopeTolerance = 1e-13;

    private readonly LaneFactor factor = grid.LaneFactor!;
    private readonly ComplexLanes[] currents = new ComplexLanes[grid.Nodes];

    /// <summary>The power injected at each node.</summary>
    public ComplexLanes[] Injections { get; } = new ComplexLanes[grid.Nodes];

    /// <summary>By node: the starting point, and then the solution.</summary>
    public ComplexLanes[] Voltages { get; } = new ComplexLanes[grid.Nodes];

    /// <inheritdoc cref="GridModel.ConnectionPower"/>
    public ComplexLanes ConnectionPower => (Voltages[0] * SlackCurrent(Voltages).Conjugate()) - Injections[0];

    public static bool Suits(GridModel grid) => grid.LaneFactor is not null;

    /// <summary>Sets v = v₀ w in the lanes whose slack has no voltage yet.</summary>
    public void StartWhereUnsolved(Vector<double> slackVoltage)
    {
        var isUnsolved = Vector.Equals(Voltages[0].Real, Vector<double>.Zero);
        for (var node = 0; node < Voltages.Length && isUnsolved != Vector<long>.Zero; node++)
        {
            var start = ComplexLanes.All(factor.NoLoad[node]) * slackVoltage;
            Voltages[node] = new(
                Vector.ConditionalSelect(isUnsolved, start.Real, Voltages[node].Real),
                Vector.ConditionalSelect(isUnsolved, start.Imaginary, Voltages[node].Imaginary)
            );
        }
    }

    /// <summary>Whether every lane has settled.</summary>
    public bool TrySolve(Vector<double> slackVoltage, double tolerance)
    {
        StartWhereUnsolved(slackVoltage);
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            if (Vector.LessThanOrEqualAll(Iterate(slackVoltage), new(tolerance * tolerance)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>v ← v₀ w + Y⁻¹ conj(s / v). Returns the square of the largest change.</summary>
    public Vector<double> Iterate(Vector<double> slackVoltage)
    {
        for (var node = 0; node < currents.Length; node++)
        {
            currents[node] = Injections[node].Conjugate() * Voltages[node].InverseOfConjugate();
        }

        return Follow(slackVoltage, Voltages);
    }

    /// <summary>
    /// By lane: what <see cref="Sensitivities"/> gives at the solution, or null where that does not settle. It iterates
    ///   dv ← dv₀ w + Y⁻¹ conj((ds - s dv / v) / v).
    /// </summary>
    /// <param name="power">ds, at that node.</param>
    /// <param name="slackChange">dv₀.</param>
    public Sensitivity[]? TryDifferentiate(int node, Complex power, double slackChange)
    {
        var change = new ComplexLanes[currents.Length];
        var injected = ComplexLanes.All(power).Conjugate() * Voltages[node].InverseOfConjugate();
        var first = Vector<double>.Zero;
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            for (var other = 0; other < currents.Length; other++)
            {
                var inverse = Voltages[other].InverseOfConjugate();
                currents[other] =
                    default(ComplexLanes) - ((Injections[other] * change[other]).Conjugate() * inverse * inverse);
            }

            currents[node] += injected;
            var largest = Follow(new(slackChange), change);
            first = iteration == 0 ? largest : first;
            if (Vector.LessThanOrEqualAll(largest, SlopeTolerance * SlopeTolerance * first))
            {
                return ByLane(change, node == 0 ? power : 0);
            }
        }

        return null;
    }

    // The import is v₀ conj(i₀) - s₀, so it changes by dv₀ conj(i₀) + v₀ conj(di₀) - ds₀.
    private Sensitivity[] ByLane(ComplexLanes[] change, Complex injectedAtSlack)
    {
        var power = (change[0] * SlackCurrent(Voltages).Conjugate()) + (Voltages[0] * SlackCurrent(change).Conjugate());
        var byLane = new Sensitivity[ComplexLanes.Count];
        for (var lane = 0; lane < byLane.Length; lane++)
        {
            byLane[lane] = new(grid.NewState(), power[lane] - injectedAtSlack);
            ComplexLanes.Read(change, lane, byLane[lane].Voltages);
        }

        return byLane;
    }

    // Sets the voltages that the currents and the slack's cause. Returns the square of the largest change.
    private Vector<double> Follow(Vector<double> slackVoltage, ComplexLanes[] voltages)
    {
        factor.Solve(currents);
        var (noLoad, largest, sum) = (factor.NoLoad, Vector<double>.Zero, Vector<double>.Zero);
        for (var node = 0; node < voltages.Length; node++)
        {
            var next = (ComplexLanes.All(noLoad[node]) * slackVoltage) + currents[node];
            var change = (next - voltages[node]).SquaredMagnitude();
            voltages[node] = next;
            largest = Vector.MaxNative(largest, change);
            sum += change;
        }

        // The quick maximum may drop a NaN, and the sum does not.
        return largest + (sum - sum);
    }

    private ComplexLanes SlackCurrent(ComplexLanes[] voltages)
    {
        var current = default(ComplexLanes);
        foreach (var (node, admittance) in grid.SlackRow)
        {
            current += ComplexLanes.All(admittance) * voltages[node];
        }

        return current;
    }
}
