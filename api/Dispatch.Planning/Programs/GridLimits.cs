using System.Numerics;
using Dispatch.Grid;
using Dispatch.Planning.Model;
using Dispatch.Solver;

namespace Dispatch.Planning.Programs;

/// <summary>
/// Connection, voltage, current and power factor limits. Each can give way, at one of the <see cref="LimitPrices"/>.
/// </summary>
internal static class GridLimits
{
    /// <summary>Where a voltage stands beside powers, 1 pu counts as 10 MW.</summary>
    public const double VoltageScale = 10;

    // Keeps a slack's unit finite at a node that no variable moves.
    private const double LeastVoltageSlope = 0.01;

    // A cone over many inputs is dense in the solver's factor, so beyond this the current gets variables of its own.
    private const int InputsInCone = 16;

    // -maxExportKw <= P0 <= maxImportKw
    public static void LimitConnection(this ProgramBuilder program, NetworkVariables network)
    {
        if (network.Network.Contract.IsEmpty)
        {
            return;
        }

        foreach (var point in network.EachPoint())
        {
            foreach (var limit in network.Network.Contract.At(point.Step))
            {
                var excessKw = limit.ExcessKw(network.Network.Connection[point].Real * GridModel.BaseKva);
                var slackKw = network.NewSpreadSlackKw(network.LimitPrice * network.Horizon.WeightOf(point), excessKw);
                network.ConnectionRows.Add((point, limit.Direction, program.NextInequality));
                program.RequireNonnegative(
                    (ProgramRows.PuPerKw * (limit.MostKw + slackKw)) - (limit.Direction * network.LosslessActive(point))
                );
            }
        }
    }

    public static void LimitVoltagesAndCurrents(this ProgramBuilder program, NetworkVariables network)
    {
        foreach (var point in network.EachPoint())
        {
            var price = network.LimitPrice * network.Horizon.WeightOf(point);
            foreach (var limit in network.Watched[point])
            {
                if (limit is VoltageLimit voltage)
                {
                    program.LimitVoltage(network, point, voltage, LimitPrices.VoltageShare * price);
                }
                else
                {
                    program.LimitCurrent(network, point, ((CurrentLimit)limit).End, price);
                }
            }
        }
    }

    /// <summary>Keeps the taps of each pinned point on the side of their end where the model has them.</summary>
    public static void KeepTapRegimes(this ProgramBuilder program, NetworkVariables network)
    {
        if (network.Network.Grid.Regulations.Length == 0)
        {
            return;
        }

        foreach (var point in network.EachPoint())
        {
            foreach (var (corner, regulation, regime) in network.Network.Regimes.PinnedAt(point))
            {
                program.KeepTapRegime(network, point, corner, regulation, regime);
            }
        }
    }

    // |Q0| <= tan(acos(minPowerFactor)) |P0|, which is not convex. The exact form takes P0 in a fixed direction for
    // |P0|, and the relaxed form a bound S >= |P0| that RelaxationCost presses down.
    public static void LimitPowerFactor(this ProgramBuilder program, NetworkVariables network)
    {
        var (isRelaxed, imports) = (network.Goal.Run.RelaxesPowerFactor, network.Network.Imports);
        if (network.Network.ReactiveRatio is not { } ratio || (imports is null && !isRelaxed))
        {
            return;
        }

        var magnitude = isRelaxed ? network.ActiveMagnitude : network.Active;
        foreach (var point in network.EachPoint())
        {
            var price = LimitPrices.PowerFactorShare * network.LimitPrice * network.Horizon.WeightOf(point);
            var slack = ProgramRows.PuPerKw * network.NewExcessKw(price);
            var allowed = (isRelaxed || imports![point] ? ratio : -ratio) * magnitude[point];
            program.RequireNonnegative(allowed + network.Reactive[point] + slack);
            program.RequireNonnegative(allowed - network.Reactive[point] + slack);
        }
    }

