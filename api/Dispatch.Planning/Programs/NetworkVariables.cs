using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Grid;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;
using Dispatch.Solver;

namespace Dispatch.Planning.Programs;

/// <summary>One network in one program: its inputs and connection power, and the linear model between them.</summary>
internal sealed class NetworkVariables
{
    private readonly ProgramBuilder program;
    private readonly InputTable<Affine> inputs;
    private readonly List<Affine> slacksKw = [];

    // Room for the row in hand.
    private readonly List<Term> terms = [];
    private readonly double[] slopes;

    /// <summary>The connection power and each device's controls are variables. All else is given until freed.</summary>
    public NetworkVariables(ProgramBuilder program, Goal goal, WatchedLimits watched, double limitPrice)
    {
        (this.program, Goal, Watched, LimitPrice) = (program, goal, watched, limitPrice);
        (Network, Horizon, slopes) = (goal.Network, goal.Network.Horizon, new double[goal.Network.Inputs.All.Length]);
        (inputs, Active, Reactive) = (new(Network.Inputs, Horizon), new(Horizon), new(Horizon));
        foreach (var point in EachPoint())
        {
            Active[point] = program.NewVariable(Network.Connection[point].Real);
            Reactive[point] = program.NewVariable(Network.Connection[point].Imaginary);
            foreach (var input in Network.Inputs.All)
            {
                inputs[input, point] = Network.Schedule[input, point];
            }

            foreach (var device in Network.Devices)
            {
                device.AddVariables(program, this, point);
            }
        }
    }

    public Goal Goal { get; }

    public LocalNetwork Network { get; }

    public Horizon Horizon { get; }

    public WatchedLimits Watched { get; }

    /// <summary>
    /// What it costs to exceed a current limit, in kW² per kW. Other limits give way at a share of it.
    /// </summary>
    public double LimitPrice { get; }

    /// <inheritdoc cref="Baseline.SizeKva"/>
    public double SizeKva => Network.Baseline!.SizeKva;

    /// <summary>P0, the active import.</summary>
    public ByPoint<Affine> Active { get; }

    /// <summary>Q0, the reactive import.</summary>
    public ByPoint<Affine> Reactive { get; }

    /// <summary>The networks in the same program that it feeds.</summary>
    public List<NetworkVariables> Below { get; } = [];

    /// <summary>Its batteries, once their limits are stated.</summary>
    public List<Store> Stores { get; } = [];

    /// <summary>
    /// In a revision: the change of the plan, by step. It is added when first asked for, which must not be within
    /// <see cref="EachPoint"/>.
    /// </summary>
    public Affine[] PlanChange => field ??= FreeWindow();

    /// <summary>The equations that give P0.</summary>
    public ByPoint<int> ActiveEquations => field ??= new(Horizon);

    /// <summary>The inequalities that limit P0, each with 1 for import or -1 for export.</summary>
    public List<(Point Point, int Direction, int Inequality)> ConnectionRows { get; } = [];

    /// <summary>S ≥ |P0|. It is added when first asked for, which must not be within <see cref="EachPoint"/>.</summary>
    public ByPoint<Affine> ActiveMagnitude => field ??= BoundActiveMagnitude();

