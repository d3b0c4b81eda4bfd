using System.Text;
using Dispatch.Formats;
using Dispatch.Formats.History;
using static Dispatch.Tests.Formats.Exports;

namespace Dispatch.Tests.Formats;

/// <summary>Which cells are times, readings, names and units.</summary>
public class HistoryLayoutTests
{
    // Each holds 1, 2, 3 and 4 kW in the hours from 22:00 on 14 March 2025.
    [Theory]
    [InlineData(
        "Date;kW\nFriday\n14.03.2025 22:00;1\n14.03.2025 23:00;2\nTotal;3\nSaturday\n15.03.2025 00:00;3\n15.03.2025 "
            + "01:00;4"
    )]
    [InlineData(
        "Date;kWh\nSumme 14.03.2025;3\n14.03.2025 22:00;1\n14.03.2025 23:00;2\n;3\n15.03.2025 00:00;3\n15.03.2025 "
            + "01:00;4"
    )]
    [InlineData(
        "Date;kWh\n14.03.2025;3\n14.03.2025 22:00;1\n14.03.2025 23:00;2\n15.03.2025;7\n15.03.2025 00:00;3\n15.03.2025 "
            + "01:00;4"
    )]
    [InlineData("Date;kW\n14.03.2025 22:00;1\n14.03.2025 23:00;2\n15.03.2025;3\n15.03.2025 01:00;4")]
    [InlineData(
        "Date;Time;kWh\n14.03.2025;22:00;1\n14.03.2025;23:00;2\n14.03.2025;Total;3\n15.03.2025;;7\n15.03.2025;00:00;3\n"
            + "15.03.2025;01:00;4"
    )]
    [InlineData("Date;Time;kW\n14.03.2025;;\n;22:00;1\n;23:00;2\n15.03.2025;;\n;00:00;3\n;01:00;4")]
    [InlineData("Date: 14.03.2025;\nTime;kW\n22:00;1\n23:00;2\nSum;3\nDate: 15.03.2025;\nTime;kW\n00:00;3\n01:00;4")]
    [InlineData("Hour;kW\nFriday, 14 March 2025;\n23;1\n24;2\nSaturday, 15 March 2025;\n1;3\n2;4")]
    [InlineData("Year,Month,Day,Hour,Minute,kW\n2025,3,14,22,0,1\n2025,3,14,23,0,2\n2025,3,15,0,0,3\n2025,3,15,1,0,4")]
    [InlineData(
        "Tag;Monat;Jahr;Zeit;kW\n14;M\u00e4rz;25;22:00;1\n14;M\u00e4rz;25;23:00;2\n15;M\u00e4rz;25;00:00;3\n"
            + "15;M\u00e4rz;25;01:00;4"
    )]
    [InlineData("a,b,c,d,kW\n3,14,2025,22:00,1\n3,14,2025,23:00,2\n3,15,2025,00:00,3\n3,15,2025,01:00,4")]
    [InlineData(
        "Day,Time stamp UTC,kW\n2025-03-14,2025-03-14 21:00,1\n2025-03-14,2025-03-14 22:00,2\n2025-03-15,2025-03-14 "
            + "23:00,3\n2025-03-15,2025-03-15 00:00,4"
    )]
    [InlineData(
        "Date,Time,kW\n2025-03-14,1970-01-01 22:00,1\n2025-03-14,1970-01-01 23:00,2\n2025-03-15,1970-01-01 00:00,3\n"
            + "2025-03-15,1970-01-01 01:00,4"
    )]
    [InlineData(
        "No.,time,Meter ID,Status,kW\n1,2025-03-14 22:00,17,0,1\n2,2025-03-14 23:00,17,0,2\n3,2025-03-15 00:00,17,0,3\n"
            + "4,2025-03-15 01:00,17,0,4"
    )]
    [InlineData(
        "time,x,kW\n2025-03-14 22:00,40817263,1\n2025-03-14 23:00,40817263,2\n2025-03-15 00:00,40817263,3\n2025-03-15 "
            + "01:00,40817263,4"
    )]
    [InlineData(
        "time,kW,updated\n2025-03-14 22:00,1,2025-03-16 01:00\n2025-03-14 23:00,2,2025-03-16 02:00\n2025-03-15 "
            + "00:00,3,2025-03-16 03:00\n2025-03-15 01:00,4,2025-03-16 04:00"
    )]
    [InlineData("time,kW\n25/03/14 22:00,1\n25/03/14 23:00,2\n25/03/15 00:00,3\n25/03/15 01:00,4")]
    [InlineData(
        "time,kW\n2025\u5e743\u670814\u65e5 22:00,1\n2025\u5e743\u670814\u65e5 23:00,2\n2025\u5e743\u670815\u65e5 "
            + "0:00,3\n2025\u5e743\u670815\u65e5 1:00,4"
    )]
    [InlineData(
        "From,To,kWh\n45730.9166667,45730.9583333,1\n45730.9583333,45731,2\n45731,45731.0416667,3\n"
            + "45731.0416667,45731.0833333,4"
    )]
    [InlineData(
        "Site;time;kW\n40.817.263;14.03.2025 22:00;1\n40.817.263;14.03.2025 23:00;2\n40.817.263;15.03.2025 00:00;3\n"
            + "40.817.263;15.03.2025 01:00;4"
    )]
    public void Headings_subtotals_split_dates_and_codes_leave_the_readings_as_they_are(string text) =>
        Holds(Assert.Single(Read(text).Series), "22:00", 60, 1, 2, 3, 4);

