using System.ComponentModel.DataAnnotations;

namespace Dispatch.Contracts;

/// <summary>The parties and codes of a schedule. Parties and areas are EIC codes.</summary>
public sealed record ScheduleOptions : ApiRecord
{
    /// <summary>The party that promises the plan.</summary>
    public required string Sender { get; init; }

    /// <summary>The upstream operator.</summary>
    public required string Receiver { get; init; }

    /// <summary>The area that the connection belongs to.</summary>
    public required string Area { get; init; }

    /// <summary>Default A08, a balance responsible party.</summary>
    public string? SenderRole { get; init; }

    /// <summary>Default A04, a system operator.</summary>
    public string? ReceiverRole { get; init; }

    /// <summary>Who receives the series of imports. Default 11XFC-CONS-----0, as in Germany.</summary>
    public string? ConsumptionParty { get; init; }

    /// <summary>Who delivers the series of exports. Default 11XFC-PROD-----E, as in Germany.</summary>
    public string? ProductionParty { get; init; }

    /// <summary>The EIC code of the connection, if the receiver wants schedules by metering point.</summary>
    public string? MeteringPoint { get; init; }

    /// <summary>Default A01 (day ahead), and A18 (intraday total) once the plan is revised.</summary>
    public string? ProcessType { get; init; }

    /// <summary>Minutes per position: 5, 15, 30 or 60. Default: the plan's step.</summary>
    public int? ResolutionMinutes { get; init; }

    /// <summary>The version of the schema in the format cim. Default 5.2.</summary>
    [AllowedValues("5.0", "5.1", "5.2")]
    public string? CimVersion { get; init; }
}

/// <summary>The formats of a schedule.</summary>
public static class ScheduleFormats
{
    /// <summary>The Schedule_MarketDocument of IEC 62325-451-2.</summary>
    public const string Cim = "cim";

    /// <summary>The ScheduleMessage of ESS 2.3.</summary>
    public const string Ess = "ess";
}
