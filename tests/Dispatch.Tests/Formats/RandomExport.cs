using System.Globalization;
using System.Text;
using Dispatch.Formats;
using Dispatch.Formats.History;
using Dispatch.Series;
using MiniExcelLibs;

namespace Dispatch.Tests.Formats;

/// <summary>A random series, written in a random layout that says all that is needed to get it back.</summary>
internal sealed class RandomExport
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly (string Zone, DateOnly[] Changes)[] Zones =
    [
        ("Europe/Zurich", [new(2025, 3, 30), new(2025, 10, 26)]),
        ("America/Chicago", [new(2025, 3, 9), new(2025, 11, 2)]),
        ("Australia/Sydney", [new(2025, 4, 6), new(2025, 10, 5)]),
        ("Asia/Kolkata", [new(2024, 2, 29)]),
    ];

    private readonly Random random;
    private readonly List<string> traits = [];
    private readonly string zone,
        dateFormat,
        unit,
        name;
    private readonly bool hasComma,
        isEnergy;

    public RandomExport(int seed)
    {
        random = new(seed);
        (zone, var changes) = Zones[random.Next(Zones.Length)];
        var first = Has("clock change", 0.5)
            ? Any(changes).AddDays(-random.Next(2))
            : new DateOnly(2025, 1, 1).AddDays(random.Next(365));
        var step = Pick(10, 15, 15, 30, 60);
        var (start, end) = (
            LocalDay.StartOf(first, LocalDay.FindZone(zone)),
            LocalDay.StartOf(first.AddDays(random.Next(2, 5)), LocalDay.FindZone(zone))
        );
        var size = Pick(3, 80, 4000);
        double[] values =
        [
            .. Enumerable
                .Range(0, (int)(end - start).TotalMinutes / step)
                .Select(_ => 0.012 * random.Next(1, size * 80)),
        ];
        var shape = Pick("noise", "noise", "switched", "sun");
        values = [.. values.Select((kw, index) => Shaped(shape, kw, index * step % 1440 / 60.0, size))];
        (unit, name, hasComma) = (
            Pick("kW", "W", "kWh", "kWh", "Wh"),
            Pick("load", "Wirkleistung S\u00fcd", "\u041d\u0430\u0433\u0440\u0443\u0437\u043a\u0430"),
            Has("comma", 0.4)
        );
        isEnergy = unit.EndsWith('h');
        dateFormat = Pick("yyyy-MM-dd", "dd.MM.yyyy", "dd/MM/yyyy", "M/d/yyyy", "dd-MMM-yy", "yyyy/MM/dd", "dd/MM/yy");
        Truth = new("load", "kW", start.ToUniversalTime(), step, values);
        Rows = Pick("rows", "rows", "rows", "rows", "days", "total", "onChange") switch
        {
            "days" when end - start == TimeSpan.FromDays((end - start).Days) => RowPerDay(),
            "total" when isEnergy && shape == "noise" => RunningTotal(),
            "onChange" when !isEnergy => OnChange(),
            _ => RowPerInterval(),
        };
        File = Packed(Has("workbook", 0.1) ? Workbook(Rows) : Text(Rows));
    }

    public TimeSeries Truth { get; }

    public List<string[]> Rows { get; }

    public byte[] File { get; }

    public HistoryOptions Options =>
        new(zone, 1 << 24)
        {
            Column = Column,
            Series = "load",
            StepMinutes = StepMinutes,
        };

    private string Column { get; set; }

    private int? StepMinutes { get; set; }

    public override string ToString() => $"{zone}, {Truth.Start:O}: {string.Join(", ", traits)}";

    // Plateaus and zeros are what may pass for a running total.
    private static double Shaped(string shape, double noise, double hour, int size) =>
        (shape, hour) switch
        {
            ("switched", < 6 or >= 18) => 0.12,
            ("switched", _) => 0.12 * size * Math.Min((int)hour - 4, 4),
            ("sun", < 7 or >= 17) => 0,
            _ => noise,
        };

    private List<string[]> RowPerInterval()
    {
        var (time, isByEnd) = (
            Pick("stamp", "offset", "apart", "fromTo", "range", "period", "split", "heading", "dayAndStamp"),
            Has("ends", 0.3)
        );
        var intervals = Intervals(
            mayChange: time is not "period",
            hasEnds: time is "fromTo" or "range",
            isAbsolute: time is "offset" or "dayAndStamp"
        );
        var end = isByEnd ? "end" : "start";
        var clock = Pick("HH:mm", "HH:mm:ss", "h:mm tt");
        string[] header = time switch
        {
            "apart" => ["Date", $"Time ({end})"],
            "fromTo" => ["From", "To"],
            "period" => ["Date", "Period"],
            "split" => ["Year", "Month", "Day", $"Time ({end})"],
            "dayAndStamp" => ["Trading day", $"Interval {end} UTC"],
            _ => [$"Interval {end}"],
        };
        string[] TimeOf(DateTimeOffset from, DateTimeOffset to) =>
            (time, Local(isByEnd ? to : from)) switch
            {
                ("stamp", var at) => [Write(at, $"{dateFormat} {clock}")],
                ("offset", var at) => [Write(at, "yyyy-MM-ddTHH:mm:sszzz")],
                ("apart", var at) => [Write(at, dateFormat), Write(at, clock)],
                ("fromTo", _) =>
                [
                    Write(Local(from), $"{dateFormat} {clock}"),
                    Write(Local(to), $"{dateFormat} {clock}"),
                ],
                ("range", _) => [$"{Write(Local(from), $"{dateFormat} HH:mm")} - {Write(Local(to), "HH:mm")}"],
                ("period", _) =>
                [
                    Write(Local(from), dateFormat),
                    $"{1 + (int)((from - Midnight(from)).TotalMinutes / Truth.StepMinutes)}",
                ],
                ("split", var at) => [$"{at.Year}", $"{at.Month}", $"{at.Day}", Write(at, clock)],
                ("heading", var at) => [Write(at, clock)],
                (_, var at) => [Write(Local(from), "yyyy-MM-dd"), Write(at.ToUniversalTime(), "yyyy-MM-dd HH:mm")],
            };
        var days = intervals.GroupBy(one => Local(time == "heading" && isByEnd ? one.To : one.From).Date).ToList();
        var (tag, hasSubtotals) = (time != "heading" && Has("tags", 0.2), isEnergy && Has("subtotals", 0.25));
        var isReversed = time is not "heading" && Has("newest first", 0.2);
        var hasSite = time is not "heading" && Has("site number", 0.2);
        var hasState = !tag && Has("state column", 0.2);
        string[] Row(string[] when, string label, double value) =>
            [
                .. hasSite ? ["40817263"] : (string[])[],
                .. when,
                .. tag ? [label] : (string[])[],
                Number(value),
                .. hasState ? [value > 20 ? "Running" : "Standby"] : (string[])[],
            ];
        List<string[]> rows = [];
        foreach (var day in days)
        {
            rows.AddRange(
                time == "heading"
                    ?
                    [
                        [Write(Local(day.First().To.AddMinutes(isByEnd ? 0 : -1)), dateFormat), ""],
                    ]
                    : []
            );
            foreach (var (from, to, kw) in day)
            {
                rows.Add(Row(TimeOf(from, to), name, InUnit(kw, to - from)));
                rows.AddRange(tag ? [Row(TimeOf(from, to), "other", random.Next(100) / 4.0)] : []);
            }

            string[] label = ["Total", .. header.Skip(1).Select(_ => "")];
            rows.AddRange(
                hasSubtotals && day != days[^1]
                    ?
                    [
                        Row(
                            label,
                            "",
                            day.Where(one => !double.IsNaN(one.Kw)).Sum(one => InUnit(one.Kw, one.To - one.From))
                        ),
                    ]
                    : []
            );
        }

        Column = tag ? name : null;
        string[] head =
        [
            .. hasSite ? ["Site"] : (string[])[],
            .. header,
            .. tag ? ["Meter", $"Value [{unit}]"] : (string[])[Header()],
            .. hasState ? ["Mode"] : (string[])[],
        ];
        rows = [head, .. isReversed ? Enumerable.Reverse(rows) : rows];
        return time == "stamp" && !tag && !hasState && Has("daily table beside", 0.3)
            ? WithDailyTable(rows, days.Select(day => day.First().From))
            : rows;
    }

    // With gaps, and perhaps a longer step on one day, on which the series then has the means.
    private List<(DateTimeOffset From, DateTimeOffset To, double Kw)> Intervals(
        bool mayChange,
        bool hasEnds,
        bool isAbsolute
    )
    {
        var values = Truth.Values;
        var parts = mayChange && Truth.StepMinutes is 15 or 30 && Has("step change", 0.25) ? 60 / Truth.StepMinutes : 1;
        var (coarse, day) = (Pick(true, false), 20 * 60 / Truth.StepMinutes);
        var (hasGaps, omitsGaps) = (Has("gaps", 0.5), Has("no rows for gaps", 0.5));
        List<(DateTimeOffset, DateTimeOffset, double)> intervals = [];
        var index = 0;
        while (index < values.Length)
        {
            var length = (coarse ? index < day : index >= values.Length - day) ? parts : 1;

            // A missing row cannot be known in the repeated hour without offsets, or at a change of step without ends.
            var isSafe =
                index > 0
                && index + length < values.Length
                && (Local(Truth.StartOf(index)).Hour is >= 5 and < 19 || isAbsolute)
                && (hasEnds || parts == 1);
            var kw = hasGaps && isSafe && random.Next(20) == 0 ? double.NaN : values[index];
            Array.Fill(values, kw, index, length);
            intervals.AddRange(
                double.IsNaN(kw) && omitsGaps ? [] : [(Truth.StartOf(index), Truth.StartOf(index + length), kw)]
            );
            index += length;
        }

        return intervals;
    }

    private List<string[]> WithDailyTable(List<string[]> rows, IEnumerable<DateTimeOffset> days)
    {
        List<string[]> beside =
        [
            ["Date", "Day's sum (kWh)"],
            .. days.Select(day => (string[])[Write(Local(day), dateFormat), Number(random.Next(9000) / 4.0)]),
        ];
        Column = rows[0][^1];
        return
        [
            .. rows.Select((row, index) => (string[])[.. row, "", .. beside.ElementAtOrDefault(index) ?? ["", ""]]),
        ];
    }

    private List<string[]> RowPerDay()
    {
        var (perDay, isByEnd, isNumbered) = (1440 / Truth.StepMinutes, Has("ends", 0.5), Has("numbered", 0.3));
        string Head(int period) =>
            isNumbered ? $"P{period + 1}"
            : (period + (isByEnd ? 1 : 0)) * Truth.StepMinutes is var minutes ? $"{minutes / 60:00}:{minutes % 60:00}"
            : "";
        var isSplit = Has("split date", 0.3);
        string[] DateOf(DateTimeOffset day) =>
            isSplit ? [$"{day.Day}", $"{day.Month}", $"{day.Year}"] : [Write(day, dateFormat)];
        return
        [
            [
                .. isSplit ? ["dd", "mm", "yyyy"] : (string[])["Date"],
                "Unit",
                .. Enumerable.Range(0, perDay).Select(Head),
            ],
            .. Truth
                .Values.Chunk(perDay)
                .Select(
                    (day, index) =>
                        (string[])
                            [
                                .. DateOf(Local(Truth.StartOf(index * perDay))),
                                unit.Length > 1 ? unit : "[W]",
                                .. day.Select(kw => Number(InUnit(kw, TimeSpan.FromMinutes(Truth.StepMinutes)))),
                            ]
                ),
        ];
    }

    private List<string[]> RunningTotal()
    {
        double[] energies = [.. Truth.Values.Select(kw => InUnit(kw, TimeSpan.FromMinutes(Truth.StepMinutes)))];
        var size = Math.Pow(10, Math.Ceiling(Math.Log10(energies.Max() * 1000)));
        var total = Math.Round(Has("roll-over", 0.4) ? size - (energies.Sum() / 2) : size * random.NextDouble() / 2);
        var reset =
            Has("reset", 0.3) && total is > 0 && total > 5 * energies.Max() && total + energies.Sum() < size * 0.9
                ? random.Next(5, energies.Length - 5)
                : -1;
        List<string[]> rows =
        [
            ["Time", Header()],
        ];
        for (var index = 0; index <= energies.Length; index++)
        {
            rows.Add([Write(Local(Truth.StartOf(index)), $"{dateFormat} HH:mm"), Number(total)]);
            total = index == reset ? 0 : (total + energies.ElementAtOrDefault(index)) % size;
        }

        Truth.Values.AsSpan(Math.Max(reset, 0), reset < 0 ? 0 : 1).Fill(double.NaN);
        return rows;
    }

    // Each interval has a few values, whose mean over time the series then has.
    private List<string[]> OnChange()
    {
        List<string[]> rows =
        [
            ["Time", Header()],
        ];
        var (held, seconds) = (0.0, 60 * Truth.StepMinutes);
        for (var index = 0; index < Truth.Values.Length; index++)
        {
            var changes = Enumerable
                .Range(0, random.Next(index == Truth.Values.Length - 1 ? 1 : 0, 4))
                .Select(_ => random.Next(seconds))
                .Concat(index == 0 ? [0] : [])
                .Distinct()
                .Order();
            var (sum, since) = (0.0, 0);
            foreach (var second in changes)
            {
                (sum, since, held) = (sum + (held * (second - since)), second, random.Next(4000) / 8.0);
                rows.Add([
                    Write(Local(Truth.StartOf(index).AddSeconds(second)), "yyyy-MM-dd HH:mm:sszzz"),
                    Number(InUnit(held, default)),
                ]);
            }

            Truth.Values[index] = (sum + (held * (seconds - since))) / seconds;
        }

        StepMinutes = Truth.StepMinutes;
        return rows;
    }

    private byte[] Text(List<string[]> rows)
    {
        var separator = hasComma ? Pick(";", "\t", "|") : Pick(",", ";", "\t");
        var lines = rows.Select(row => string.Join(separator, row));
        var text = string.Join(
            Pick("\n", "\r\n"),
            Has("title", 0.3) ? lines.Prepend("").Prepend("Synthetic export") : lines
        );
        var encoding = Pick("utf-8", "utf-8", "utf-16", "legacy") switch
        {
            "legacy" => name[0] > 255 ? TextDecoding.Strict(1251) : TextDecoding.Windows1252,
            var other => Encoding.GetEncoding(other),
        };
        return [.. Has("mark", 0.5) ? encoding.Preamble : [], .. encoding.GetBytes(text)];
    }

    private static byte[] Workbook(List<string[]> rows)
    {
        using var workbook = new MemoryStream();
        workbook.SaveAs(
            rows.Select(row =>
                Enumerable
                    .Range(0, rows[0].Length)
                    .ToDictionary(column => $"c{column}", object (column) => row.ElementAtOrDefault(column) ?? "")
            ),
            printHeader: false
        );
        return workbook.ToArray();
    }

    private byte[] Packed(byte[] file) =>
        Pick("plain", "plain", "plain", "zip", "gzip") switch
        {
            "zip" => Exports.Zip(("export/data.csv", file)),
            "gzip" => Exports.Gzip(file),
            _ => file,
        };

    private string Header() => Pick($"{name} ({unit})", $"{name} [{unit}]", $"{name} {unit} (A)");

    private double InUnit(double kw, TimeSpan length) =>
        kw * (unit[0] == 'k' ? 1 : 1000) * (isEnergy ? length.TotalHours : 1);

    private string Number(double value) =>
        double.IsNaN(value) ? "" : value.ToString("0.######", Invariant).Replace('.', hasComma ? ',' : '.');

    private DateTimeOffset Local(DateTimeOffset time) => LocalDay.InZone(time, zone);

    private DateTimeOffset Midnight(DateTimeOffset time) =>
        LocalDay.StartOf(DateOnly.FromDateTime(Local(time).Date), LocalDay.FindZone(zone));

    private static string Write(DateTimeOffset time, string format) => time.ToString(format, Invariant);

    private bool Has(string trait, double chance)
    {
        var has = random.NextDouble() < chance;
        traits.AddRange(has ? [trait] : []);
        return has;
    }

    private T Any<T>(T[] choices) => choices[random.Next(choices.Length)];

    private T Pick<T>(params T[] choices)
    {
        var choice = Any(choices);
        traits.Add($"{choice}".Trim());
        return choice;
    }
}