    [Fact]
    public void A_subtotal_with_the_stamp_of_the_first_reading_is_known_by_its_sum()
    {
        var upload = Read(Table("time,kWh", 60, 5, 1, 4, 2).Replace("time,kWh", "time,kWh\n2025-03-14 00:00,12"));
        Holds(upload.Series[0], "00:00", 60, 5, 1, 4, 2);
        Warns(upload, "Subtotals");
        Check.Refused(ProblemCodes.AmbiguousFile, "lines 2 and 3", () =>
            Read(Table("time,kWh", 60, 5, 1, 4, 2).Replace("time,kWh", "time,kWh\n2025-03-14 00:00,13"))
        );
    }

    [Fact]
    public void Tables_side_by_side_keep_their_own_stamps_and_tags()
    {
        const string Text = """
            Date;Time;P (kW);;Date;Time;P (kW);Month;Sum (kWh)
            14.03.2025;00:00;1,5;;14.03.2025;06:00;7,250;01.01.2025;900
            14.03.2025;00:15;2;;14.03.2025;07:00;8,125;01.02.2025;800
            14.03.2025;00:30;3;;;;;01.03.2025;700
            """;
        var upload = Read(Text);
        Assert.Equal(["P (kW) (column 3)", "P (kW) (column 7)"], upload.Series.Select(series => series.Name));
        Holds(upload.Series[0], "00:00", 15, 1.5, 2, 3);
        Warns(upload, "\"Sum (kWh)\" was left out");
        Holds(Assert.Single(Read(Text, Berlin with { Column = "P (kW) (column 7)" }).Series), "06:00", 60, 7.25, 8.125);
    }

    [Theory]
    [InlineData("Active energy Wh (A)", "Wh")]
    [InlineData("Energy [kWh] (C)", "kWh")]
    [InlineData("(A) Power (kW)", "kW")]
    [InlineData("Power kW (W)", "kW")]
    [InlineData("Active power W (A)", "W")]
    [InlineData("Voltage V (A)", "V")]
    [InlineData("Power (A)", null)]
    [InlineData("Power (W)", "W")]
    [InlineData("Low voltage feeder (W)", "W")]
    [InlineData("Inverter 50 kW [W]", "W")]
    [InlineData("Trafo 1 MW (A)", "A")]
    [InlineData("Phase 1 kW (A)", "kW")]
    [InlineData("Current (A)", "A")]
    [InlineData("11 kV feeder (A)", "A")]
    [InlineData("Air (C)", "\u00b0C")]
    [InlineData("\u0420\u0430\u0441\u0445\u043e\u0434, \u043a\u0412\u0442\u00b7\u0447", "kWh")]
    public void A_phase_letter_is_no_unit(string header, string? unit) =>
        Assert.Equal(unit, Unit.InHeader(header)?.Written);

