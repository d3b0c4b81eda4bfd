namespace Dispatch.Contracts;

/// <summary>How the networks of a dispatch work together.</summary>
public static class DispatchMethods
{
    /// <summary>Each network keeps its own plan alone.</summary>
    public const string Uncoordinated = "uncoordinated";

    /// <summary>One problem over all networks.</summary>
    public const string Centralized = "centralized";

    /// <summary>The networks share only power and voltage at their connections.</summary>
    public const string Admm = "admm";
}

/// <summary>What a dispatch minimises.</summary>
public static class Objectives
{
    /// <summary>The squared distance from the plan.</summary>
    public const string Tracking = "tracking";

    /// <summary>The energy by which the plan is missed.</summary>
    public const string Imbalance = "imbalance";

    /// <summary>The top network's expected bill.</summary>
    public const string Cost = "cost";
}

/// <summary>What the readings in a file of measurements stand for.</summary>
public static class ReadingKinds
{
    /// <summary>The mean or the energy of one interval.</summary>
    public const string Interval = "interval";

    /// <summary>A meter's running total of energy.</summary>
    public const string Total = "total";

    /// <summary>A value that holds until the next reading.</summary>
    public const string OnChange = "onChange";
}

/// <summary>The cone solvers.</summary>
public static class Solvers
{
    /// <summary>The faster solver, with Clarabel behind it.</summary>
    public const string Auto = "auto";

    /// <summary>Clarabel, a general solver.</summary>
    public const string Clarabel = "clarabel";

    /// <summary>The solver that follows steps and scenarios.</summary>
    public const string Structured = "structured";
}

/// <summary>The forms of the power factor limit.</summary>
public static class PowerFactorForms
{
    /// <summary>Fixes the direction of flow from the AC power flow.</summary>
    public const string Exact = "exact";

    /// <summary>A convex relaxation, which may not hold the limit.</summary>
    public const string Relaxed = "relaxed";
}

/// <summary>The states of long work.</summary>
public static class JobStates
{
    /// <summary>Waiting for a core or for memory.</summary>
    public const string Queued = "queued";

    /// <summary>At work.</summary>
    public const string Running = "running";

    /// <summary>The result is ready.</summary>
    public const string Succeeded = "succeeded";

    /// <summary>The error says why.</summary>
    public const string Failed = "failed";

    /// <summary>Stopped on request.</summary>
    public const string Cancelled = "cancelled";
}

/// <summary>What the AC power flow found.</summary>
public static class Verdicts
{
    /// <summary>Every limit holds.</summary>
    public const string WithinLimits = "withinLimits";

    /// <summary>At least one limit is exceeded.</summary>
    public const string LimitsViolated = "limitsViolated";
}

/// <summary>The limits that can be violated.</summary>
public static class ViolationKinds
{
    /// <summary>A bus voltage, in per unit.</summary>
    public const string VoltagePu = "voltagePu";

    /// <summary>A branch current, in percent of its limit.</summary>
    public const string LoadingPercent = "loadingPercent";

    /// <summary>The power factor at a connection.</summary>
    public const string PowerFactor = "powerFactor";

    /// <summary>A state of charge, from 0 to 1.</summary>
    public const string Soc = "soc";

    /// <summary>The power at a connection in kW, which is negative for export.</summary>
    public const string ConnectionKw = "connectionKw";
}

/// <summary>What the controller in a backtest knows.</summary>
public static class ControlModes
{
    /// <summary>It is called at each reading of the history, and knows only earlier readings.</summary>
    public const string Causal = "causal";

    /// <summary>It knows each step's mean at the step's start: the bound that fast control approaches.</summary>
    public const string Ideal = "ideal";
}

/// <summary>The ways to make scenarios.</summary>
public static class ScenarioMethods
{
    /// <summary>A regression's forecast plus its errors on the reference dates.</summary>
    public const string Bayesian = "bayesian";

    /// <summary>The latest complete days of the same type.</summary>
    public const string SimilarDays = "similarDays";
}

/// <summary>What a key may do.</summary>
public static class Roles
{
    /// <summary>Reads.</summary>
    public const string Viewer = "viewer";

    /// <summary>Also writes data and starts work.</summary>
    public const string Operator = "operator";

    /// <summary>Also manages keys, participants and webhooks.</summary>
    public const string Admin = "admin";

    /// <summary>Only takes part in ADMM for its networks.</summary>
    public const string Coordinator = "coordinator";

    /// <summary>Only posts readings, asks for setpoints, and reads plans and days.</summary>
    public const string Scada = "scada";
}

/// <summary>The sides of a transformer.</summary>
public static class TransformerSides
{
    /// <summary>The high-voltage winding.</summary>
    public const string High = "high";

    /// <summary>The low-voltage winding.</summary>
    public const string Low = "low";
}

/// <summary>What an aggregator asks of a participant.</summary>
public static class RoundKinds
{
    /// <summary>Run the AC power flow of the present schedules at the given voltage.</summary>
    public const string Flow = "flow";

    /// <summary>Take the slopes at the last power flow.</summary>
    public const string Linearize = "linearize";

    /// <summary>Minimise own cost plus the penalty towards the target.</summary>
    public const string Solve = "solve";

    /// <summary>Fix the direction of flow at the last power flow, and hold power factor limits from now on.</summary>
    public const string PowerFactor = "powerFactor";

    /// <summary>Keep the last power flow as the result.</summary>
    public const string Finish = "finish";
}
