using System.Numerics;
using CSparse;
using CSparse.Double.Factorization;
using CSparse.Storage;
using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids;

/// <summary>
/// Finds the reactive powers q at which some nodes have their set voltages, by Newton's method around the power flow:
///   (d|v| / dq) Δq = v_set - |v|.
/// A grid may have no power flow without that support, so where the full powers fail, they are raised in stages.
/// </summary>
/// <param name="injections">By node, without the reactive power that is sought.</param>
internal sealed class VoltageSearch(GridModel model, double slackPu, Complex[] injections, List<HoldingGroup> groups)
{
    private const double SoughtErrorPu = 1e-11,
        AcceptedErrorPu = 1e-8;
    private const int StepsPerStage = 40;
    private readonly PowerFlow flow = new(model);
    private Complex[] state = model.NewState();

    // The two costly things are counted, so that a file without a solution is soon refused.
    private int linearisationsLeft = (int)Math.Clamp(1e8 / groups.Count / (model.Nodes + (10 * groups.Count)), 10, 200);
    private int failedFlowsLeft = (int)Math.Clamp(1e5 / model.Nodes, 6, 60);

    /// <summary>Sets each group's power. False if there is no solution.</summary>
    public bool Run(bool enforcesLimits)
    {
        if (!RaiseInStages())
        {
            return false;
        }

        while (enforcesLimits && groups.FindAll(IsBeyondLimit) is { Count: > 0 } beyond)
        {
            foreach (var group in beyond)
            {
                (group.Kvar, group.IsAtLimit) = (group.Kvar > group.MaxKvar ? group.MaxKvar : group.MinKvar, true);
            }

            if (!Settle(1, group => group.VoltagePu))
            {
                return false;
            }
        }

        // Later power flows start afresh, and must come to this solution and no other.
        state = model.NewState();
        return Flow(1) && Errors(Holding(), group => group.VoltagePu).All(error => Math.Abs(error) < 1e-6);
    }

    private static bool IsBeyondLimit(HoldingGroup group) =>
        !group.IsAtLimit && (group.Kvar > group.MaxKvar || group.Kvar < group.MinKvar);

    private static double Largest(double[] errors) => errors.Select(Math.Abs).DefaultIfEmpty().Max();

    private List<HoldingGroup> Holding() => groups.FindAll(group => !group.IsAtLimit);

    // A stage has a share of the powers, and set voltages that far from those without load.
    private bool RaiseInStages()
    {
        if (!Flow(0))
        {
            return false;
        }

        var idle = (Complex[])state.Clone();
        var (reached, stride) = (0.0, 1.0);
        while (reached < 1 && stride > 1e-3)
        {
            var (share, before) = (Math.Min(1, reached + stride), state);
            var kvars = groups.ConvertAll(group => group.Kvar);
            groups.ForEach(group => group.Kvar *= reached > 0 ? share / reached : 1);
            if (Settle(share, group => double.Lerp(idle[group.Node].Magnitude, group.VoltagePu, share)))
            {
                reached = share;
                continue;
            }

            (state, stride) = (before, stride / 2);
            foreach (var (group, kvar) in groups.Zip(kvars))
            {
                group.Kvar = kvar;
            }
        }

        return reached == 1;
    }

    private bool Settle(double share, Func<HoldingGroup, double> target)
    {
        if (!Flow(share))
        {
            return false;
        }

        var holding = Holding();
        var errors = Errors(holding, target);
        SparseLU? slopes = null;
        for (var step = 0; step < StepsPerStage && Largest(errors) > SoughtErrorPu; step++)
        {
            var isFresh = slopes is null;
            slopes ??= Linearise(holding, share);
            if (slopes is null)
            {
                break;
            }

            var (change, before) = (new double[holding.Count], Largest(errors));
            slopes.Solve(errors, change);
            var improved = Move(holding, change, share, () => Largest(Errors(holding, target)) < before);
            errors = Errors(holding, target);
            if (!improved && (isFresh || before < AcceptedErrorPu))
            {
                break;
            }

            // Slopes serve for as long as they cut the error quickly.
            slopes = Largest(errors) < before / 4 ? slopes : null;
        }

        return Largest(errors) < AcceptedErrorPu;
    }

    // Takes as much of the change as helps, or none.
    private bool Move(List<HoldingGroup> holding, double[] changeKvar, double share, Func<bool> helps)
    {
        var (start, before) = (holding.ConvertAll(group => group.Kvar), state);
        foreach (var length in (ReadOnlySpan<double>)[1, 0.5, 0.25, 0.1, 0])
        {
            state = before;
            foreach (var (index, group) in holding.Index())
            {
                group.Kvar = length == 0 ? start[index] : start[index] + (length * changeKvar[index]);
            }

            if (length > 0 && Flow(share) && helps())
            {
                return true;
            }
        }

        return false;
    }

    private double[] Errors(List<HoldingGroup> holding, Func<HoldingGroup, double> target) =>
        [.. holding.Select(group => target(group) - state[group.Node].Magnitude)];

    // A new state replaces the old only on success.
    private bool Flow(double share)
    {
        var next = (Complex[])state.Clone();
        if (failedFlowsLeft > 0 && flow.Solve(slackPu, InjectionsAt(share), next) is null && next.All(Complex.IsFinite))
        {
            state = next;
            return true;
        }

        failedFlowsLeft--;
        return false;
    }

    private Complex[] InjectionsAt(double share)
    {
        var total = Array.ConvertAll(injections, power => share * power);
        foreach (var group in groups)
        {
            for (var member = 0; member < group.Members.Length; member++)
            {
                total[group.Members[member].Node] += new Complex(0, group.KvarOf(member) / GridModel.BaseKva);
            }
        }

        return total;
    }

    // In pu per kvar, with d|v| = Re(conj(v) dv) / |v|. Null if the powers do not decide the voltages.
    private SparseLU? Linearise(List<HoldingGroup> holding, double share)
    {
        if (linearisationsLeft-- <= 0)
        {
            return null;
        }

        try
        {
            var sensitivities = new Sensitivities(model, InjectionsAt(share), state);
            var slopes = new double[holding.Count * holding.Count];
            foreach (var (column, group) in holding.Index())
            {
                foreach (var atNode in group.Members.Index().GroupBy(member => member.Item.Node))
                {
                    var power = new Complex(0, atNode.Sum(member => group.ShareOf(member.Index)) / GridModel.BaseKva);
                    var change = sensitivities.ToInjection(atNode.Key, power).Voltages;
                    foreach (var (row, node) in holding.Select(held => held.Node).Index())
                    {
                        slopes[(column * holding.Count) + row] +=
                            (Complex.Conjugate(state[node]) * change[node]).Real / state[node].Magnitude;
                    }
                }
            }

            var matrix = CompressedColumnStorage<double>.OfColumnMajor(holding.Count, holding.Count, slopes);
            return SparseLU.Create(matrix, ColumnOrdering.Natural, 1.0);
        }
        catch (Exception exception) when (exception is DispatchException || exception.GetType() == typeof(Exception))
        {
            // CSparse reports a singular matrix as a bare Exception.
            return null;
        }
    }
}