    [Theory]
    [InlineData("Time (15 min),a (kWh),Time (60 min),b (kWh)", 60, 0)]
    [InlineData("Import time,a (kWh),Export time,b (kWh)", 15, 7 * 1440)]
    [InlineData("village time,village (kWh),solar time,solar (kWh)", 15, 360)]
    [InlineData("Time A,a (kWh),Time B,b (kWh)", 15, 15)]
    public void A_second_column_of_times_with_a_pace_of_its_own_opens_a_table(string header, int step, int later)
    {
        var rows = Enumerable
            .Range(0, 4)
            .Select(row => $"1,{Friday.AddMinutes(later + (step * row)):yyyy-MM-dd HH:mm},2");
        Holds(
            Read(Table(header, 15, rows)).Series[1],
            $"{Friday.AddMinutes(later):yyyy-MM-dd HH:mm}",
            step,
            Enumerable.Repeat(120.0 / step, 4)
        );
    }

    [Fact]
    public void Tables_that_start_together_part_at_a_late_gap()
    {
        var rows = Enumerable
            .Range(0, 600)
            .Select(row => $"1,{Friday.AddMinutes(15 * (row < 500 ? row : row + 12)):yyyy-MM-dd HH:mm},2");
        Assert.Equal(
            [0, 12],
            Read(Table("Time,a (kW),Time,b (kW)", 15, rows)).Series.Select(series => series.Summary().Gaps)
        );
    }

    [Fact]
    public void Steady_readings_are_no_codes_and_a_remark_is_no_subtotal()
    {
        var upload = Read(
            Table(
                "time,Main site,PV-Anlage,works,note",
                15,
                "412,0,10250,",
                "412,0,10250,Maximum",
                "412,0,10250,",
                "412,0,10250,"
            ),
            Berlin with
            {
                Unit = "kW",
            }
        );
        Assert.Equal([4, 4, 4], upload.Series.Select(series => series.Summary().Values));
    }

    [Fact]
    public void Three_columns_with_letters_are_phases() =>
        Assert.All(Read("All in kW\n" + Table("time,P (A),P (B),P (C)", 15, "1,2,3", "4,5,6")).Series, series =>
            Assert.Equal("kW", series.Unit)
        );

    [Fact]
    public void Stacked_headers_name_the_columns_by_what_tells_them_apart()
    {
        var text = Table(",North,,South,\ntime,P,Q,P,Q\n,kW,kvar,MW,Mvar", 15, "1,2,3,4", "5,6,7,8");
        Assert.Equal(
            [("North P", 1), ("North Q", 2), ("South P", 3000), ("South Q", 4000.0)],
            Read(text).Series.Select(series => (series.Name, series.Values[0]))
        );

        // A program may know a column by its number.
        Assert.Equal(3000, Assert.Single(Read(text, Berlin with { Column = "P (column 4)" }).Series).Values[0]);
        Assert.Equal(2, Read(text, Berlin with { Column = "south" }).Series.Length);
        Assert.Equal(
            [("Feeder 1", 1), ("Feeder 2", 2000.0)],
            Read(Table("Name,Feeder 1,Feeder 2\nUnit,kW,MW\ntime,Mean,Mean", 15, "1,2", "3,4"))
                .Series.Select(series => (series.Name, series.Values[0]))
        );
    }

    [Theory]
    [InlineData("time,kW\n03/04/2025 23:00,1\n03/05/2025 00:00,2", 3, 4)]
    [InlineData("time,kW\n03/04/2025 23:00,1\n04/04/2025 00:00,2", 4, 3)]
    [InlineData("date,kW\n03/04/2025,1\n03/05/2025,2\n03/06/2025,2", 3, 4)]
    [InlineData("time (MM/DD/YYYY),kW\n03/04/2025 22:00,1\n03/04/2025 23:00,2", 3, 4)]
    public void The_order_of_dates_follows_from_days_in_a_row_or_the_header(string text, int month, int day) =>
        Assert.Equal(new DateTime(2025, month, day), Read(text, Berlin with { TimeZone = "UTC" }).Series[0].Start.Date);

