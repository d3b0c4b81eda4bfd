namespace Dispatch.Contracts;

/// <summary>How a top network stands at this moment.</summary>
public sealed record NetworkStatus : ApiRecord
{
    /// <summary>Id of the top network.</summary>
    public required string Network { get; init; }

    /// <summary>The server's clock, with the offset of the network's zone.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>Today in that zone.</summary>
    public required DateOnly Date { get; init; }

    /// <summary>The IANA name of that zone.</summary>
    public required string TimeZone { get; init; }

    /// <summary>Its connection, with the limits that are stored now.</summary>
    public required Connection Connection { get; init; }

    /// <summary>The newest reading that does not lie in the future, with its setpoints.</summary>
    public StoredReading? LatestReading { get; init; }

    /// <summary>True if there is no such reading, or it is as old as staleMinutes or its default.</summary>
    public required bool ReadingsStale { get; init; }

    /// <summary>The kinds of the lasting conditions that have started, and not ended.</summary>
    public required string[] Conditions { get; init; }

    /// <summary>The dispatch that is in force for today, if there is one.</summary>
    public DayPlan? Today { get; init; }

    /// <summary>The same for tomorrow.</summary>
    public DayPlan? Tomorrow { get; init; }

    /// <summary>The routine, if there is one.</summary>
    public Routine? Routine { get; init; }
}
