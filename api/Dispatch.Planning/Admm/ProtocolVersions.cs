namespace Dispatch.Planning.Admm;

/// <summary>The versions of the protocol between owners.</summary>
public static class ProtocolVersions
{
    /// <summary>The rounds of a plan.</summary>
    public const int First = 1;

    /// <summary>Adds common prices of the limits, and the calls on the day.</summary>
    public const int Latest = 2;
}