    public ref Affine this[Input input, Point point]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref inputs[input, Horizon.DecidedAt(point)];
    }

    /// <summary>
    /// The points that have variables. What is added meanwhile is marked with the point's step and scenario, from which
    /// the solver takes its order of elimination.
    /// </summary>
    public IEnumerable<Point> EachPoint()
    {
        foreach (var point in Horizon.DecisionPoints())
        {
            program.Stage = Horizon.StageOf(point);
            yield return point;
        }
    }

    /// <summary>Makes a given input a variable at every point.</summary>
    public ByPoint<Affine> Free(Input input)
    {
        var freed = new ByPoint<Affine>(Horizon);
        foreach (var point in EachPoint())
        {
            freed[point] = this[input, point] = program.NewVariable(this[input, point].Constant);
        }

        return freed;
    }

    /// <summary>Adds the amount by which a limit gives way, which <see cref="GivesWay"/> will see.</summary>
    /// <inheritdoc cref="ProgramRows.NewSlackKw"/>
    public Affine NewSlackKw(double price, double presentKw = 0)
    {
        slacksKw.Add(program.NewSlackKw(price, presentKw));
        return slacksKw[^1];
    }

    /// <summary>
    /// The same for a grid limit at one point. Its price rises with it, or an excess that cannot be avoided would be
    /// heaped into the step where energy is cheapest.
    /// </summary>
    public Affine NewSpreadSlackKw(double price, double presentKw = 0)
    {
        var slackKw = NewSlackKw(price, presentKw);
        program.AddSquareCost(price / (2 * Math.Max(SizeKva, presentKw)), ProgramRows.PuPerKw * slackKw);
        return slackKw;
    }

    /// <summary>The linear model of any output: its AC value + sum over inputs of slope (input - AC input).</summary>
    public Affine Linearized(Point point, double acValue, Func<Input, double> slopeOf)
    {
        for (var place = 0; place < slopes.Length; place++)
        {
            slopes[place] = slopeOf(Network.Inputs.All[place]);
        }

        return new(Linearize(point, acValue, new(slopes)), CollectionsMarshal.AsSpan(terms));
    }

    /// <summary>Requires a value to equal the linear model of an output.</summary>
    public void RequireModelled(in Affine value, Point point, double acValue, ByInput<double> slopeOf)
    {
        var (constant, negated) = (Linearize(point, acValue, slopeOf), -1 * value);
        program.RequireZero(constant + negated.Constant, CollectionsMarshal.AsSpan(terms), negated.Terms);
    }

    /// <summary>The probability-weighted mean over the scenarios at one step.</summary>
    public Affine Expected(ByPoint<Affine> values, int step) =>
        Horizon
            .PointsAt(step)
            .GroupBy(Horizon.DecidedAt, point => Horizon.Probabilities[point.Scenario])
            .Aggregate(default(Affine), (sum, point) => sum + (point.Sum() * values[point.Key]));

    /// <summary>The plan of P0, by step.</summary>
    public Affine[] ActivePlan() =>
        [.. PlanOf(Active, power => power.Real).Zip(PlanChange, (plan, change) => plan + change)];

    /// <summary>The plan of Q0, by step.</summary>
    public Affine[] ReactivePlan() => PlanOf(Reactive, power => power.Imaginary);

    /// <summary>
    /// P0 with the losses of the AC state, here and below. A limit on P0 itself would pay for any loss that eases it.
    /// </summary>
    public Affine LosslessActive(Point point)
    {
        if (Goal.Tariff is not null)
        {
            return Active[point];
        }

        return Below.Aggregate(WithOwnLossesFixed(point), (sum, below) =>
            sum + below.LosslessActive(point) - below.Active[point]
        );
    }

    public ByPoint<double> LosslessKwIn(double[] solution) =>
        Horizon.ByPoint(point => LosslessActive(Horizon.DecidedAt(point)).In(solution) * GridModel.BaseKva);

    // One voltage stands for all corners. Taps run out upwards when voltages are low, and the low edge, which meets a
    // limit then, is the last to do so. So the last corner to reach the end decides.
    public void RequireVoltage(in Affine voltage, Point point, int node) =>
        RequireModelled(
            voltage,
            point,
            Network.Voltages[point][node].Length(),
            Network.SlopesAt(point, Network.DeadBand.Corners).OfMagnitude(node)
        );

    /// <summary>Whether a solution exceeds any limit that can give way.</summary>
    public bool GivesWay(double[] solution, double toleranceKw) =>
        slacksKw.Exists(slack => slack.In(solution) > toleranceKw);

    public Schedule ScheduleIn(double[] solution)
    {
        var schedule = new Schedule(Network.Inputs, Horizon);
        foreach (var point in Horizon.AllPoints())
        {
            var values = schedule.At(point);
            var expressions = inputs.At(Horizon.DecidedAt(point));
            for (var slot = 0; slot < values.Length; slot++)
            {
                values[slot] = expressions[slot].In(solution);
            }
        }

        return schedule;
    }

    public ByPoint<Complex> ConnectionIn(double[] solution) =>
        Horizon.ByPoint(point => new Complex(
            Active[Horizon.DecidedAt(point)].In(solution),
            Reactive[Horizon.DecidedAt(point)].In(solution)
        ));

    /// <summary>What a further kW of losses would cost at each point, in kW² per kW.</summary>
    public ByPoint<double> ImportPricesIn(ConeSolution solution) =>
        Horizon.ByPoint(point => solution.PriceOf(ActiveEquations[Horizon.DecidedAt(point)]) / Horizon.WeightOf(point));

    /// <summary>What a further kW of import would cost by the connection's limits, in kW² per kW.</summary>
    /// <param name="equations">How many the program has.</param>
    public ByPoint<double> ConnectionPricesIn(ConeSolution solution, int equations)
    {
        var prices = new ByPoint<double>(Horizon);
        foreach (var (point, direction, inequality) in ConnectionRows)
        {
            prices[point] -= direction * solution.PriceOf(equations + inequality) / Horizon.WeightOf(point);
        }

        return prices;
    }

    // Leaves the terms in their list, and returns the constant.
    private double Linearize(Point point, double acValue, ByInput<double> slopeOf)
    {
        terms.Clear();
        var values = inputs.At(Horizon.DecidedAt(point));
        ReadOnlySpan<double> acInputs = Network.Schedule.At(point),
            bySlot = slopeOf.All;
        for (var slot = 0; slot < values.Length; slot++)
        {
            acValue += bySlot[slot] * (values[slot].Constant - acInputs[slot]);
            foreach (var term in values[slot].Terms)
            {
                terms.Add(new(term.Variable, bySlot[slot] * term.Coefficient));
            }
        }

        return acValue;
    }

    private Affine WithOwnLossesFixed(Point point) =>
        Linearized(point, Network.Connection[point].Real, LossModel.LosslessSlopeOf);

    // A plan that is not yet promised is a variable of each step, and the only thing that the scenarios share.
    private Affine[] PlanOf(ByPoint<Affine> power, Func<Complex, double> part) =>
        Goal.FixedPlan is { } promised
            ? [.. promised.Select(part)]
            : program.NewVariablePerStep(Horizon.Mean(point => power[point].Constant));

    private Affine[] FreeWindow()
    {
        var change = new Affine[Horizon.Steps];
        foreach (var step in Goal is { Revision: { } revision, TrackingWeight: > 0 } ? revision.Window : [])
        {
            program.Stage = new(step, Stage.All);
            change[step] = program.NewVariable();
        }

        return change;
    }

    private ByPoint<Affine> BoundActiveMagnitude()
    {
        var magnitude = new ByPoint<Affine>(Horizon);
        foreach (var point in EachPoint())
        {
            magnitude[point] = program.NewVariable(Math.Abs(Active[point].Constant));
            program.RequireNonnegative(magnitude[point] + Active[point]);
            program.RequireNonnegative(magnitude[point] - Active[point]);
        }

        return magnitude;
    }
}