    [Fact]
    public void Other_columns_settle_the_decimal_mark()
    {
        const string Text = "time;a (kW);b (kW)\n2025-03-14 00:00;1.234;0,5\n2025-03-14 00:15;2.345;0,5";
        Holds(Read(Text, Berlin with { Column = "a (kW)" }).Series[0], "00:00", 15, 1234, 2345);
    }

    [Theory]
    [InlineData("date,kWh\n01/01/2025,1\n01/02/2025,2\n01/03/2025,3", "dateOrder: ")]
    [InlineData("date,kWh\n2025-01-01,1\n2025-02-01,2\n2025-03-04,3", "31 days apart")]
    [InlineData("date,kW\n2025-03-14,1\n2025-03-14,7\n2025-03-14,3.5", "no column gives a time of day")]
    [InlineData(
        "time,kW\n2025-03-14 12:00,1\n2025-03-14 06:00,7\n2025-03-14 12:00,3.5\n2025-03-14 06:00,2",
        "without AM or PM"
    )]
    [InlineData(
        "time,kW\n2025-03-14 13:00,1.5\n2025-03-14 13:00,7.5\n2025-03-14 14:00,3.5\n2025-03-14 14:00,2.5",
        "several series or versions"
    )]
    [InlineData("time,kW\n2025-03-14 13:00,1\n2025-03-14 13:15,1\n2025-03-14 13:15,2", "remove one")]
    [InlineData("time,kW\n2025-03-14 13:00,1\n,2\n2025-03-14 13:30,3", "line 3, time")]
    [InlineData("time,kW\n2025-03-14 13:00,1\nstamp,MW\n2025-03-14 13:30,3", "another table")]
    [InlineData(
        "time,load\n2025-03-14 13:00,1 kW\n2025-03-14 13:15,2 kW",
        "no plain numbers beside them, as on line 2"
    )]
    [InlineData("time,kW\n2025-03-14 13:00,1\nFeeder South\n2025-03-14 13:30,3", "another table")]
    [InlineData("Time;kW\n14.03.2025;\n22:00;1\n23:00;2\n15 March (holiday);\n00:00;3\n01:00;4", "line 5")]
    [InlineData("Time;kW\n22:00;1\n23:00;2\n14.03.2025;\n22:00;1\n23:00;2", "no date stands above it")]
    [InlineData("<html><table><tr><td>2025-03-14", "save it there as .xlsx")]
    [InlineData("100,NEM13,202503140900,A,B\n250,6001\n900", "NEM13")]
    public void An_error_names_its_cause_and_not_the_zone(string text, string words)
    {
        var message = Assert.Throws<DispatchException>(() => Read(text)).Message;
        Assert.Contains(words, message);
        Assert.DoesNotContain("timeZone", message);
    }

    [Fact]
    public void The_zone_is_blamed_where_a_clock_may_have_gone_back()
    {
        const string Text =
            "time,kW\n2025-11-02 00:00,1\n2025-11-02 01:00 CDT,2\n2025-11-02 01:00 CST,3\n2025-11-02 02:00,4\n"
            + "2025-11-02 03:00,5";
        Check.Refused(ProblemCodes.AmbiguousFile, "timeZone: line 3 has a time in CDT", () => Read(Text));
        Check.Refused(ProblemCodes.AmbiguousFile, "timeZone: lines 3 and 4", () =>
            Read(Text.Replace(" CDT", "").Replace(" CST", ""))
        );
        Holds(
            Read(Text, Berlin with { TimeZone = "America/Chicago" }).Series[0],
            "2025-11-02 06:00",
            60,
            1,
            2,
            3,
            4,
            5
        );
    }

