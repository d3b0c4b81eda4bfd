using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes;

/// <summary>The model's limits, by the terminal that they hold at. Of several, the tightest counts.</summary>
internal sealed class OperationalLimits
{
    private readonly CimModel model;
    private readonly Terminals terminals;
    private readonly Remarks remarks;
    private readonly Dictionary<CimObject, List<CimObject>> flowLimits = [],
        temporaryLimits = [],
        voltageLimits = [];

    public OperationalLimits(CimModel model, Terminals terminals, Remarks remarks)
    {
        (this.model, this.terminals, this.remarks) = (model, terminals, remarks);
        foreach (var limit in model.All(["CurrentLimit", "ApparentPowerLimit", "ActivePowerLimit"]))
        {
            var type = model.Find(limit, "OperationalLimitType");
            if (ValueOf(limit) != 0)
            {
                Attach(limit, IsPermanent(type) ? flowLimits : temporaryLimits, terminal => terminal);
            }
            else if (limit.Kind == "ActivePowerLimit" && type?.Choice("direction") == "low")
            {
                remarks.Add("These limits forbid a reverse flow, which no dispatch checks", limit);
            }
        }

        foreach (var limit in model.All("VoltageLimit").Where(limit => ValueOf(limit) != 0))
        {
            Attach(limit, voltageLimits, terminals.NodeOf);
        }
    }

    /// <summary>The equipment with limits of current or power that nothing has taken.</summary>
    public IEnumerable<CimObject> Untaken => flowLimits.Keys.Select(terminals.EquipmentOf);

    /// <summary>The permanent limit at a terminal, in A.</summary>
    public double? TakeAmperes(CimObject terminal, double kv)
    {
        if (!flowLimits.Remove(terminal, out var limits))
        {
            remarks.Add(
                "These have only limits for a short time, which are not held",
                temporaryLimits.ContainsKey(terminal) ? [terminals.EquipmentOf(terminal)] : []
            );
            return null;
        }

        if (limits.Exists(limit => limit.Kind != "CurrentLimit"))
        {
            remarks.Add(
                "These have a limit in MVA or MW, which became the current of that many MVA at the nominal voltage, "
                    + "in both directions",
                terminals.EquipmentOf(terminal)
            );
        }

        // I = S / (√3 V). A limit on the flow in the other direction is negative.
        return limits.Min(limit =>
            Math.Abs(ValueOf(limit)) * (limit.Kind == "CurrentLimit" ? 1 : 1000 / Math.Sqrt(3) / kv)
        );
    }

    /// <summary>A node's band in per unit, from its own limits and those of its voltage level.</summary>
    public (double? Min, double? Max) BandOf(CimObject node, CimObject? level, double kv)
    {
        (double? Min, double? Max) band = default;
        void Narrow(double? limitKv, bool isUpper)
        {
            if (limitKv is null or 0)
            {
                return;
            }

            var pu = Math.Round(limitKv.Value / kv, 12);
            if (pu is < 0.1 or > 2)
            {
                remarks.Add("These nodes have a voltage limit far from their nominal voltage, which is left out", node);
            }
            else if (isUpper)
            {
                band.Max = Math.Min(pu, band.Max ?? pu);
            }
            else
            {
                band.Min = Math.Max(pu, band.Min ?? pu);
            }
        }

        Narrow(level?.Optional("lowVoltageLimit"), isUpper: false);
        Narrow(level?.Optional("highVoltageLimit"), isUpper: true);
        foreach (var limit in voltageLimits.GetValueOrDefault(node) ?? [])
        {
            Narrow(ValueOf(limit), IsUpper(model.Find(limit, "OperationalLimitType")) ?? ValueOf(limit) > kv);
        }

        return band;
    }

    // In 3.0, SSH has the present value, and EQ the normal one.
    private static double ValueOf(CimObject limit) => limit.Limit(limit.Has("value") ? "value" : "normalValue") ?? 0;

    private static string? KindOf(CimObject type) => type.Choice("kind") ?? type.Choice("limitType");

    private static bool Mentions(string? text, string word) =>
        text?.Contains(word, StringComparison.OrdinalIgnoreCase) == true;

    // NEPLAN has only the name, and gives even PATL a duration. A limit of no known type is safer kept than dropped.
    private static bool IsPermanent(CimObject? type) =>
        type is null
        || (
            KindOf(type) is { } kind ? kind.ToLowerInvariant() is "patl" or "stability"
            : Mentions(type.Name, "patl") ? !Mentions(type.Name, "patlt")
            : type.Flag("isInfiniteDuration")
                ?? (!Mentions(type.Name, "tatl") && type.Optional("acceptableDuration") is null or 0 or >= 86_400)
        );

    private static bool? IsUpper(CimObject? type) =>
        type is null
            ? null
            : new[] { KindOf(type), type.Choice("direction") }
                .Select(text =>
                    Mentions(text, "high") ? true
                    : Mentions(text, "low") ? false
                    : (bool?)null
                )
                .FirstOrDefault(isUpper => isUpper is not null);

    private void Attach(
        CimObject limit,
        Dictionary<CimObject, List<CimObject>> limits,
        Func<CimObject, CimObject?> keyOf
    )
    {
        var set = model.Find(limit, "OperationalLimitSet");
        CimObject[] places =
            model.Find(set, "Terminal") is { Kind: "Terminal" } terminal ? [terminal]
            : model.Find(set, "Equipment") is { } equipment ? [.. TerminalsUnder(limit, equipment)]
            : [];
        if (places.Length == 0)
        {
            remarks.Add("These limits belong to no terminal or equipment of the model, and are left out", limit);
        }

        foreach (var key in places.Select(keyOf).OfType<CimObject>())
        {
            limits.TryAdd(key, []);
            limits[key].Add(limit);
        }
    }

    // One current or voltage cannot be meant for all windings, so it is taken for the first.
    private IEnumerable<CimObject> TerminalsUnder(CimObject limit, CimObject equipment)
    {
        if (equipment.Kind != "PowerTransformer" || limit.Kind is not ("CurrentLimit" or "VoltageLimit"))
        {
            return terminals.Of(equipment).Take(3);
        }

        remarks.Add("These transformers have a limit that names no winding, which is taken for the first", equipment);
        return terminals.Of(equipment).Take(3).OrderBy(terminal => terminal.Optional("sequenceNumber")).Take(1);
    }
}
