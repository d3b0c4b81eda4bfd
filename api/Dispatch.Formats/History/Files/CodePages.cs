using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Dispatch.Series;
using NodaTime.TimeZones;
using UtfUnknown;

namespace Dispatch.Formats.History.Files;

/// <summary>
/// Finds the code page of a text that is not Unicode. A table of numbers has too few words for statistics alone, so the
/// words that meter exports use come first, and then the network's country.
/// </summary>
internal static partial class CodePages
{
    private const int SampleBytes = 1 << 16;
    private const float LeastConfidence = 0.6f;

    private const string Cyrillic =
        "дата время мощност энерги квт мвт нагрузк потреблен фидер счетчик счётчик потужн енергі спожив мощн енерги";

    // The first page of a language is the one that Windows has in its countries.
    private static readonly Language[] Languages =
    [
        new(
            [1250, 28592, 852],
            "PL CZ SK HU SI HR RO BA AL",
            "zużyci pobór wartoś obciąż dzień spotřeb odběr měř čas zatíž výkon teljesítm idő érték moč količ "
                + "potrošnj vrijednost activă",
            IsLatin: true
        ),
        new([1254], "TR", "tüketim güç değer çekiş veriş sayaç başlang", IsLatin: true),
        new([1257], "EE LV LT", "patēriņ enerģij suvartojim kuupäev võimsus", IsLatin: true),
        new([1251, 20866, 866], "RU UA BY BG RS MK KZ KG", Cyrillic),
        new([1253], "GR CY", "ημερομην ώρα ισχύ ενέργει κατανάλωσ φορτίο"),
        new([1255], "IL", "תאריך שעה צריכה הספק"),
        new([1256], "SA AE EG JO IQ IR KW QA OM BH", "تاريخ الوقت استهلاك الطاقة القدرة"),
        new([874], "TH", "วันที่ เวลา พลังงาน กำลัง"),
        new([932, 51932], "JP", "日時 日付 時刻 年月日 電力 使用量 需要 発電 負荷 実績"),
        new([936], "CN", "时间 日期 功率 电量 负荷 有功 用电"),
        new([950], "TW HK", "時間 日期 功率 用電 負載 電量"),
        new([949], "KR", "일시 날짜 시간 전력 사용량 부하 발전"),
    ];

    /// <summary>By its name or number, such as windows-1251 or 932; null if there is none such.</summary>
    public static Encoding? Find(string name)
    {
        try
        {
            var bare = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(bare, NumberStyles.None, null, out var page) && page > 0
                ? TextDecoding.Strict(page)
                : TextDecoding.Strict(name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The encoding, and the length of its byte order mark. A mark outweighs what the user says.</summary>
    public static (Encoding Encoding, int MarkLength) Choose(
        ArraySegment<byte> file,
        HistoryOptions options,
        List<string> warnings
    )
    {
        var (found, markLength) = TextDecoding.Detect(file);
        if (options.Encoding is { } name && Find(name) is { } given)
        {
            if (markLength > 0 && given.CodePage != found.CodePage)
            {
                warnings.Add($"\"encoding\" was not used, since the file itself is marked as {found.WebName}.");
            }

            return markLength > 0 ? (found, markLength) : (given, 0);
        }

        return (found.CodePage == 1252 ? Guess(Sample(file), options.NetworkZone, warnings) : found, markLength);
    }

    private static Encoding Guess(byte[] sample, string zone, List<string> warnings)
    {
        var western = TextDecoding.Windows1252.GetString(sample);
        var isGarbled = Garbled().IsMatch(western);
        var page = ByWords(sample, western) ?? ByCountry(sample, zone, isGarbled);
        page ??= isGarbled ? ByStatistics(sample) : null;
        var encoding = page is null ? TextDecoding.Windows1252 : Encoding.GetEncoding(page.Value);
        var text = encoding.GetString(sample);
        if (text == western && !isGarbled)
        {
            return TextDecoding.Windows1252;
        }

        warnings.Add(
            $"The file does not name its encoding. It was read as {encoding.WebName}, which gives "
                + $"{FileFaults.Quote(text.Split('\n')[0])}. If that is garbled, set \"encoding\"."
        );
        return encoding;
    }

    // The first lines that are not plain ASCII. No code page has a line break within a character.
    private static byte[] Sample(ReadOnlySpan<byte> file)
    {
        List<byte> sample = [];
        foreach (var line in file.SplitAny("\r\n"u8))
        {
            if (sample.Count < SampleBytes && !Ascii.IsValid(file[line]))
            {
                sample.AddRange(file[line][..Math.Min(file[line].Length, SampleBytes)]);
                sample.Add((byte)'\n');
            }
        }

        return [.. sample];
    }

    private static int? ByWords(byte[] sample, string western)
    {
        int Score(string? text, string words) =>
            words.Split(' ').Sum(word => text?.Contains(word, StringComparison.OrdinalIgnoreCase) == true ? 1 : 0);

        // Of two pages that know as many words, as the Chinese ones may, the one with fewer oddities wins.
        return Languages
            .SelectMany(language =>
                language.Pages.Select(page => (Page: page, Text: Decode(sample, page), language.Words))
            )
            .Select(one => (one.Page, one.Text, Score: Score(one.Text, one.Words), Western: Score(western, one.Words)))
            .Where(one => one.Score > one.Western)
            .OrderByDescending(one => one.Score)
            .ThenBy(one => Oddity().Count(one.Text!))
            .Select(one => (int?)one.Page)
            .FirstOrDefault();
    }

    // Another Latin page may leave no trace in a Western reading. Another alphabet always does.
    private static int? ByCountry(byte[] sample, string zone, bool isGarbled)
    {
        var id = LocalDay.FindZone(zone)?.Id;
        var country = TzdbDateTimeZoneSource.Default.ZoneLocations!.FirstOrDefault(place => place.ZoneId == id);
        var language = Array.Find(Languages, one => one.Countries.Split(' ').Contains(country?.CountryCode));
        return language is not null && (language.IsLatin || isGarbled) && Decode(sample, language.Pages[0]) is not null
            ? language.Pages[0]
            : null;
    }

    private static int? ByStatistics(byte[] sample) =>
        CharsetDetector.DetectFromBytes(sample).Detected is { Confidence: >= LeastConfidence, Encoding: { } encoding }
        && Decode(sample, encoding.CodePage) is not null
            ? encoding.CodePage
            : null;

    private static string? Decode(byte[] sample, int page)
    {
        try
        {
            return TextDecoding.Strict(page).GetString(sample);
        }
        catch (DecoderFallbackException)
        {
            return null;
        }
    }

    // What Western words do not have: four accents in a row, accents alone, or a symbol between letters.
    [GeneratedRegex(
        @"[^\x00-\x7F]{4}|(?<!\p{L})[\u00c0-\u00ff]{2,}(?!\p{L})"
            + @"|\p{L}[\u00a1-\u00a9\u00ac\u00af\u00b1\u00b3\u00b9\u00bc-\u00bf]\p{L}|\p{Cc}(?<![\0-\x7F])"
    )]
    private static partial Regex Garbled();

    [GeneratedRegex(@"[^\x00-\x7F\p{L}\p{M}]")]
    private static partial Regex Oddity();

    private sealed record Language(int[] Pages, string Countries, string Words, bool IsLatin = false);
}
