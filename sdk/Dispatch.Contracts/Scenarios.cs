using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>Possible courses of one network's day.</summary>
public sealed record ScenarioSet : ApiRecord
{
    /// <summary>Read-only: the network's id.</summary>
    [ReadOnly(true)]
    public string? Network { get; init; }

    /// <summary>Read-only: the name in the route.</summary>
    [ReadOnly(true)]
    public string? Name { get; init; }

    /// <summary>Read-only: the ETag, without its quotes.</summary>
    [ReadOnly(true)]
    public string? Version { get; init; }

    /// <summary>Start of the first step.</summary>
    public required DateTimeOffset Start { get; init; }

    /// <summary>Length of a step in minutes.</summary>
    public required int StepMinutes { get; init; }

    /// <summary>The scenarios; all their series have one length.</summary>
    public required Scenario[] Scenarios { get; init; }

    /// <summary>Highest import per step in kW, or null for none. The connection's own limit holds too.</summary>
    public double?[]? MaxImportKw { get; init; }

    /// <summary>Highest export per step in kW, likewise.</summary>
    public double?[]? MaxExportKw { get; init; }

    /// <summary>The day's prices. Only those of a dispatch's top network count.</summary>
    public Prices? Prices { get; init; }

    /// <summary>Read-only: remarks from generating the set.</summary>
    [ReadOnly(true)]
    public string[]? Warnings { get; init; }
}

/// <summary>One possible course of the day.</summary>
public sealed record Scenario : ApiRecord
{
    /// <summary>From 0 to 1, for all scenarios or none. Default: equal.</summary>
    public double? Probability { get; init; }

    /// <summary>The past day that it was made from.</summary>
    public DateOnly? ReferenceDate { get; init; }

    /// <summary>Upstream voltage per step in per unit. Default: the network's connection.voltagePu.</summary>
    public double[]? ConnectionVoltagePu { get; init; }

    /// <summary>Mean power per step in kW, by profile.</summary>
    public required Dictionary<string, double[]> ActiveKw { get; init; }

    /// <summary>Mean reactive power per step in kvar, by profile.</summary>
    public Dictionary<string, double[]>? ReactiveKvar { get; init; }
}

/// <summary>A scenario set in a list.</summary>
public sealed record ScenarioSetSummary : ApiRecord
{
    /// <summary>The network's id.</summary>
    public required string Network { get; init; }

    /// <summary>The set's name.</summary>
    public required string Name { get; init; }

    /// <summary>Start of the first step.</summary>
    public required DateTimeOffset Start { get; init; }

    /// <summary>Length of a step in minutes.</summary>
    public required int StepMinutes { get; init; }

    /// <summary>Number of steps.</summary>
    public required int Steps { get; init; }

    /// <summary>Number of scenarios.</summary>
    public required int Count { get; init; }
}

/// <summary>How to make scenarios from history.</summary>
public record ScenarioOptions : ApiRecord
{
    /// <summary>Default bayesian.</summary>
    [AllowedValues(ScenarioMethods.Bayesian, ScenarioMethods.SimilarDays)]
    public string? Method { get; init; }

    /// <summary>Number of scenarios. Default 7.</summary>
    public int? Count { get; init; }

    /// <summary>Length of a step in minutes. Default 15.</summary>
    public int? StepMinutes { get; init; }

    /// <summary>Seed of the random connection voltage. Default 0.</summary>
    public int? Seed { get; init; }

    /// <summary>Days that count as Sundays.</summary>
    public DateOnly[]? Holidays { get; init; }

    /// <summary>
    /// ISO 3166 code of the country or region, such as AT or CH-ZH, whose public holidays count as Sundays.
    /// </summary>
    public string? Country { get; init; }

    /// <summary>Series that hold forecasts, for the target day too.</summary>
    public WeatherSeries? Weather { get; init; }

    /// <summary>Default: uniform from 0.98 to 1.02 per unit.</summary>
    public ConnectionVoltage? ConnectionVoltage { get; init; }

    /// <summary>Keep only this many scenarios, with unequal probabilities.</summary>
    public int? ReduceTo { get; init; }

    /// <summary>Gives the top network's set prices. Default: none.</summary>
    public PriceOptions? Prices { get; init; }
}

/// <summary>The day to make scenarios for.</summary>
public sealed record GenerateRequest : ScenarioOptions
{
    /// <summary>A calendar day in the network's zone.</summary>
    public required DateOnly Date { get; init; }

    /// <summary>Later measurements are not used. Default: the start of the day before date.</summary>
    public DateTimeOffset? KnownUntil { get; init; }

    /// <summary>Use exactly these past days, such as those of another operator's set.</summary>
    public DateOnly[]? ReferenceDates { get; init; }
}

/// <summary>Names of weather series, in this network or one above it.</summary>
public sealed record WeatherSeries : ApiRecord
{
    /// <summary>Global horizontal irradiance in W/m².</summary>
    public string? Ghi { get; init; }

    /// <summary>Air temperature.</summary>
    public string? Temperature { get; init; }

    /// <summary>Wind speed.</summary>
    public string? Wind { get; init; }
}

/// <summary>The upstream voltage: a range, or a series.</summary>
public sealed record ConnectionVoltage : ApiRecord
{
    /// <summary>Lower end in per unit. Default: the network's connection.voltagePu less 0.02.</summary>
    public double? MinPu { get; init; }

    /// <summary>Upper end in per unit. Default: the network's connection.voltagePu plus 0.02.</summary>
    public double? MaxPu { get; init; }

    /// <summary>Name of a series in pu, kV or V.</summary>
    public string? Series { get; init; }
}
