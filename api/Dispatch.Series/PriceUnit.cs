using System.Text.RegularExpressions;

namespace Dispatch.Series;

/// <summary>Money per energy, as far as a text tells it. Prices are stored per MWh, as in EUR/MWh.</summary>
/// <param name="Currency">An ISO 4217 code; null if the text leaves it open, as "$" does.</param>
/// <param name="Factor">To whole units of money per MWh; null if the text only shows that it is a price.</param>
public sealed partial record PriceUnit(string Written, string? Currency, double? Factor)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const string PriceWord = $"(?:{WordStart}(?:prices?|prix|precio|prezzo|cena|hinta)|preise?|pris|prijs)",
        // "Lucena" names no price, but "SpotPrice" and "Strompreis" do.
        WordStart = @"(?:(?<!\p{L})|(?<=spot)|(?-i:(?<=\p{Ll})(?=\p{Lu})))",
        Per = @"[\s_]{0,2}/[\s_]{0,2}|[\s_-](?:per|pro|par|je|pr\.?)[\s_-]",
        Energy = @"(?<energy>[kM]) ?Wh(?:_?el?)?(?![\p{L}\d])",
        Money = @"(?<![\p{L}\p{Sc}])(?:(?<code>[a-z]{3})[ _-])??(?<money>[\p{L}\p{Sc}]{1,9})\.?";

    /// <summary>Whether the currency is only the usual one for the sign, as the euro is for "ct".</summary>
    public bool IsAssumed { get; private init; }

    public bool IsComplete => Currency is not null && Factor is not null;

    /// <summary>Values in a unit that is not complete are stored as they are.</summary>
    public string Stored =>
        IsComplete ? $"{Currency}/MWh"
        : Factor is null ? TimeSeries.UnknownUnit
        : Written;

    /// <summary>How a user would write it in full.</summary>
    public string Example =>
        Factor switch
        {
            null => $"{Currency ?? "EUR"}/MWh",
            1 => "USD/MWh or NOK/MWh",
            1000 => "USD/kWh or NOK/kWh",
            _ => $"{(Written.Contains("re/", StringComparison.OrdinalIgnoreCase) ? "NOK" : "USD")} {Written}",
        };

    /// <summary>Null unless the whole text, in brackets or not, is such a unit.</summary>
    public static PriceUnit? Parse(string text) =>
        text.Length <= 30
        && Whole().Match(text) is { Success: true } match
        && Currencies.StandsAlone(match.Groups["money"].Value)
            ? Of(match)
            : null;

    /// <summary>The unit that a header names anywhere, as "Price [ct/kWh]" and "spot_eur_mwh" do.</summary>
    public static PriceUnit? InHeader(string header)
    {
        if (!header.Contains("Wh", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var (namesPrice, namesQuantity) = (NamesPrice().IsMatch(header), NamesQuantity().IsMatch(header));
        var match = Within()
            .Matches(header)
            .Concat(namesPrice ? Joined().Matches(header) : [])
            .FirstOrDefault(one => Of(one) is not null && (namesPrice || MeansMoney(one, header)));

        // In "Use (kWh) at 25 ct/kWh", the price is a remark.
        return match is null ? (!namesQuantity && PricePerEnergy().IsMatch(header) ? new(header, null, null) : null)
            : (namesQuantity || !namesPrice) && Power().IsMatch(header.Remove(match.Index, match.Length)) ? null
            : Of(match);
    }

    /// <summary>Of a name that shows a price but no unit, such as "SpotPriceEUR"; else null.</summary>
    public static PriceUnit? HintedBy(string name) =>
        EndsInPrice().Match(name) is { Success: true } match
        && match.Groups["money"].Value is var word
        && (word.Length == 0 || Currencies.Find(word) is not null)
            ? new(name, Currencies.Find(word) is { Worth: 1 } coin ? coin.Currency : null, null)
            : null;

    // Without a word for price, "Trafo Sek/kWh", "ISK kWh" and "Feeder TOP/kWh" are names with a unit of energy.
    private static bool MeansMoney(Match match, string header)
    {
        var word = match.Groups["money"].Value;
        if (word is "Sek" or "sek" or "Ron" && !NamesMarket().IsMatch(header))
        {
            return false;
        }

        return match.Groups["per"].Success
            ? Currencies.IsPlain(word)
                || (
                    Currencies.StandsAlone(word)
                    && (!Currencies.IsCode(word) || header[..match.Index] is [.., '[' or '('])
                )
            : Currencies.IsPlain(word) && (match.Groups["energy"].Value is "M" or "m" || NamesMarket().IsMatch(header));
    }

    private static PriceUnit? Of(Match match)
    {
        var (money, code) = (match.Groups["money"].Value, match.Groups["code"].Value);
        if (Currencies.Find(money) is not { } coin)
        {
            return null;
        }

        // A code settles a sign that several currencies share, as in "NOK øre/kWh".
        var isSettled =
            (coin.Currency is null || coin.IsAssumed)
            && Currencies.IsCode(code)
            && (Currencies.IsPlain(code) || code.All(char.IsAsciiLetterUpper));
        var perKwh = match.Groups["energy"].Value is "k" or "K";
        return new(
            $"{(isSettled ? $"{code} " : "")}{money}/{(perKwh ? "kWh" : "MWh")}",
            isSettled ? code.ToUpperInvariant() : coin.Currency,
            coin.Worth * (perKwh ? 1000 : 1)
        )
        {
            IsAssumed = coin.IsAssumed && !isSettled,
        };
    }

    [GeneratedRegex($@"^[\[( ]*{Money}(?:{Per}){Energy}[\]) ]*$", AnyCase)]
    private static partial Regex Whole();

    [GeneratedRegex($@"{Money}(?:(?<per>{Per})|[ _-]){Energy}", AnyCase)]
    private static partial Regex Within();

    [GeneratedRegex($@"(?<money>[a-z]{{3}})(?:per|/)?{Energy}", AnyCase)]
    private static partial Regex Joined();

    [GeneratedRegex($@"{PriceWord}(?!(?-i:\p{{Ll}}))(?![ _]?(?:area|zone))", AnyCase)]
    private static partial Regex NamesPrice();

    [GeneratedRegex("ahead|spot|imbalance|market|tarif", AnyCase)]
    private static partial Regex NamesMarket();

    [GeneratedRegex(@"consum|usage|verbrauch|volume|\bload\b|\bat\b", AnyCase)]
    private static partial Regex NamesQuantity();

    [GeneratedRegex(@"(?<![a-z])[kM]Wh?(?![a-z])", AnyCase)]
    private static partial Regex Power();

    // "Low price (kWh)" is a tariff's register, so kWh need a "per".
    [GeneratedRegex(
        $@"{PriceWord}[\W_]{{0,4}}(?:(?:per|pro|par|je|/)[\W_]{{0,4}}|(?:in[\W_]{{0,4}})?(?=M)){Energy}",
        AnyCase
    )]
    private static partial Regex PricePerEnergy();

    [GeneratedRegex($@"{PriceWord}[ _\[(]*(?:in )?(?<money>[a-z]{{3,4}}|\p{{Sc}})?[\])]?$", AnyCase)]
    private static partial Regex EndsInPrice();
}
