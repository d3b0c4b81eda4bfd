using Dispatch.Contracts;

namespace Dispatch.Formats.Grids.Cgmes.Cim;

/// <summary>The objects of all files, merged by id.</summary>
internal sealed class CimModel
{
    private readonly Dictionary<string, CimObject> objects = [];
    private readonly List<CimProperty> merged = [];
    private Dictionary<string, CimObject[]> byKind = [];

    public List<CimFile> Files { get; } = [];

    /// <summary>Objects with a value that a later profile replaces.</summary>
    public HashSet<CimObject> Overridden { get; } = [];

    public int Count => objects.Count;

    public static DispatchException Conflict(CimObject item, Mention first, Mention second, string what) =>
        FileFaults.Ambiguous(
            item.PlaceAt(second),
            $"{what} in {first.File.Place}, line {first.Line}; send one model in one state"
        );

    /// <summary>A known object's own id string. Most values are references, which need no copy of it.</summary>
    public string Shared(ReadOnlySpan<char> id) =>
        objects.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out var known, out _) ? known : new(id);

    public void Add(string id, string kind, Mention source, List<(string Name, string Value)> values)
    {
        source.File.DescribesGrid |= kind == "Terminal";
        if (!objects.TryGetValue(id, out var item))
        {
            objects[id] = item = new(id, kind, source);
        }

        // Some tools define objects by rdf:about. The definition decides the class, since SSH may give another.
        var defines = source.Creates || values.Exists(value => Vocabulary.Defines(value.Name));
        if (defines && (!item.IsDefined || (source.Creates && !item.Origin.Creates)))
        {
            (item.Kind, item.Origin, item.IsDefined) = (kind, source, true);
        }
        else if (source.Creates && kind != item.Kind && source.File == item.Origin.File)
        {
            throw Conflict(item, item.Origin, source, $"is a {FileFaults.Quote(kind)} here, and defined otherwise");
        }

        merged.Clear();
        merged.AddRange(item.Properties);
        foreach (var (name, value) in values)
        {
            Merge(item, new(name, value, source));
        }

        item.Properties = [.. merged];
    }

    /// <summary>Ends the reading. A TP profile may speak of connectivity nodes alone, which shows only now.</summary>
    public void Complete()
    {
        byKind = objects
            .Values.GroupBy(item => item.Kind)
            .ToDictionary(same => same.Key, same => same.OrderBy(item => item.Id, StringComparer.Ordinal).ToArray());
        foreach (var point in All("ConnectivityNode").Where(point => point.Origin.File.DescribesGrid))
        {
            if (point.IndexOf("TopologicalNode") is >= 0 and var index)
            {
                point.Properties[index].Source.File.DescribesGrid = true;
            }
        }
    }

    /// <summary>In the order of their ids, so that the order of files and of objects in them has no effect.</summary>
    public CimObject[] All(string kind) => byKind.GetValueOrDefault(kind, []);

    public IEnumerable<CimObject> All(IEnumerable<string> kinds) => kinds.SelectMany(All);

    public CimObject? Find(string? id) =>
        id is not null && objects.GetValueOrDefault(id) is { IsDefined: true } item ? item : null;

    /// <summary>What a property points to; null if it is not given, or points to nothing.</summary>
    public CimObject? Find(CimObject? item, string property) => Find(item?.Text(property));

    /// <summary>What a property points to; null only if it is not given.</summary>
    public CimObject? Follow(CimObject item, string property) =>
        item.Text(property) is { } id
            ? Find(id) ?? throw item.Unreadable($"its {property} {FileFaults.Quote(id)} is in none of the files")
            : null;

    /// <summary>The objects of some classes, by the owner that each must point to.</summary>
    public ILookup<CimObject, CimObject> ByOwner(string property, params string[] kinds) =>
        All(kinds)
            .Where(item => item.IsDefined)
            .ToLookup(item => Follow(item, property) ?? throw item.Unreadable($"has no {property}"));

    private static bool AreEqual(string first, string second) =>
        first == second
        || (CimObject.Parse(first) is { } number && number == CimObject.Parse(second))
        || (bool.TryParse(first, out var flag) && bool.TryParse(second, out var other) && flag == other);

    private void Merge(CimObject item, CimProperty added)
    {
        var index = 0;
        while (index < merged.Count && merged[index].Name != added.Name)
        {
            index++;
        }

        // A converter may list several units.
        if (index == merged.Count || (added.Name == "PowerElectronicsUnit" && merged.Count < 100))
        {
            merged.Add(added);
            return;
        }

        var known = merged[index];
        if (added.Name == "ConductingEquipment" && item.Kind == "Terminal" && known.Source.File != added.Source.File)
        {
            throw Conflict(item, known.Source, added.Source, "is defined by a second EQ profile too,");
        }

        if (AreEqual(known.Value, added.Value))
        {
            return;
        }

        // SSH may replace a value of EQ, such as a limit. Two files of one rank are two models or two states.
        if (added.Name == "name")
        {
            merged[index] = added.Source.Creates && !known.Source.Creates ? added : known;
        }
        else if (known.Source.Creates != added.Source.Creates)
        {
            merged[index] = added.Source.Creates ? known : added;
            Overridden.Add(item);
        }
        else
        {
            var what = $"{added.Name} is {FileFaults.Quote(added.Value)} here, but {FileFaults.Quote(known.Value)}";
            throw Conflict(item, known.Source, added.Source, what);
        }
    }
}
