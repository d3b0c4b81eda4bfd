using Dispatch.Contracts;

namespace Dispatch.Server.Alerts;

/// <summary>Phrases that several events share.</summary>
internal static class Wording
{
    /// <summary>Null if there is no violation.</summary>
    /// <param name="violations">The worst first.</param>
    /// <param name="opening">Such as "The setpoints violate".</param>
    public static string? OfLimits(string opening, Violation[] violations) =>
        violations is [var worst, ..]
            ? $"{opening} limits, most of all {worst.Kind} of \"{worst.Element}\" in network \"{worst.Network}\"."
            : null;

    public static string Minute(DateTimeOffset time) => FormattableString.Invariant($"{time:yyyy-MM-ddTHH:mmzzz}");
}
