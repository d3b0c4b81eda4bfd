using System.IO.Compression;
using System.Text;
using static System.FormattableString;

namespace Dispatch.Testing;

/// <summary>
/// Writes a synthetic CGMES model. Values are given as "r=1 x=2 BaseVoltage=#kv20", where # marks a reference.
/// </summary>
/// <param name="nodeBreaker">Whether nodes are connectivity nodes in EQ, with no TP.</param>
public sealed class SyntheticCgmes(bool nodeBreaker = false, string space = SyntheticCgmes.Version3)
{
    public const string Version2 = "http://iec.ch/TC57/2013/CIM-schema-cim16#",
        Version3 = "http://iec.ch/TC57/CIM100#";

    private readonly SortedDictionary<string, StringBuilder> profiles = new(StringComparer.Ordinal);
    private readonly Dictionary<string, string> kinds = [];

    /// <summary>The text of each profile, by file name.</summary>
    public Dictionary<string, string> Files =>
        profiles.ToDictionary(
            profile => $"{profile.Key}.xml",
            profile =>
                $"""
                    <?xml version="1.0" encoding="UTF-8"?>
                    <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:cim="{space}">
                    {profile.Value}</rdf:RDF>
                    """
        );

    /// <summary>
    /// A 20 kV tree with a load for each bus, and a flat SV. Every twentieth bus is instead at 0.4 kV, behind a
    /// regulated transformer, and as many others hang on a rated switch in place of a cable.
    /// </summary>
    public static SyntheticCgmes Feeder(int buses)
    {
        var model = new SyntheticCgmes().Node("n0", 20).Infeed("n0", 20.4);
        for (var bus = 1; bus < buses; bus++)
        {
            var (id, node, kv) = ($"line{bus}", $"n{bus}", bus % 20 == 7 ? 0.4 : 20);
            var above = $"n{((bus - 1) / 3 is var parent && parent % 20 == 7 ? parent - 1 : parent)}";
            model.Node(node, kv);
            if (kv < 1)
            {
                model
                    .Transformer(id, (above, "ratedU=20 ratedS=0.4 r=10 x=40"), (node, "ratedU=0.4 ratedS=0.4 r=0 x=0"))
                    .Add(
                        "RatioTapChanger",
                        $"tap{bus}",
                        $"TransformerEnd=#{id}.end1 lowStep=-4 highStep=4 neutralStep=0 "
                            + "normalStep=0 stepVoltageIncrement=2.5"
                    )
                    .Control($"tap{bus}", $"{id}.2", "targetValue=0.4 targetDeadband=0.012");
            }
            else
            {
                var (kind, values) = bus % 20 == 13 ? ("Breaker", "") : ("ACLineSegment", "r=0.02 x=0.01 bch=1e-7");
                model.Equipment(kind, id, values, above, node);
            }

            model
                .Limit($"{id}.1", "CurrentLimit", 400)
                .Load($"load{bus}", $"n{bus}", "p=0.001 q=0.0002")
                .Solved("SvVoltage", Invariant($"TopologicalNode=#{node} v={1.02 * kv} angle=0"))
                .Solved("SvPowerFlow", $"Terminal=#load{bus}.1 p=0.001 q=0.0002");
        }

        return model;
    }

    public static byte[] Zip(params IEnumerable<(string Name, byte[] Bytes)> files) =>
        Zip(CompressionLevel.Fastest, files);

