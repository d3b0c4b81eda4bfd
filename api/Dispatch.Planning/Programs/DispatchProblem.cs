using Dispatch.Contracts;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;
using Dispatch.Solver;

namespace Dispatch.Planning.Programs;

/// <summary>The optimum of a <see cref="DispatchProblem"/>.</summary>
/// <param name="Proposals">One for each network.</param>
/// <param name="Values">The program's variables, from which an extension reads its own.</param>
/// <param name="NeedsRaisedPrice">Whether only the raised price kept all limits.</param>
internal sealed record Solution(Proposal[] Proposals, double[] Values, bool NeedsRaisedPrice)
{
    /// <summary>Whether any limit gives way.</summary>
    public bool GivesWay { get; init; }

    /// <summary>By network, where its connection has limits: what they make a further kW of import cost.</summary>
    public Dictionary<string, ByPoint<double>> ConnectionPrices { get; init; } = [];

    /// <summary>Gives each network its schedule.</summary>
    public void Adopt() => Array.ForEach(Proposals, proposal => proposal.Network.Adopt(proposal));
}

/// <summary>
/// Some networks that are solved together. Those that feed each other are coupled. What the others draw, and the
/// voltage at the top, is given, unless an extension frees it.
/// </summary>
internal sealed class DispatchProblem(IReadOnlyList<Goal> goals)
{
    private const double SlackToleranceKw = 0.05;

    // A draft is not exact enough to tell a smaller excess over a limit from none.
    private const double DraftExcess = 1e-2;

    private readonly CheckedSolver solver = goals[0].Run.NewSolver();
    private ConeProgram? lastProgram;

    /// <summary>Adds to a program before the networks' own rows, and so may free their inputs.</summary>
    public delegate void Extension(ProgramBuilder program, IReadOnlyDictionary<string, NetworkVariables> networks);

    /// <summary>The price of a current limit that its own networks need.</summary>
    public double OwnLimitPrice { get; } = LimitPrices.Of(goals);

    /// <summary>
    /// Solves the linear model around the networks' AC state, and leaves them as they are. It states only the grid
    /// limits that are near, and solves again with more until the optimum breaks none of the others.
    /// </summary>
    /// <param name="raisesPrice">Whether to start at the raised price, which an earlier solution has needed.</param>
    /// <param name="isDraft">Whether another solve is sure to follow, so that a rough answer will do.</param>
    /// <param name="limitPrice">What other owners' limits cost. It is taken if above the own price.</param>
    /// <exception cref="DispatchException">No solver found the optimum.</exception>
    public Solution Solve(
        CancellationToken cancellation,
        Extension? extend = null,
        bool raisesPrice = false,
        bool isDraft = false,
        double limitPrice = 0
    )
    {
        var usual = Math.Max(OwnLimitPrice, limitPrice);
        var raised = LimitPrices.RaisedFactor * usual;
        WatchedLimits[] watched = [.. goals.Select(FirstWatched.Of)];
        while (true)
        {
            var (program, networks) = Build(watched, extend, raisesPrice ? raised : usual);
            var optimum = Optimum(program with { IsDraft = isDraft }, cancellation) ?? throw NoOptimum();

            // An extended problem is one owner's part, and only all owners together can raise the price.
            if (extend is null && !isDraft && !raisesPrice && GivesWay(networks, optimum))
            {
                var dearer = Optimum(Build(watched, null, raised).Program, cancellation);
                if (dearer is not null && !GivesWay(networks, dearer))
                {
                    (optimum, raisesPrice) = (dearer, true);
                }
            }

            var schedules = Array.ConvertAll(networks, network => network.ScheduleIn(optimum.X));
            Screening[] screenings = [.. networks.Zip(schedules, Screen)];
            if (
                !screenings.Any(screening =>
                    isDraft ? screening.UnwatchedExcess > DraftExcess : screening.BreaksUnwatched
                )
            )
            {
                var proposals = networks.Select(
                    (network, index) => Propose(network, schedules[index], screenings[index], optimum)
                );
                return new([.. proposals], optimum.X, raisesPrice)
                {
                    GivesWay = GivesWay(networks, optimum),
                    ConnectionPrices = networks
                        .Where(network => network.ConnectionRows.Count > 0)
                        .ToDictionary(
                            network => network.Network.Id,
                            network => network.ConnectionPricesIn(optimum, program.ZeroRows)
                        ),
                };
            }

            watched = [.. watched.Zip(screenings, (limits, screening) => limits.With(screening))];
        }
    }

    private static Screening Screen(NetworkVariables network, Schedule schedule) =>
        network.Network.Limits.Screen(schedule, network.Watched);

    private static bool GivesWay(NetworkVariables[] networks, ConeSolution optimum) =>
        networks.Any(network => network.GivesWay(optimum.X, SlackToleranceKw));

    private static Proposal Propose(
        NetworkVariables network,
        Schedule schedule,
        Screening screening,
        ConeSolution optimum
    )
    {
        Array.ForEach(network.Network.Devices, device => device.Trim(schedule));
        return new(network.Network, schedule, network.ConnectionIn(optimum.X), screening.Excess, network.Watched)
        {
            ImportPrices = network.Goal.Tariff is { FollowsEnergyPrice: true } ? network.ImportPricesIn(optimum) : null,
            PlanChange = network.Goal.Revision is null
                ? null
                : Array.ConvertAll(network.PlanChange, change => change.In(optimum.X)),
            LimitedKw = network.Network.Contract.IsEmpty ? null : network.LosslessKwIn(optimum.X),
        };
    }

    private Formulated Build(WatchedLimits[] watched, Extension? extend, double limitPrice)
    {
        using var program = new ProgramBuilder();
        NetworkVariables[] networks =
        [
            .. goals.Zip(watched, (goal, limits) => new NetworkVariables(program, goal, limits, limitPrice)),
        ];
        var byId = networks.ToDictionary(network => network.Network.Id);
        var innerPorts = goals
            .SelectMany(goal => goal.Network.Ports)
            .Where(port => port.Link.Network is { } below && byId.ContainsKey(below))
            .ToList();

        // Every input must be settled as given or free before any row is linearized in it.
        var voltages = innerPorts.ConvertAll(port => port.Feed(byId[port.Network.Id], byId[port.Target]));
        extend?.Invoke(program, byId);
        foreach (var (port, voltage) in innerPorts.Zip(voltages))
        {
            port.ModelVoltage(byId[port.Network.Id], voltage);
        }

        Array.ForEach(networks, program.AddNetwork);
        Array.ForEach(networks, program.KeepReserve);

        // Prices are linear, and drive everything to its limits.
        lastProgram = program.Build(like: lastProgram) with { FewRowsBind = goals.All(goal => goal.Tariff is null) };
        return new(lastProgram, networks);
    }

    private ConeSolution? Optimum(ConeProgram program, CancellationToken cancellation)
    {
        goals[0].Run.Observe?.Invoke(solver, program);
        var solution = solver.Solve(program, cancellation);
        return solution.Status == SolveStatus.Optimal ? solution : null;
    }

    private DispatchException NoOptimum() =>
        new(
            ProblemCodes.SolverFailed,
            $"No solver found the optimum for network \"{goals[0].Network.Id}\". "
                + "Look for ratings, capacities or weights of extreme size."
        );

    private sealed record Formulated(ConeProgram Program, NetworkVariables[] Networks);
}
