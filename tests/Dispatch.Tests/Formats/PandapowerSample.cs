using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Dispatch.Formats.Grids;

namespace Dispatch.Tests.Formats;

/// <summary>A synthetic pandapower file. Cells are written as "bus=2 p_mw=1.5 name=town".</summary>
internal sealed class PandapowerSample
{
    public const string Cable =
        "length_km=2 r_ohm_per_km=0.2 x_ohm_per_km=0.1 c_nf_per_km=250 max_i_ka=0.4 df=1 parallel=1";

    public const string ThreeWinding =
        "hv_bus=0 mv_bus=4 lv_bus=5 sn_hv_mva=40 sn_mv_mva=20 sn_lv_mva=10 vn_hv_kv=110 vn_mv_kv=20 vn_lv_kv=10 "
        + "vk_hv_percent=10 vk_mv_percent=4 vk_lv_percent=6 vkr_hv_percent=0.3 vkr_mv_percent=0.2 vkr_lv_percent=0.4 "
        + "pfe_kw=30 i0_percent=0.5 tap_side=hv tap_neutral=0 tap_pos=0 tap_min=-9 tap_max=9 tap_step_percent=1.5 "
        + "tap_changer_type=Ratio";

    public Dictionary<string, List<Dictionary<string, JsonNode?>>> Tables { get; } = [];

    public Dictionary<string, JsonNode?> Settings { get; } = [];

    /// <summary>A 110 kV slack at bus 0, a transformer to bus 1, and two cables to a load at bus 3.</summary>
    public static PandapowerSample Feeder() =>
        new PandapowerSample()
            .Add("bus", "vn_kv=110", "vn_kv=20", "vn_kv=20", "vn_kv=20")
            .Add("ext_grid", "bus=0 vm_pu=1")
            .Add(
                "trafo",
                "hv_bus=0 lv_bus=1 sn_mva=16 vn_hv_kv=110 vn_lv_kv=20 vk_percent=12 vkr_percent=0.4 pfe_kw=11 "
                    + "i0_percent=0.1 shift_degree=150 tap_side=hv tap_neutral=0 tap_pos=0 tap_min=-9 tap_max=9 "
                    + "tap_step_percent=1.5 tap_changer_type=Ratio"
            )
            .Add("line", $"from_bus=1 to_bus=2 {Cable}", $"from_bus=2 to_bus=3 {Cable}")
            .Add("load", "name=town bus=3 p_mw=5 q_mvar=2");

    /// <summary>The feeder with a three-winding transformer to buses 4 and 5, which have a load each.</summary>
    public static PandapowerSample WithThreeWinding() =>
        Feeder()
            .Add("bus", "vn_kv=20", "vn_kv=10")
            .Add("trafo3w", ThreeWinding)
            .Add("load", "bus=4 p_mw=9 q_mvar=3", "bus=5 p_mw=4 q_mvar=1");

    /// <summary>One of everything that is read.</summary>
    public static PandapowerSample Everything() =>
        WithThreeWinding()
            .Add("bus", "vn_kv=20", "vn_kv=20")
            .Add("switch", "bus=2 element=6 et=b closed=true", "bus=1 element=0 et=l closed=true")
            .Add("impedance", "from_bus=6 to_bus=7 rft_pu=0.01 xft_pu=0.02 rtf_pu=0.01 xtf_pu=0.02 sn_mva=10")
            .Add("shunt", "bus=2 p_mw=0.01 q_mvar=-0.5 step=1")
            .Add("sgen", "bus=3 p_mw=1 q_mvar=0")
            .Add("storage", "bus=3 p_mw=0.1 q_mvar=0 sn_mva=1 max_e_mwh=2")
            .Add("gen", "bus=3 p_mw=1 vm_pu=0.98")
            .Add("asymmetric_load", "bus=2 p_a_mw=0.1 p_b_mw=0 p_c_mw=0 q_a_mvar=0 q_b_mvar=0 q_c_mvar=0")
            .Add("asymmetric_sgen", "bus=2 p_a_mw=0.1 p_b_mw=0 p_c_mw=0 q_a_mvar=0 q_b_mvar=0 q_c_mvar=0")
            .Add("motor", "bus=2 pn_mech_mw=0.1 cos_phi=0.8")
            .Add("ward", "bus=2 ps_mw=0.1 qs_mvar=0 pz_mw=0 qz_mvar=0")
            .Add("xward", "bus=2 ps_mw=0.1 qs_mvar=0 pz_mw=0 qz_mvar=0 r_ohm=1 x_ohm=20 vm_pu=1")
            .Add("dcline", "from_bus=4 to_bus=7 p_mw=0.5 loss_percent=1 loss_mw=0 vm_from_pu=0.98 vm_to_pu=0.985")
            .Controller("DiscreteTapControl", "element=trafo element_index=0 side=lv vm_lower_pu=0.98 vm_upper_pu=1");

