using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>Values at a connection, scenario by scenario: index = scenario * steps + step.</summary>
public sealed record ConnectionSeries : ApiRecord
{
    /// <summary>Import in kW.</summary>
    public required double[] ActiveKw { get; init; }

    /// <summary>Import in kvar.</summary>
    public required double[] ReactiveKvar { get; init; }

    /// <summary>Voltage in per unit.</summary>
    public required double[] VoltagePu { get; init; }
}

/// <summary>One request of an aggregator.</summary>
public sealed record RoundRequest : ApiRecord
{
    /// <summary>What to do.</summary>
    [AllowedValues(RoundKinds.Flow, RoundKinds.Linearize, RoundKinds.Solve, RoundKinds.PowerFactor, RoundKinds.Finish)]
    public required string Kind { get; init; }

    /// <summary>For flow: the connection voltage in per unit, by scenario and step.</summary>
    public double[]? VoltagePu { get; init; }

    /// <summary>For flow: how far below voltagePu a regulator's dead band lets the voltage rest. Default 0.</summary>
    public double[]? VoltageBelowPu { get; init; }

    /// <summary>For flow: how far above voltagePu it may rest. Give both or neither.</summary>
    public double[]? VoltageAbovePu { get; init; }

    /// <summary>For solve: the values to stay near.</summary>
    public ConnectionSeries? Target { get; init; }

    /// <summary>For solve: the penalty.</summary>
    public double? Rho { get; init; }

    /// <summary>For solve: a smaller penalty on the mean over scenarios. Default: rho.</summary>
    public double? RhoMean { get; init; }

    /// <summary>For solve: rho is multiplied by 2 to this power, for each value of activeKw, then reactiveKvar, then voltagePu. Default 0.</summary>
    public int[]? Stiffness { get; init; }

    /// <summary>For solve, since version 2: each value's own distance from the target costs a further rho times (2 to this power, less 1). In the order of stiffness. Default 0.</summary>
    public int[]? Anchors { get; init; }

    /// <summary>For linearize and solve, since version 2: what a kW over a current limit costs, in kW². A participant whose own price is higher keeps that.</summary>
    public double? LimitPrice { get; init; }

    /// <summary>For solve, since version 2, by scenario and step: where a limit at a connection upstream binds, what a kW of losses costs, in kW². There, activeKw leaves out any change of the losses. Null elsewhere.</summary>
    public double?[]? LossPrices { get; init; }

    /// <summary>For solve, since version 2: how many kW 1 pu of voltage counts as in the penalty. Default 10,000.</summary>
    public double? VoltageScaleKw { get; init; }

    /// <summary>For solve, since version 2: true to answer, but keep the present schedules.</summary>
    public bool? Trial { get; init; }

    /// <summary>For finish: how the coordination ended.</summary>
    public CoordinationOutcome? Outcome { get; init; }
}

/// <summary>How a coordination ended.</summary>
public sealed record CoordinationOutcome : ApiRecord
{
    /// <summary>False if iterations ran out.</summary>
    public required bool Converged { get; init; }

    /// <summary>Number of AC checks.</summary>
    public required int Passes { get; init; }

    /// <summary>The last AC gap in kVA.</summary>
    public required double AcGapKva { get; init; }

    /// <summary>The residuals.</summary>
    public required AdmmReport Admm { get; init; }
}

/// <summary>A participant's answer.</summary>
public sealed record RoundReply : ApiRecord
{
    /// <summary>After flow: the AC values. After solve: its copy of the shared values.</summary>
    public ConnectionSeries? Connection { get; init; }

    /// <summary>After finish: whether its limits hold.</summary>
    public bool? WithinLimits { get; init; }

    /// <summary>
    /// After finish, and after a flow that follows linearize: whether its limits hold, leaving states of charge aside.
    /// </summary>
    public bool? WithinGridLimits { get; init; }

    /// <summary>After flow or powerFactor: whether its schedules must still change. After solve: true if it found no optimum, and stays where it was.</summary>
    public bool? SolveAgain { get; init; }

    /// <summary>After a linearize that gave limitPrice: the higher of that and its own.</summary>
    public double? LimitPrice { get; init; }

    /// <summary>After a solve that gave limitPrice: whether any of its limits gives way, by its model.</summary>
    public bool? GivesWay { get; init; }
}