    public static byte[] Zip(CompressionLevel level, params IEnumerable<(string Name, byte[] Bytes)> files)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var file in files)
            {
                var entry = archive.CreateEntry(file.Name, level);
                entry.LastWriteTime = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(file.Bytes);
            }
        }

        return bytes.ToArray();
    }

    public static byte[] Zip(IEnumerable<KeyValuePair<string, string>> files) =>
        Zip(files.Select(file => (file.Key, Encoding.UTF8.GetBytes(file.Value))));

    public byte[] Zip() => Zip(Files);

    public SyntheticCgmes Add(string kind, string id, string values = "", string profile = "EQ")
    {
        kinds.Add(id, kind);
        return Write(profile, kind, $"rdf:ID=\"_{id}\"", values);
    }

    /// <summary>Adds to an object that is there.</summary>
    public SyntheticCgmes Set(string id, string values, string profile = "SSH") =>
        Write(profile, kinds[id], $"rdf:about=\"#_{id}\"", values);

    public SyntheticCgmes Solved(string kind, string values) => Add(kind, $"sv{kinds.Count}", values, "SV");

    /// <param name="profile">Default: TP, or EQ for a node-breaker model.</param>
    public SyntheticCgmes Node(string id, double kv, string? profile = null)
    {
        var voltage = Invariant($"kv{kv}");
        if (!kinds.ContainsKey(voltage))
        {
            Add("BaseVoltage", voltage, Invariant($"nominalVoltage={kv}"));
        }

        var container = $"ConnectivityNodeContainer=#{id}.level";
        Add("VoltageLevel", $"{id}.level", $"BaseVoltage=#{voltage}");
        return nodeBreaker
            ? Add("ConnectivityNode", id, container, profile ?? "EQ")
            : Add("TopologicalNode", id, $"BaseVoltage=#{voltage} {container}", profile ?? "TP");
    }

    /// <summary>Its terminals are ID.1, ID.2 and so on.</summary>
    public SyntheticCgmes Equipment(string kind, string id, string values, params string[] nodes) =>
        EquipmentIn("EQ", kind, id, values, nodes);

    public SyntheticCgmes EquipmentIn(string profile, string kind, string id, string values, params string[] nodes)
    {
        Add(kind, id, $"name={id} {values}", profile);
        foreach (var (index, node) in nodes.Index())
        {
            var terminal = $"{id}.{index + 1}";
            var point = kinds[node] == "ConnectivityNode" ? $"ConnectivityNode=#{node}" : null;
            Add("Terminal", terminal, $"ConductingEquipment=#{id} sequenceNumber={index + 1} {point}", profile);
            if (point is null)
            {
                Set(terminal, $"TopologicalNode=#{node}", "TP");
            }
        }

        return this;
    }

    public SyntheticCgmes Load(string id, string node, string power) =>
        Equipment("ConformLoad", id, "", node).Set(id, power);

    public SyntheticCgmes Infeed(string node, double kv, string id = "grid") =>
        Equipment("ExternalNetworkInjection", id, "", node)
            .Set(id, "p=0 q=0 referencePriority=1")
            .Control(id, $"{id}.1", Invariant($"targetValue={kv} targetValueUnitMultiplier=UnitMultiplier.k"));

    /// <summary>An enabled voltage control, ID.control.</summary>
    public SyntheticCgmes Control(string id, string terminal, string settings)
    {
        var kind = kinds[id].Contains("TapChanger", StringComparison.Ordinal)
            ? "TapChangerControl"
            : "RegulatingControl";
        return Add(kind, $"{id}.control", $"mode=RegulatingControlModeKind.voltage Terminal=#{terminal}")
            .Set(id, $"{kind}=#{id}.control", "EQ")
            .Set(id, "controlEnabled=true")
            .Set($"{id}.control", $"enabled=true {settings}");
    }

    /// <summary>Its ends are ID.end1, ID.end2 and so on.</summary>
    public SyntheticCgmes Transformer(string id, params (string Node, string Values)[] ends)
    {
        Equipment("PowerTransformer", id, "", [.. ends.Select(end => end.Node)]);
        for (var end = 1; end <= ends.Length; end++)
        {
            var links = $"PowerTransformer=#{id} Terminal=#{id}.{end} endNumber={end}";
            Add("PowerTransformerEnd", $"{id}.end{end}", $"{links} {ends[end - 1].Values}");
        }

        return this;
    }

    public SyntheticCgmes Limit(string terminal, string kind, double value, string type = "patl")
    {
        if (!kinds.ContainsKey(type))
        {
            Add(
                "OperationalLimitType",
                type,
                space == Version3 ? $"kind=LimitKind.{type}" : $"limitType=LimitTypeKind.{type}"
            );
        }

        var id = $"limit{kinds.Count}";
        var number = Invariant($"{(space == Version3 ? "normalValue" : "value")}={value}");
        return Add("OperationalLimitSet", $"{id}.set", $"Terminal=#{terminal}")
            .Add(kind, id, $"OperationalLimitSet=#{id}.set OperationalLimitType=#{type} {number}");
    }

    private SyntheticCgmes Write(string profile, string kind, string identity, string values)
    {
        string Property(string pair)
        {
            var (tag, value) = ($"cim:{kind}.{pair.Split('=')[0]}", pair.Split('=')[1]);
            return value.StartsWith('#') ? $"    <{tag} rdf:resource=\"#_{value[1..]}\"/>\n"
                : char.IsUpper(value[0]) && value.Contains('.') ? $"    <{tag} rdf:resource=\"{space}{value}\"/>\n"
                : $"    <{tag}>{value}</{tag}>\n";
        }

        var properties = string.Concat(values.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Property));
        profiles.TryAdd(profile, new());
        profiles[profile].Append(Invariant($"  <cim:{kind} {identity}>\n{properties}  </cim:{kind}>\n"));
        return this;
    }
}
