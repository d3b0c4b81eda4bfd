using System.Numerics;
using Dispatch.Contracts;

namespace Dispatch.Grid;

/// <summary>Turns the powers that a request gives by element into injections by node.</summary>
internal static class OperatingPoints
{
    /// <summary>Refuses points that name a network or an element which is not there.</summary>
    public static void Check(Dictionary<string, OperatingPoint> points, IReadOnlyDictionary<string, Network> networks)
    {
        List<Fault> faults = [.. points.SelectMany(point => FaultsOf(point.Key, point.Value, networks))];
        faults.ThrowIfAny(ProblemCodes.InvalidRequest);
    }

    /// <summary>The network with the taps that the point gives, which no regulator then moves.</summary>
    public static Network WithTapsOf(OperatingPoint? point, Network network) =>
        point?.TapPositions is not { } positions
            ? network
            : network with
            {
                Transformers = network
                    .Transformers?.Select(unit =>
                        positions.TryGetValue(unit.Id, out var position)
                            ? unit with
                            {
                                Tap = unit.Tap! with { Position = position },
                                Regulator = null,
                            }
                            : unit
                    )
                    .ToArray(),
            };

    /// <summary>Where the point is silent, loads and generators run at their rating, and batteries are idle.</summary>
    public static void Inject(GridModel grid, OperatingPoint point, Complex[] injections)
    {
        static double? Given(Dictionary<string, double>? powers, string id) =>
            powers is not null && powers.TryGetValue(id, out var power) ? power : null;
        foreach (var element in grid.Network.ActiveElements())
        {
            var kw = Given(point.ActiveKw, element.Id) ?? element.RatedKw;
            var power =
                new Complex(kw, Given(point.ReactiveKvar, element.Id) ?? element.KvarAt(kw)) / GridModel.BaseKva;
            injections[grid.NodeOf(element.Bus)] += element is Load ? -power : power;
        }

        foreach (var (battery, bus, inner) in grid.Batteries)
        {
            injections[inner] += (Given(point.ActiveKw, battery.Id) ?? 0) / GridModel.BaseKva;
            injections[bus] += new Complex(0, (Given(point.ReactiveKvar, battery.Id) ?? 0) / GridModel.BaseKva);
        }
    }

    private static IEnumerable<Fault> FaultsOf(
        string id,
        OperatingPoint point,
        IReadOnlyDictionary<string, Network> networks
    )
    {
        if (!networks.TryGetValue(id, out var network))
        {
            return [new($"operatingPoints.{id}", $"network \"{id}\" is not part of this power flow")];
        }

        var known = network.ElementsWithPower.Select(element => element.Id).ToHashSet();
        const string Powered = "load, generator or battery";
        var (path, taps) = (
            $"operatingPoints.{id}",
            (network.Transformers ?? [])
                .Where(unit => unit.Tap is not null)
                .ToDictionary(unit => unit.Id, unit => unit.Tap!)
        );
        return
        [
            .. Faults.Unknown($"{path}.activeKw", point.ActiveKw?.Keys, known, Powered),
            .. Faults.Unknown($"{path}.reactiveKvar", point.ReactiveKvar?.Keys, known, Powered),
            .. Faults.Unknown($"{path}.tapPositions", point.TapPositions?.Keys, taps.Keys, "transformer with a tap"),
            .. (point.TapPositions ?? [])
                .Where(given => taps.GetValueOrDefault(given.Key)?.Allows(given.Value) == false)
                .Select(given => new Fault($"{path}.tapPositions.{given.Key}", NetworkDefaults.TapTooFar)),
        ];
    }
}
