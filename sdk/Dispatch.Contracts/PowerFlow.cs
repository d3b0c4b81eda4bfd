using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>The powers of one network at one moment.</summary>
public sealed record OperatingPoint : ApiRecord
{
    /// <summary>Slack voltage in per unit. Default: connection.voltagePu. A downstream network takes its upstream bus's.</summary>
    public double? ConnectionVoltagePu { get; init; }

    /// <summary>Slack angle in degrees. Default 0.</summary>
    public double? ConnectionAngleDegrees { get; init; }

    /// <summary>Power in kW by element. Batteries left out are idle; other elements run at their rating.</summary>
    public Dictionary<string, double>? ActiveKw { get; init; }

    /// <summary>Reactive power in kvar by element, in the direction of its active power.</summary>
    public Dictionary<string, double>? ReactiveKvar { get; init; }

    /// <summary>Tap positions by transformer. These taps stay there, even with a regulator.</summary>
    public Dictionary<string, double>? TapPositions { get; init; }
}

/// <summary>The moment to compute.</summary>
public record PowerFlowRequest : ApiRecord
{
    /// <summary>By network id.</summary>
    public Dictionary<string, OperatingPoint>? OperatingPoints { get; init; }
}

/// <summary>The AC power flow of a network and all below it.</summary>
public sealed record PowerFlowResult : ApiRecord
{
    /// <summary>The top network first.</summary>
    public required NetworkFlow[] Networks { get; init; }

    /// <summary>What was left out.</summary>
    public required string[] Warnings { get; init; }
}

/// <summary>One network's AC state.</summary>
public sealed record NetworkFlow : ApiRecord
{
    /// <summary>The network's id.</summary>
    public required string Network { get; init; }

    /// <summary>Import in kW.</summary>
    public required double ConnectionKw { get; init; }

    /// <summary>Import in kvar.</summary>
    public required double ConnectionKvar { get; init; }

    /// <summary>Loss in lines and transformers in kW.</summary>
    public required double LossKw { get; init; }

    /// <summary>All buses.</summary>
    public required BusVoltage[] Buses { get; init; }

    /// <summary>Lines, then transformers, then switches with a limit.</summary>
    public required BranchFlow[] Branches { get; init; }

    /// <summary>The regulated taps, by transformer.</summary>
    public Dictionary<string, TapState>? Taps { get; init; }
}

/// <summary>A bus's voltage.</summary>
public sealed record BusVoltage : ApiRecord
{
    /// <summary>The bus's id.</summary>
    public required string Id { get; init; }

    /// <summary>In per unit; null if the bus is dead.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public required double? VoltagePu { get; init; }

    /// <summary>In degrees; null if the bus is dead.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public required double? AngleDegrees { get; init; }
}

/// <summary>The flow in a line, a transformer, or a switch with a limit.</summary>
public sealed record BranchFlow : ApiRecord
{
    /// <summary>The branch's id.</summary>
    public required string Id { get; init; }

    /// <summary>In A: the larger end of a line, the high side of a transformer.</summary>
    public required double CurrentA { get; init; }

    /// <summary>In percent of the limit, at the worse end; absent without a limit.</summary>
    public double? LoadingPercent { get; init; }

    /// <summary>Power entering at the first bus or high side in kW.</summary>
    public required double FromKw { get; init; }

    /// <summary>Reactive power entering there in kvar.</summary>
    public required double FromKvar { get; init; }

    /// <summary>Loss in kW.</summary>
    public required double LossKw { get; init; }
}

/// <summary>The moment and the buses to differentiate at.</summary>
public sealed record SensitivityRequest : PowerFlowRequest
{
    /// <summary>Ids of the buses of this network where power is injected.</summary>
    public required string[] Buses { get; init; }
}

/// <summary>Slopes of one network, with its downstream flows held.</summary>
public sealed record SensitivityResult : ApiRecord
{
    /// <summary>The network's id.</summary>
    public required string Network { get; init; }

    /// <summary>One for each bus asked for.</summary>
    public required InjectionSlopes[] Injections { get; init; }
}

/// <summary>The effect of power injected at a bus.</summary>
public sealed record InjectionSlopes : ApiRecord
{
    /// <summary>The bus's id.</summary>
    public required string Bus { get; init; }

    /// <summary>Change per kW injected.</summary>
    public required Slopes PerKw { get; init; }

    /// <summary>Change per kvar injected.</summary>
    public required Slopes PerKvar { get; init; }
}

/// <summary>Changes per unit of injection.</summary>
public sealed record Slopes : ApiRecord
{
    /// <summary>Of the import, in kW.</summary>
    public required double ConnectionKw { get; init; }

    /// <summary>Of the reactive import, in kvar.</summary>
    public required double ConnectionKvar { get; init; }

    /// <summary>Of each live bus's voltage, in per unit.</summary>
    public required Dictionary<string, double> VoltagePu { get; init; }

    /// <summary>Of each branch's current, in A.</summary>
    public required Dictionary<string, double> CurrentA { get; init; }

    /// <summary>Of each regulated tap's position, by transformer.</summary>
    public Dictionary<string, double>? TapPosition { get; init; }
}

/// <summary>What a grid file became.</summary>
public sealed record NetworkImport : ApiRecord
{
    /// <summary>Upstream networks come before those they feed.</summary>
    public required ImportedNetwork[] Networks { get; init; }

    /// <summary>By the file's own bus index, or the id of a CGMES topological node.</summary>
    public required Dictionary<string, ImportedBus> Buses { get; init; }

    /// <summary>What deserves a look.</summary>
    public required string[] Warnings { get; init; }
}

/// <summary>One network of an import.</summary>
public sealed record ImportedNetwork : ApiRecord
{
    /// <summary>The network's id.</summary>
    public required string Network { get; init; }

    /// <summary>Id of the network that feeds it.</summary>
    public string? Upstream { get; init; }

    /// <summary>The file's own powers.</summary>
    public required OperatingPoint OperatingPoint { get; init; }

    /// <summary>With dryRun: the network as it would be stored.</summary>
    public Network? Preview { get; init; }
}

/// <summary>Where a bus of the file went.</summary>
public sealed record ImportedBus : ApiRecord
{
    /// <summary>The network's id.</summary>
    public required string Network { get; init; }

    /// <summary>The bus's id.</summary>
    public required string Bus { get; init; }
}