    [Theory]
    [InlineData(1251, "UTC", "\u041c\u043e\u0449\u043d\u043e\u0441\u0442\u044c")]
    [InlineData(20866, "UTC", "\u041d\u0430\u0433\u0440\u0443\u0437\u043a\u0430")]
    [InlineData(1251, "Europe/Sofia", "\u0421\u0435\u0432\u0435\u0440")]
    [InlineData(
        1251,
        "UTC",
        "\u041f\u043e\u0434\u0441\u0442\u0430\u043d\u0446\u0438\u044f \u0441\u0435\u0432\u0435\u0440\u043d\u0430\u044f"
    )]
    [InlineData(1253, "UTC", "\u039a\u03b1\u03c4\u03b1\u03bd\u03ac\u03bb\u03c9\u03c3\u03b7")]
    [InlineData(1250, "UTC", "Spot\u0159eba")]
    [InlineData(1250, "Europe/Warsaw", "\u0141\u00f3d\u017a")]
    [InlineData(932, "UTC", "\u4f7f\u7528\u96fb\u529b\u91cf")]
    [InlineData(936, "UTC", "\u6709\u529f\u529f\u7387")]
    [InlineData(949, "UTC", "\uc804\ub825 \uc0ac\uc6a9\ub7c9")]
    [InlineData(1252, "Europe/Moscow", "Z\u00e4hler Gr\u00f6\u00dfe")]
    [InlineData(1252, "UTC", "Consomm\u00e9e \u00e0 l'\u00eele, m\u00b3 n\u00b0 1")]
    public void A_code_page_is_found_from_the_words_or_the_country(int page, string zone, string name)
    {
        var file = TextDecoding.Strict(page).GetBytes(Table($"start,\"{name}\"", 15, 1, 2));
        var upload = HistoryFile.Read(file, Berlin with { NetworkZone = zone, Unit = "kW" });
        Assert.Equal(
            (name, page != 1252),
            (upload.Series[0].Name, upload.Warnings.Any(warning => warning.Contains("\"encoding\"")))
        );
    }

    [Fact]
    public void The_user_can_name_any_code_page()
    {
        var file = TextDecoding.Strict(850).GetBytes(Table("start,S\u00fcd (kW)", 15, 1, 2));
        Assert.All(["850", "cp850", "ibm850"], name =>
            Assert.Equal("S\u00fcd (kW)", HistoryFile.Read(file, Berlin with { Encoding = name }).Series[0].Name)
        );
        Check.Refused(ProblemCodes.UnreadableFile, "encoding: the file has bytes that are no text in utf-8", () =>
            HistoryFile.Read(file, Berlin with { Encoding = "utf-8" })
        );
        byte[] marked = [.. Encoding.UTF8.Preamble, .. Bytes(Table("start,S\u00fcd (kW)", 15, 1, 2))];
        Warns(HistoryFile.Read(marked, Berlin with { Encoding = "850" }), "\"encoding\" was not used");
    }

    [Fact]
    public void NEM12_gives_each_channel_in_market_time_without_its_null_values()
    {
        static string Day(string date, int count, double kwh, string rest) =>
            $"300,{date},{string.Join(',', Enumerable.Repeat(FormattableString.Invariant($"{kwh}"), count))},{rest}";
        string[] records =
        [
            "100,NEM12,202503200900,MDP,RET",
            "200,6001,E1B1,E1,E1,N1,M1,kWh,30,",
            Day("20250314", 48, 3, "A,,,20250320090000,"),
            Day("20250314", 48, 9, "E52,,,20250315090000,"),
            "200,6001,E1B1,B1,B1,N1,M1,Wh,30,",
            Day("20250314", 48, 500, "V,,,20250320090000,"),
            "400,1,46,A,,",
            "400,47,48,N,,",
            "200,6001,E1B1,E1,E1,N1,M2,kWh,15,",
            Day("20250315", 96, 0.5, "A,,,20250320090000,"),
            "900",
        ];
        var upload = Read(string.Join('\n', records));
        Assert.Equal(["6001 E1", "6001 B1"], upload.Series.Select(series => series.Name));
        Holds(upload.Series[0], "2025-03-13 15:00", 15, Enumerable.Repeat(6.0, 96).Concat(Enumerable.Repeat(2.0, 96)));
        Holds(
            Read(string.Join('\n', records), Berlin with { Column = "B1" }).Series[0],
            "2025-03-13 15:00",
            30,
            Enumerable.Repeat(1.0, 46)
        );
        records[2] = Day("20250314", 47, 3, "A,,,20250320090000,");
        Check.Refused(ProblemCodes.UnreadableFile, "line 3: a day of 30-minute intervals needs 48 values", () =>
            Read(string.Join('\n', records))
        );
    }
}
