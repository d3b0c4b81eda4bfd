using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Server.Networks;

/// <summary>Checks that the regulators of an otherwise sound network can do what they are set to.</summary>
internal static class RegulatorCheck
{
    public static IEnumerable<Fault> FaultsOf(Network network)
    {
        var units = network.Transformers ?? [];
        if (units.All(unit => unit.Regulator is null))
        {
            yield break;
        }

        string PathOf(string id) => $"transformers[{Array.FindIndex(units, unit => unit.Id == id)}].regulator";
        foreach (var (unit, first) in RegulatorPairs.AtOdds(network))
        {
            yield return new($"{PathOf(unit.Id)}.bus", $"must be that of \"{first.Id}\", which runs in parallel");
        }

        foreach (var (tap, regulation) in new GridModel(network).Taps)
        {
            if (!tap.HasHold)
            {
                var cause = $"the tap does not move the voltage of bus \"{tap.Regulator.Bus}\"; name one that it feeds";
                yield return new($"{PathOf(tap.Id)}.bus", cause);
            }
            else if (regulation.Taps[0] is var first && first.Regulator.VoltagePu != tap.Regulator.VoltagePu)
            {
                yield return new(
                    $"{PathOf(tap.Id)}.voltagePu",
                    $"must be that of \"{first.Id}\", which holds the same bus"
                );
            }
        }
    }
}