    public static Dictionary<string, JsonNode?> Cells(string text) =>
        text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .Select(cell => cell.Split('=', 2))
            .ToDictionary(cell => cell[0], cell => Value(cell[1]));

    /// <summary>An object as pandapower writes it, with its attributes as JSON in a string.</summary>
    public static JsonNode Python(string kind, string attributes) =>
        new JsonObject { ["_class"] = kind, ["_object"] = new JsonObject(Cells(attributes)).ToJsonString() };

    public PandapowerSample Add(string table, params string[] rows)
    {
        Tables.TryAdd(table, []);
        Tables[table].AddRange(rows.Select(Cells));
        return this;
    }

    public PandapowerSample Set(string table, string cells, int row = 0)
    {
        foreach (var (column, value) in Cells(cells))
        {
            Tables[table][row][column] = value;
        }

        return this;
    }

    public PandapowerSample Object(string table, string kind, string attributes, string cells = "")
    {
        Add(table, cells).Tables[table][^1]["object"] = Python(kind, attributes);
        return this;
    }

    public PandapowerSample Controller(string kind, string attributes, bool inService = true) =>
        Object("controller", kind, attributes, inService ? "in_service=true" : "in_service=false");

    public PandapowerSample Options(string options)
    {
        Settings["user_pf_options"] = new JsonObject(Cells(options));
        return this;
    }

    /// <param name="shuffle">Puts tables and columns in another order.</param>
    public byte[] Bytes(Random? shuffle = null)
    {
        IEnumerable<T> Ordered<T>(IEnumerable<T> items) => items.OrderBy(_ => shuffle?.Next() ?? 0);
        JsonNode Frame(List<Dictionary<string, JsonNode?>> rows)
        {
            var columns = Ordered(rows.SelectMany(row => row.Keys).Distinct()).ToList();
            JsonNode Row(Dictionary<string, JsonNode?> row) =>
                new JsonArray([.. columns.Select(column => row.GetValueOrDefault(column)?.DeepClone())]);
            var frame = new JsonObject
            {
                ["columns"] = new JsonArray([.. columns.Select(column => (JsonNode)column)]),
                ["index"] = new JsonArray([.. rows.Select((_, index) => (JsonNode)index)]),
                ["data"] = new JsonArray([.. rows.Select(Row)]),
            };
            return new JsonObject { ["_class"] = "DataFrame", ["_object"] = frame.ToJsonString() };
        }

        var members = Ordered(Tables)
            .Select(table => KeyValuePair.Create(table.Key, (JsonNode?)Frame(table.Value)))
            .Concat(Settings.Select(setting => KeyValuePair.Create(setting.Key, setting.Value?.DeepClone())));
        return Encoding.UTF8.GetBytes(new JsonObject { ["_object"] = new JsonObject(members) }.ToJsonString());
    }

    public ImportedGrid Import(bool split = false, bool fixedStorage = false) =>
        new(Bytes(), new GridOptions("grid", split, fixedStorage));

    private static JsonNode? Value(string text) =>
        text is "true" or "false" or "null"
        || text[0] is '[' or '{' or '"'
        || double.TryParse(text, CultureInfo.InvariantCulture, out _)
            ? JsonNode.Parse(text)
            : text;
}
