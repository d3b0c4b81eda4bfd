using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Makes a day's scenarios from history, for a network and those below it.</summary>
/// <example>New-DispatchScenarioSet mv tomorrow -Date (Get-Date).AddDays(1) -Country CH-ZH</example>
[Cmdlet(VerbsCommon.New, "DispatchScenarioSet", SupportsShouldProcess = true)]
[OutputType(typeof(ScenarioSet))]
public sealed class NewDispatchScenarioSetCommand : ConnectedCmdlet
{
    /// <summary>The network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>The set's name.</summary>
    [Parameter(Position = 1, Mandatory = true)]
    [Alias("ScenarioSet")]
    [IdCompleter(Ids.ScenarioSet)]
    public string Name { get; set; } = "";

    /// <summary>A calendar day in the network's zone.</summary>
    [Parameter(Position = 2, Mandatory = true)]
    [Invariant]
    public DateTime Date { get; set; }

    /// <summary>Default: bayesian.</summary>
    [Parameter]
    [ValidateSet(ScenarioMethods.Bayesian, ScenarioMethods.SimilarDays)]
    public string? Method { get; set; }

    /// <summary>The number of scenarios. Default: 7.</summary>
    [Parameter]
    public int? Count { get; set; }

    /// <summary>The length of a step. Default: 15.</summary>
    [Parameter]
    public int? StepMinutes { get; set; }

    /// <summary>The seed of the random connection voltage.</summary>
    [Parameter]
    public int? Seed { get; set; }

    /// <summary>Later measurements are not used. Default: the start of the day before.</summary>
    [Parameter]
    [Invariant]
    public DateTimeOffset? KnownUntil { get; set; }

    /// <summary>Days that count as Sundays.</summary>
    [Parameter]
    [Invariant]
    public DateTime[]? Holidays { get; set; }

    /// <summary>The country or region whose public holidays count as Sundays, such as AT or CH-ZH.</summary>
    [Parameter]
    public string? Country { get; set; }

    /// <summary>Names of forecast series, as in @{ ghi = 'sun'; temperature = 'air' }.</summary>
    [Parameter]
    public object? Weather { get; set; }

    /// <summary>As in @{ minPu = 0.99; maxPu = 1.01 } or @{ series = 'busbar' }.</summary>
    [Parameter]
    public object? ConnectionVoltage { get; set; }

    /// <summary>Use exactly these past days, such as those of another operator's set.</summary>
    [Parameter]
    [Invariant]
    public DateTime[]? ReferenceDates { get; set; }

    /// <summary>Keep only this many scenarios.</summary>
    [Parameter]
    public int? ReduceTo { get; set; }

    /// <summary>The series of day-ahead prices. Give energy, short and long each as a series or a number.</summary>
    [Parameter]
    [IdCompleter(Ids.Series)]
    public string? EnergySeries { get; set; }

    /// <summary>One price of energy for every step.</summary>
    [Parameter]
    [Invariant]
    public double? EnergyPerMwh { get; set; }

    /// <summary>The series of imbalance prices for a lack of energy, as published.</summary>
    [Parameter]
    [IdCompleter(Ids.Series)]
    public string? ShortSeries { get; set; }

    /// <summary>One surcharge on import above the plan.</summary>
    [Parameter]
    [Invariant]
    public double? ShortPerMwh { get; set; }

    /// <summary>The series of imbalance prices for a surplus of energy, as published.</summary>
    [Parameter]
    [IdCompleter(Ids.Series)]
    public string? LongSeries { get; set; }

    /// <summary>One surcharge on import below the plan.</summary>
    [Parameter]
    [Invariant]
    public double? LongPerMwh { get; set; }

    /// <summary>The charge for each kW of the month's highest import. Default: 0.</summary>
    [Parameter]
    [Invariant]
    public double? PeakPerKw { get; set; }

    /// <summary>The month's peak before the day. Default: 0.</summary>
    [Parameter]
    [Invariant]
    public double? PeakSoFarKw { get; set; }

    /// <summary>An ISO 4217 code. Default: that of the series, or else EUR.</summary>
    [Parameter]
    public string? Currency { get; set; }

    private protected override void Execute()
    {
        if (Confirmed($"Make scenario set {Name}", Network))
        {
            var request = new GenerateRequest
            {
                Date = DateOnly.FromDateTime(Date),
                Method =
                    Method is null ? null
                    : Method.Equals(ScenarioMethods.Bayesian, StringComparison.OrdinalIgnoreCase)
                        ? ScenarioMethods.Bayesian
                    : ScenarioMethods.SimilarDays,
                Count = Count,
                StepMinutes = StepMinutes,
                Seed = Seed,
                KnownUntil = KnownUntil,
                Holidays = Records.Dates(Holidays),
                Country = Country,
                Weather = Records.Optional<WeatherSeries>(Weather),
                ConnectionVoltage = Records.Optional<ConnectionVoltage>(ConnectionVoltage),
                ReferenceDates = Records.Dates(ReferenceDates),
                ReduceTo = ReduceTo,
                Prices = GivenPrices(),
            };
            var set = Await(Api.GenerateScenarioSetAsync(Network, Name, request, Cancellation));
            Warn(set.Warnings);
            WriteObject(set);
        }
    }

    private PriceOptions? GivenPrices()
    {
        PriceOptions prices = new()
        {
            EnergySeries = EnergySeries,
            EnergyPerMwh = EnergyPerMwh,
            ShortSeries = ShortSeries,
            ShortPerMwh = ShortPerMwh,
            LongSeries = LongSeries,
            LongPerMwh = LongPerMwh,
            PeakPerKw = PeakPerKw,
            PeakSoFarKw = PeakSoFarKw,
            Currency = Currency?.ToUpperInvariant(),
        };
        return prices == new PriceOptions() ? null : prices;
    }
}
