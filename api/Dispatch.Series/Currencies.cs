using System.Collections.Frozen;

namespace Dispatch.Series;

/// <summary>The ways in which exports write money.</summary>
internal static class Currencies
{
    // These are no words or usual names of plant, as ALL, TOP and COP are.
    private static readonly FrozenSet<string> Plain = Set(
        "EUR USD GBP CHF DKK NOK SEK ISK PLN CZK HUF RON BGN HRK RSD UAH AUD NZD JPY CNY INR KRW SGD ZAR BRL MXN"
    );

    // The rest of ISO 4217, without funds and metals.
    private static readonly FrozenSet<string> Others = Set(
        "AED AFN ALL AMD ANG AOA ARS AWG AZN BAM BBD BDT BHD BIF BMD BND BOB BSD BTN BWP BYN BZD CAD CDF CLP COP CRC "
            + "CUP CVE DJF DOP DZD EGP ERN ETB FJD FKP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HTG IDR ILS IQD IRR JMD JOD "
            + "KES KGS KHR KMF KPW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MYR "
            + "MZN NAD NGN NIO NPR OMR PAB PEN PGK PHP PKR PYG QAR RUB RWF SAR SBD SCR SDG SHP SLE SOS SRD SSP STN SVC "
            + "SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UGX UYU UZS VED VES VND VUV WST XAF XCD XCG XOF XPF YER ZMW "
            + "ZWG"
    );

    private static readonly FrozenDictionary<string, Coin> Signs = new (string Spellings, Coin Coin)[]
    {
        ("\u20ac euro euros", new("EUR")),
        ("\u20acct \u20acc \u20accent eurct eurocent eurocents snt", new("EUR", 0.01)),
        ("ct cent", new("EUR", 0.01, IsAssumed: true)),
        ("\u00a3", new("GBP")),
        ("p pence", new("GBP", 0.01)),
        ("sfr", new("CHF")),
        ("rappen", new("CHF", 0.01)),
        ("rp", new("CHF", 0.01, IsAssumed: true)),
        ("z\u0142", new("PLN")),
        ("k\u010d", new("CZK")),
        ("us$", new("USD")),
        ("a$ au$", new("AUD")),
        ("nz$", new("NZD")),
        ("ca$", new("CAD")),
        ("r$", new("BRL")),
        ("$ dollar dollars kr \u00a5 fr currency", new(null)),
        ("\u00f8re \u00f6re ore oere c \u00a2 cents cts", new(null, 0.01)),
    }
        .SelectMany(sign => sign.Spellings.Split(' ').Select(spelling => KeyValuePair.Create(spelling, sign.Coin)))
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>Of an ISO code or a sign; null for any other word.</summary>
    public static Coin? Find(string word) =>
        word == "GBp" ? Signs["p"]
        : IsCode(word) ? new(word.ToUpperInvariant())
        : Signs.GetValueOrDefault(word);

    public static bool IsCode(string word) => Plain.Contains(word) || Others.Contains(word);

    /// <summary>Whether its case lets the word mean money: "P" is a power, "CT" a transformer, "top" a place.</summary>
    public static bool StandsAlone(string word) =>
        word is not ("P" or "C" or "CT") && (!Others.Contains(word) || word.All(char.IsAsciiLetterUpper));

    /// <summary>Whether the word means money even amid a name.</summary>
    public static bool IsPlain(string word) =>
        Plain.Contains(word)
        || word.ToUpperInvariant() is "EURO" or "CENT"
        || (Signs.ContainsKey(word) && !word.All(char.IsAsciiLetter));

    private static FrozenSet<string> Set(string codes) =>
        codes.Split(' ').ToFrozenSet(StringComparer.OrdinalIgnoreCase);
}

/// <summary>A currency, or a part of it such as a cent.</summary>
/// <param name="Currency">Null if several share the sign.</param>
/// <param name="IsAssumed">Whether the currency is only the usual one for the sign.</param>
internal sealed record Coin(string? Currency, double Worth = 1, bool IsAssumed = false);
