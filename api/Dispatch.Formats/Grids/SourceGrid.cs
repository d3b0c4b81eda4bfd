using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids;

/// <summary>An external grid, which sets the voltage of its bus.</summary>
/// <param name="Place">Where it stands in the file.</param>
internal sealed record Slack(string Place, string Bus, double VoltagePu, double AngleDegrees);

/// <summary>A generator whose reactive power is not given, since it holds a bus's voltage.</summary>
/// <param name="Element">Its id among the loads and generators.</param>
internal sealed record VoltageControl(string Place, string Element, string Bus, double VoltagePu)
{
    /// <summary>The least that it can inject.</summary>
    public double MinKvar { get; init; } = double.NegativeInfinity;

    public double MaxKvar { get; init; } = double.PositiveInfinity;
}

/// <summary>
/// A file's whole grid in our elements, before it is cut into networks. Bus ids are the file's own indices.
/// </summary>
internal sealed class SourceGrid
{
    /// <summary>Tools write this or more for a power without limit.</summary>
    public const double NoLimitMw = 9999;

    private const double LargestScaling = 1e6;
    private readonly HashSet<string> resourceIds = [];
    private readonly OrderedDictionary<string, List<string>> notes = [];

    public string? Name { get; set; }

    public double FrequencyHz { get; set; } = NetworkDefaults.FrequencyHz;

    public List<Slack> Slacks { get; } = [];

    public List<Bus> Buses { get; } = [];

    public List<Line> Lines { get; } = [];

    public List<Transformer> Transformers { get; } = [];

    public List<BusSwitch> Switches { get; } = [];

    public List<Shunt> Shunts { get; } = [];

    public List<ProfiledElement> LoadsAndGenerators { get; } = [];

    public List<Battery> Batteries { get; } = [];

    /// <summary>The file's own powers, by element id.</summary>
    public Dictionary<string, (double Kw, double Kvar)> Powers { get; } = [];

    /// <summary>Where the file's own solved state has its regulated taps, by transformer id.</summary>
    public Dictionary<string, double> TapPositions { get; } = [];

    /// <summary>The transformers whose tap has no effect in the file's own tool, unless it is regulated.</summary>
    public HashSet<string> TapsOnlyForRegulators { get; } = [];

    public List<VoltageControl> VoltageControls { get; } = [];

    /// <summary>Whether the file asks that a generator at its reactive limit let go of its voltage.</summary>
    public bool EnforcesReactiveLimits { get; set; }

    public List<string> Warnings { get; } = [];

    /// <summary>Warnings that hold only if the storages become batteries, such as those of an assumed size.</summary>
    public List<string> BatteryWarnings { get; } = [];

    /// <summary>What we cannot model, by place in the file.</summary>
    public List<Fault> Refusals { get; } = [];

    /// <summary>Warns of an item. All items of one remark are listed in one warning.</summary>
    public void Note(string remark, string item)
    {
        notes.TryAdd(remark, []);
        notes[remark].Add(item);
    }

    public string[] AllWarnings() =>
        [.. Warnings, .. notes.Select(note => $"{note.Key}: {FileFaults.List(note.Value.Distinct())}.")];

    /// <summary>An element's name if that can serve as its id, else its kind and index.</summary>
    public string NewId(string? name, string fallback)
    {
        var id =
            name is { Length: > 0 and <= 200 } && !name.Any(char.IsControl) && !resourceIds.Contains(name)
                ? name
                : fallback;
        while (!resourceIds.Add(id))
        {
            id += "'";
        }

        return id;
    }

    /// <summary>
    /// Adds a load or generator. Ratings are not negative, so one that runs backwards becomes the other.
    /// </summary>
    /// <param name="scaling">The share of that power at which the file has it running.</param>
    /// <param name="isFixed">Whether it stays at that power, and follows no series.</param>
    public void AddLoadOrGenerator(
        bool isLoad,
        string id,
        string? name,
        string bus,
        double kw,
        double kvar,
        double scaling,
        bool inService,
        bool isFixed = false
    )
    {
        // Without active power there is no share of a profile, so the scaling can act only through the rating.
        if ((kw == 0 && kvar != 0) || Math.Abs(scaling) > LargestScaling)
        {
            (kw, kvar, scaling) = (kw == 0 ? 0 : kw * scaling, kvar * scaling, 1);
        }
        else if (scaling < 0)
        {
            (kw, kvar, scaling) = (0 - kw, -kvar, -scaling);
        }

        if (kw < 0)
        {
            if (!isFixed)
            {
                var became = isLoad ? "generators" : "loads";
                Note($"These have a negative power, so they became {became}", FileFaults.Quote(id));
            }

            (isLoad, kw, kvar) = (!isLoad, -kw, -kvar);
        }

        ProfiledElement element = isLoad
            ? new Load
            {
                Id = id,
                Bus = bus,
                RatedKw = kw,
            }
            : new Generator
            {
                Id = id,
                Bus = bus,
                RatedKw = kw,
            };
        LoadsAndGenerators.Add(
            element with
            {
                Name = name,
                RatedKvar = kvar == 0 ? null : kvar,
                Scaling = scaling == 1 ? null : scaling,
                Fixed = isFixed ? true : null,
                InService = inService ? null : false,
            }
        );
        Powers[id] = (kw * scaling, kvar * scaling);
    }

    /// <summary>All of it as one record, connected at the first slack.</summary>
    public Network Whole() =>
        new()
        {
            Name = Name,
            FrequencyHz = FrequencyHz,
            Connection = new() { Bus = Slacks[0].Bus },
            Buses = [.. Buses],
            Lines = [.. Lines],
            Transformers = [.. Transformers],
            Switches = [.. Switches],
            Shunts = [.. Shunts],
            Loads = [.. LoadsAndGenerators.OfType<Load>()],
            Generators = [.. LoadsAndGenerators.OfType<Generator>()],
            Batteries = [.. Batteries],
        };
}
