using System.Text.RegularExpressions;
using Dispatch.Series;

namespace Dispatch.Formats.History;

/// <summary>
/// A unit as written, and how it is stored: power and energy as mean kW or kvar, prices per MWh, all else as it is.
/// </summary>
public sealed partial record Unit(string Written, string Stored, double Factor = 1, bool IsEnergy = false)
{
    private static readonly Dictionary<string, Unit> Known = Table();

    public static Unit Unknown { get; } = new(TimeSeries.UnknownUnit, TimeSeries.UnknownUnit);

    public bool IsPower => Stored is "kW" or "kvar";

    /// <summary>Null unless it is that of a price, which may leave its currency open.</summary>
    public PriceUnit? Price { get; private init; }

    public static Unit Of(PriceUnit price) =>
        new(price.Written, price.Stored, price.IsComplete ? price.Factor!.Value : 1) { Price = price };

    /// <summary>Null unless the text, in brackets or not, is a unit that we know.</summary>
    public static Unit? Parse(string text) => PriceUnit.Parse(text) is { } price ? Of(price) : Measure(text);

    /// <inheritdoc cref="PriceUnit.HintedBy"/>
    public static Unit? HintedBy(string name) => PriceUnit.HintedBy(name) is { } price ? Of(price) : null;

    /// <summary>A unit that a user states. One that we do not know is kept as a label.</summary>
    public static Unit Stated(string text) => Parse(text) ?? new(text, text);

    /// <summary>
    /// The unit that a header names: in brackets, or else as a word. A single letter counts only in brackets or as a
    /// suffix, and not where it names a phase.
    /// </summary>
    /// <param name="hasPhase">Whether other headers show that a letter in brackets is a phase.</param>
    public static Unit? InHeader(string header, bool hasPhase = false)
    {
        // Tools that split names into words make "K Wh" of the unit.
        header = header.Replace(" k Wh", " kWh", StringComparison.OrdinalIgnoreCase);
        if ((PriceUnit.Parse(header) ?? PriceUnit.InHeader(header)) is { } price)
        {
            return Of(price);
        }

        foreach (var letter in BracketedLetter().Matches(header).Reverse())
        {
            // "11 kV" or "50 kW" is a name, and not the unit of the readings.
            var rest = Rating().Replace(header.Remove(letter.Index, letter.Length), " ").Trim();
            var other = Named(rest) ?? (rest.Split(' ') is [.., "W" or "V"] words ? Parse(words[^1]) : null);
            var own = Parse(letter.Value)!;
            var isPhase = MeaningOf(letter.Groups[1].Value, rest) switch
            {
                true => other?.Stored == own.Stored,
                false when own.Written is not ("W" or "V") => true,
                _ => hasPhase || other is not null,
            };
            if (isPhase)
            {
                return other;
            }
        }

        return Named(header);
    }

    /// <summary>An energy becomes the mean power of its interval: kW = kWh × 3600 / seconds.</summary>
    public double ToStored(double value, double seconds) => value * Factor * (IsEnergy ? 3600 / seconds : 1);

    // Whether the header's words call for the letter as its unit; null if they do not tell.
    private static bool? MeaningOf(string letter, string words) =>
        Quantity().Match(words) is { Success: true } quantity
            ? quantity.Groups[letter.ToUpperInvariant()].Success
            : null;

    private static Unit? Measure(string text) =>
        text.Length > 20
            ? null
            : Known.GetValueOrDefault(text.Trim('[', ']', '(', ')', ' ').Replace(" ", "", StringComparison.Ordinal));

    private static Unit? Named(string header) =>
        Bracketed()
            .Matches(header)
            .Select(match => Measure(match.Groups[1].Value))
            .FirstOrDefault(unit => unit is not null)
        ?? Word()
            .Matches(header)
            .Where(word =>
                word.Length > 1 || header is "W" or "V" || (IsSuffix(header, word) && word.Value is not ("A" or "C"))
            )
            .Select(word => Measure(word.Value))
            .LastOrDefault(unit => unit is not null);

    private static bool IsSuffix(string header, Match word) =>
        word.Index == header.Length - 1
        && (word.Value == "%" || header.EndsWith($"_{word.Value}", StringComparison.Ordinal));

    private static Dictionary<string, Unit> Table()
    {
        Dictionary<string, Unit> units = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (prefix, factor) in new[] { ("", 1e-3), ("k", 1.0), ("M", 1e3), ("G", 1e6) })
        {
            foreach (var (symbol, stored) in new[] { ("W", "kW"), ("var", "kvar") })
            {
                units[prefix + symbol] = new(prefix + symbol, stored, factor);
                units[$"{prefix}{symbol}h"] = new($"{prefix}{symbol}h", stored, factor, IsEnergy: true);
            }
        }

        foreach (var (prefix, latin) in new[] { ("", ""), ("\u043a", "k"), ("\u041c", "M") })
        {
            // Watts and watt hours in Cyrillic.
            units[$"{prefix}\u0412\u0442"] = units[$"{latin}W"];
            foreach (var times in (string[])["", "\u00b7", "*", ".", "\u22c5"])
            {
                units[$"{prefix}\u0412\u0442{times}\u0447"] = units[$"{latin}Wh"];
            }
        }

        units["kVAh"] = new("kVAh", "kVA", IsEnergy: true);

        // The first spelling of each is the one that is stored.
        string[][] others =
        [
            ["W/m2", "W/m\u00b2", "wm2", "W/m^2"],
            ["\u00b0C", "degC", "C"],
            ["m/s", "ms"],
            ["kV"],
            ["V"],
            ["pu", "p.u."],
            ["A"],
            ["kVA"],
            ["MVA"],
            ["Hz"],
            ["%"],
            [TimeSeries.UnknownUnit],
        ];
        foreach (var spellings in others)
        {
            Array.ForEach(spellings, spelling => units[spelling] = new(spellings[0], spellings[0]));
        }

        return units;
    }

    [GeneratedRegex(@"[\[(]([^\[\]()]{1,20})[\])]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"[\p{L}\p{N}\u00b0%/^]+(?:[\u00b7\u22c5*.\s]\u0447\b)?")]
    private static partial Regex Word();

    [GeneratedRegex(@"[\[(]\s*([ACVW])\s*[\])]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex BracketedLetter();

    [GeneratedRegex(@"(?<![\p{L}\d_]|[Pp]hase\s)[0-9]+\s?(?:kV|[kM]VA|[kM]Wh?|V|Hz)\b")]
    private static partial Regex Rating();

    // Each group is named for the letter that is its quantity's unit. "Current power" is a power.
    [GeneratedRegex(
        @"^.*\b(?<A>current|amps?|courant|stroom|strom|(?-i:I))\b(?!\s(?:power|energy))|^.*?(?:(?<V>(?<!(?:low|medium"
            + @"|high).)voltage)"
            + @"|(?<C>temp)|(?<W>(?:power|leistung|puissance|vermogen|energ(?:y|ie)|arbeit)\b))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Quantity();
}
