using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes.Elements;

/// <summary>
/// An equivalent injection at a boundary node stands for the model on the other side. With that model present, it would
/// count the same power twice.
/// </summary>
internal static class StandIns
{
    public static List<Injection> Without(Conversion conversion, List<Injection> injections)
    {
        var terminals = conversion.Terminals;
        var equipmentAt = terminals
            .All.Where(terminal => terminals.NodeOf(terminal) is { } node && terminals.IsBoundary(node))
            .ToLookup(terminal => terminals.NodeOf(terminal)!, terminals.EquipmentOf);
        var inner = equipmentAt.Where(HasBothSides).Select(node => node.Key).ToHashSet();
        var (equivalents, remarks) = (injections.Where(injection => IsEquivalent(injection.Item)), conversion.Remarks);
        remarks.Add(
            "These equivalent injections stand for a model that is there itself, so they are left out",
            equivalents.Where(injection => inner.Contains(injection.Node)).Select(injection => injection.Item)
        );
        remarks.Add(
            "These equivalent injections are switched off, and are left out",
            equivalents.Where(injection => !injection.IsOn).Select(injection => injection.Item)
        );
        return injections.FindAll(injection =>
            !IsEquivalent(injection.Item) || (injection.IsOn && !inner.Contains(injection.Node))
        );
    }

    private static bool IsEquivalent(CimObject item) => item.Kind == "EquivalentInjection";

    // Each side is an EQ file. Merged into one file, each still has its branch and its equivalent injection,
    // and what one draws the other feeds.
    private static bool HasBothSides(IEnumerable<CimObject> equipment)
    {
        var real = equipment.Where(item => !IsEquivalent(item) && !Vocabulary.Connectors.Contains(item.Kind)).ToList();
        return real.DistinctBy(item => item.Origin.File).Count() > 1
            || (
                equipment.Where(IsEquivalent).ToList() is [var one, var other]
                && !(one.Optional("p") * other.Optional("p") > 0)
                && real.Count(item => !Vocabulary.Injections.Contains(item.Kind)) > 1
            );
    }
}
