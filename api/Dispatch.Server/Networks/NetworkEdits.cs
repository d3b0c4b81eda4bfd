using System.IO.Enumeration;
using Dispatch.Contracts;
using Dispatch.Grid;
using FluentValidation;

namespace Dispatch.Server.Networks;

/// <summary>The changes that can be made to a network without sending all of it.</summary>
internal static class NetworkEdits
{
    /// <summary>Adds the battery, or puts it in the place of the one with its id.</summary>
    public static Network WithBattery(this Network network, Battery battery)
    {
        var batteries = network.Batteries ?? [];
        return network with
        {
            Batteries = batteries.Any(other => other.Id == battery.Id)
                ? [.. batteries.Select(other => other.Id == battery.Id ? battery : other)]
                : [.. batteries, battery],
        };
    }

    /// <summary>An assignment that names neither loads nor generators is for all loads.</summary>
    public static Network WithProfile(this Network network, ProfileAssignment assignment)
    {
        var loads = assignment.Loads ?? (assignment.Generators is null ? ["*"] : []);
        return network with
        {
            Loads = Assign(network.Loads, loads, "loads", assignment.Profile),
            Generators = Assign(network.Generators, assignment.Generators ?? [], "generators", assignment.Profile),
        };
    }

    private static T[]? Assign<T>(T[]? elements, string[] patterns, string field, string profile)
        where T : ProfiledElement
    {
        var which = elements?.Any(element => element.Fixed == true) == true ? $"{field} that are not fixed" : field;
        patterns
            .Index()
            .Where(pattern => !(elements ?? []).Any(element => Matches(element, pattern.Item)))
            .Select(pattern => new Fault(
                $"{field}[{pattern.Index}]",
                $"\"{pattern.Item}\" matches none of the {which}"
            ))
            .ToList()
            .ThrowIfAny(ProblemCodes.InvalidRequest);
        return elements
            ?.Select(element =>
                patterns.Any(pattern => Matches(element, pattern)) ? element with { Profile = profile } : element
            )
            .ToArray();
    }

    private static bool Matches(ProfiledElement element, string pattern) =>
        element.Fixed != true
        && (
            element.Id == pattern
            || (pattern.Contains('*') && FileSystemName.MatchesSimpleExpression(pattern, element.Id, ignoreCase: false))
        );
}
