using System.Globalization;
using Dispatch.Contracts;

namespace Dispatch.Formats.Grids.Cgmes.Cim;

/// <summary>A value or the id of another object, and the file that gives it.</summary>
internal readonly record struct CimProperty(string Name, string Value, Mention Source);

/// <summary>All that the files say about one id. Properties have short names: "r" for ACLineSegment.r.</summary>
internal sealed class CimObject(string id, string kind, Mention origin)
{
    public string Id => id;

    /// <summary>The CIM class.</summary>
    public string Kind { get; set; } = kind;

    /// <summary>Where it is defined, or else first mentioned.</summary>
    public Mention Origin { get; set; } = origin;

    /// <summary>False if files only add to it, and the one that defines it is missing.</summary>
    public bool IsDefined { get; set; }

    public CimProperty[] Properties { get; set; } = [];

    public string? Name => Text("name");

    /// <summary>How warnings name it.</summary>
    public string Label => FileFaults.Quote(Name ?? Id);

    /// <summary>How errors name it.</summary>
    public string Place => PlaceAt(Origin);

    public static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    public string PlaceAt(Mention source) =>
        $"{source.File.Place}, line {source.Line}, {Kind} {FileFaults.Quote(Id)}"
        + (Name is null || Name == Id ? "" : $" ({Label})");

    public DispatchException Unreadable(string cause) => FileFaults.Unreadable(Place, cause);

    public int IndexOf(string property)
    {
        for (var index = 0; index < Properties.Length; index++)
        {
            if (Properties[index].Name == property)
            {
                return index;
            }
        }

        return -1;
    }

    public string? Text(string property) =>
        IndexOf(property) is >= 0 and var index ? Properties[index].Value
        : Vocabulary.IsRead(property) ? null
        : throw new InvalidOperationException($"{property} is not in the vocabulary, so it is never read.");

    public bool Has(string property) => Text(property) is not null;

    /// <summary>The value of an enumeration: "patl" for LimitKind.patl.</summary>
    public string? Choice(string property) => Text(property) is { } text ? text[(text.LastIndexOf('.') + 1)..] : null;

    public double? Optional(string property) =>
        Text(property) is { } text
            ? Parse(text) ?? throw Invalid(property, "a finite number with a decimal point, such as 0.25")
            : null;

    /// <summary>Null also for 0, which tools write for a rating or a limit that they do not know.</summary>
    public double? Positive(string property) =>
        Optional(property) switch
        {
            < 0 => throw Invalid(property, "a number from 0 up"),
            0 => null,
            var number => number,
        };

    /// <summary>Null also for the largest number of some type, which tools write for no limit.</summary>
    public double? Limit(string property) => Optional(property) is > -1e9 and < 1e9 and var limit ? limit : null;

    public double Number(string property) => Optional(property) ?? throw Unreadable($"has no {property}");

    public bool? Flag(string property) =>
        Text(property) switch
        {
            null => null,
            var text when text == "1" || text.Equals("true", StringComparison.OrdinalIgnoreCase) => true,
            var text when text == "0" || text.Equals("false", StringComparison.OrdinalIgnoreCase) => false,
            _ => throw Invalid(property, "true or false"),
        };

    private DispatchException Invalid(string property, string expected)
    {
        var (_, value, source) = Properties[IndexOf(property)];
        return FileFaults.Unreadable(PlaceAt(source), $"{property} is {FileFaults.Quote(value)}, not {expected}");
    }
}
