using System.Text.RegularExpressions;
using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Forecasting;

/// <summary>
/// Finds the series that serves each profile of a network: the one of its name, or else the only power that has that
/// name apart from case and a unit, such as "Feeder (MW)".
/// </summary>
public sealed partial class ProfileSeries
{
    private readonly Dictionary<string, string[]> candidates = [];
    private readonly Dictionary<string, string> namesakes = [];

    /// <param name="units">The stored unit of each series, by name.</param>
    public ProfileSeries(Network network, IReadOnlyDictionary<string, string> units)
    {
        var profiles = network.ProfileFollowers().Select(element => element.ProfileName).ToHashSet();
        var byStem = units
            .Where(series => series.Value == "kW" && !profiles.Contains(series.Key))
            .Select(series => series.Key)
            .Order(StringComparer.Ordinal)
            .ToLookup(StemOf, StringComparer.OrdinalIgnoreCase);
        var alike = profiles.ToLookup(profile => profile, StringComparer.OrdinalIgnoreCase);
        foreach (var profile in profiles)
        {
            // Where profiles differ only in case, so must their series.
            string[] sameCase = [.. byStem[profile].Where(name => StemOf(name) == profile)];
            candidates[profile] =
                units.GetValueOrDefault(profile) == "kW" ? [profile]
                : sameCase.Length > 0 || alike[profile].Count() > 1 ? sameCase
                : [.. byStem[profile]];
            foreach (var name in alike[profile].Count() > 1 ? sameCase : byStem[profile])
            {
                namesakes[name] = profile;
            }
        }
    }

    /// <summary>The profiles that no series serves, or several could.</summary>
    public string[] Unserved =>
        [.. candidates.Where(one => one.Value.Length != 1).Select(one => one.Key).Order(StringComparer.Ordinal)];

    /// <summary>The names of the series that could serve a profile. It is served if there is just one.</summary>
    public string[] CandidatesFor(string profile) => candidates[profile];

    public string? ProfileOf(string series) =>
        candidates.FirstOrDefault(one => one.Value is [var only] && only == series).Key;

    /// <summary>Of a series that is named like a profile, and yet does not serve it.</summary>
    public string[] Warnings(string series) =>
        namesakes.TryGetValue(series, out var profile) && ProfileOf(series) is null
            ?
            [
                $"\"{series}\" does not serve the profile \"{profile}\", since "
                    + $"\"{candidates[profile].First(other => other != series)}\" "
                    + $"{(candidates[profile].Length > 1 ? "could as well" : "does")}.",
            ]
            : [];

    private static string StemOf(string name) => UnitAtEnd().Replace(name, "");

    [GeneratedRegex(
        @"(?<=\S)(?:\s*[\[(]\s*(?:[kMG]?Wh?|[\u043a\u041c]?\u0412\u0442(?:\W?\u0447)?)\s*[\])]|(?:\s+in\s+|\s*[,/]\s*"
            + @"|[\s_-]+)(?:[kMG]Wh?|Wh)|_W)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex UnitAtEnd();
}