    // lower <= |v| <= upper, as a margin that is positive within the band
    private static void LimitVoltage(
        this ProgramBuilder program,
        NetworkVariables network,
        Point point,
        VoltageLimit limit,
        double price
    )
    {
        var range = network.Network.DeadBand.RangeAt(point, limit.Node);
        var (voltage, corner) = limit.Side == BandSide.Lower ? range.Lowest : range.Highest;
        var slopes = network.Network.SlopesAt(point, corner).OfMagnitude(limit.Node);
        var inward = limit.Side == BandSide.Lower ? VoltageScale : -VoltageScale;
        var margin = network.Linearized(point, (inward * voltage) - (inward * limit.BoundPu), input =>
            inward * slopes[input]
        );

        // The slack counts in kW of the input that moves this voltage most, so one price suits stiff and weak grids.
        var marginPerKw = SteepestVoltageSlope(network, point, input => slopes[input]) / GridModel.BaseKva;
        var slackKw = network.NewExcessKw(price, inward * (limit.BoundPu - voltage) / marginPerKw);
        program.RequireNonnegative(margin + (marginPerKw * slackKw));
    }

    // The voltage that the taps lack at the end of their range is error + gain (boost - end's boost). It is positive
    // while they are at the high end, and negative while they work.
    private static void KeepTapRegime(
        this ProgramBuilder program,
        NetworkVariables network,
        Point point,
        Corner corner,
        Regulation regulation,
        Side regime
    )
    {
        var (state, slopes) = (
            network.Network.DeadBand.StateAt(point, corner),
            network.Network.SlopesAt(point, corner)
        );
        var end = regime == Side.Middle ? regulation.NearerEndIn(state) : regime;
        var endBoost = regulation.BoostAt(end);
        var gain = regulation.GainAt(endBoost);
        double SlopeOf(Input input) =>
            (gain * regulation.BoostIn(slopes.To(input).Voltages)) - slopes.OfMagnitude(regulation.Node)[input];
        var lack = regulation.ErrorIn(state, corner) + (gain * (regulation.BoostIn(state) - endBoost));
        var inward = VoltageScale * (int)end * (regime == Side.Middle ? -1 : 1);
        var margin = network.Linearized(point, inward * lack, input => inward * SlopeOf(input));
        var slackKw = program.NewSlackKw(LimitPrices.StateShare * network.LimitPrice * network.Horizon.WeightOf(point));
        program.RequireNonnegative(
            margin + (SteepestVoltageSlope(network, point, SlopeOf) / GridModel.BaseKva * slackKw)
        );
    }

    // In scaled voltage per unit of power. The connection's voltage is scaled itself, so the scale cancels there.
    private static double SteepestVoltageSlope(NetworkVariables network, Point point, Func<Input, double> slopeOf)
    {
        var (inputs, steepest) = (network.Network.Inputs, LeastVoltageSlope);
        foreach (var input in inputs.All)
        {
            if (!network[input, point].IsConstant)
            {
                var scale = input == inputs.ConnectionVoltage ? 1 : VoltageScale;
                steepest = Math.Max(steepest, Math.Abs(slopeOf(input)) * scale);
            }
        }

        return steepest;
    }

    // |i| <= limit, for the complex current, and so in both directions of flow
    private static void LimitCurrent(
        this ProgramBuilder program,
        NetworkVariables network,
        Point point,
        BranchEnd end,
        double price
    )
    {
        var corner = network.Network.DeadBand.LargestCurrentAt(point, end).Corner;
        var slopes = network.Network.SlopesAt(point, corner);
        var current = end.Current(network.Network.DeadBand.StateAt(point, corner));
        Complex SlopeOf(Input input) => end.Current(slopes.To(input).Voltages);
        var slackKw = network.NewExcessKw(price, (current.Length() - end.Limit) * GridModel.BaseKva);
        program.LimitMagnitude(
            program.KeepSparse(network.Linearized(point, current.Real, input => SlopeOf(input).Real)),
            program.KeepSparse(network.Linearized(point, current.Imaginary, input => SlopeOf(input).Imaginary)),
            end.Limit + (ProgramRows.PuPerKw * slackKw)
        );
    }

    // Under tracking, the squares of the cost spread an excess already.
    private static Affine NewExcessKw(this NetworkVariables network, double price, double presentKw = 0) =>
        network.Goal.Tariff is null ? network.NewSlackKw(price, presentKw) : network.NewSpreadSlackKw(price, presentKw);

    private static Affine KeepSparse(this ProgramBuilder program, Affine value)
    {
        if (value.Terms.Length <= InputsInCone)
        {
            return value;
        }

        var variable = program.NewVariable();
        program.RequireEqual(value, variable);
        return variable;
    }
}
