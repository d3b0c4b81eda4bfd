using Dispatch.Series;
using static Dispatch.Tests.Formats.Exports;

namespace Dispatch.Tests.Formats;

/// <summary>What stretch of time each reading stands for. All figures are worked out by hand.</summary>
public class HistoryPaceTests
{
    private const double Gap = double.NaN;

    [Fact]
    public void A_running_total_is_differenced_over_a_roll_over_a_reset_a_zero_and_a_missing_reading()
    {
        var upload = Read(
            Table(
                "time,Meter reading (kWh)",
                60,
                9990,
                9993,
                9997,
                1,
                3,
                8,
                11,
                13,
                17,
                20,
                22,
                25,
                29,
                0,
                2,
                5,
                "",
                11,
                14,
                19,
                22,
                0,
                0,
                31,
                33
            )
        );
        Holds(
            upload.Series[0],
            "00:00",
            60,
            3,
            4,
            4,
            2,
            5,
            3,
            2,
            4,
            3,
            2,
            3,
            4,
            Gap,
            2,
            3,
            Gap,
            Gap,
            3,
            5,
            3,
            Gap,
            Gap,
            Gap,
            2
        );
        Warns(upload, "Roll-overs of the register: 1. Resets and jumps, which leave a gap: 3, as after line 14.");
    }

    [Fact]
    public void A_counter_that_starts_anew_each_day_is_a_running_total()
    {
        double[] day = [0, 0, 0, 0, 0, 0, 0, 1, 3, 6, 10, 15, 21, 26, 30, 33, 35, 36, 36, 36, 36, 36, 36, 36];
        var series = Read(Table("time,Yield (kWh)", 60, day.Concat(day).Concat(day).Cast<object>())).Series[0];
        Assert.Equal((3 * 36, 6), (series.Values.Where(double.IsFinite).Sum(), series.Values[59]));
    }

    [Fact]
    public void A_total_with_both_ends_is_read_at_the_later_one() =>
        Holds(
            Read(
                "From,To,Register (kWh)\n2025-03-14 00:00,2025-03-14 00:30,500\n2025-03-14 00:30,2025-03-14 01:00,502\n"
                    + "2025-03-14 01:00,2025-03-14 01:30,507"
            ).Series[0],
            "00:30",
            30,
            4,
            10
        );

    [Fact]
    public void A_morning_that_only_rises_is_no_total_unless_the_user_says_so()
    {
        var text = Table("start,Load (kWh)", 60, 100, 110, 130, 170, 180);
        Holds(Read(text).Series[0], "00:00", 60, 100, 110, 130, 170, 180);
        Warns(Read(text), "may be a running total");
        Holds(Read(text, Berlin with { Readings = ReadingKinds.Total }).Series[0], "00:00", 60, 10, 20, 40, 10);
        var total = Table("start,Register (kWh)", 60, 100, 110, 130, 170);
        Holds(Read(total, Berlin with { Readings = ReadingKinds.Interval }).Series[0], "00:00", 60, 100, 110, 130, 170);
    }

    [Theory]
    [InlineData("start", "00:00")]
    [InlineData("end", "2025-03-13 23:30")]
    public void Half_hours_that_give_way_to_hours_keep_their_energy(string stamps, string start)
    {
        // The reading at 03:00 has the distance after it as a start, and the one before it as an end.
        var halves = Enumerable
            .Range(0, 6)
            .Select(index => $"{Friday.AddMinutes(30 * index):yyyy-MM-dd HH:mm},{2 + (index % 2)}");
        var hours = Enumerable.Range(3, 6).Select(index => $"{Friday.AddHours(index):yyyy-MM-dd HH:mm},8");
        var upload = Read(string.Join('\n', ["time,kWh", .. halves, .. hours]), Berlin with { Stamps = stamps });
        Holds(
            upload.Series[0],
            start,
            30,
            [4, 6, 4, 6, 4, 6, .. stamps == "end" ? [16] : (double[])[8, 8], .. Enumerable.Repeat(8.0, 10)]
        );
        Warns(upload, "The step changes from 30 to 60 minutes near line 8");
    }

    [Fact]
    public void A_few_missing_rows_are_no_other_step() =>
        Holds(
            Read(
                string.Join(
                    '\n',
                    Table("start,kWh", 15, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2)
                        .Split('\n')
                        .Where((_, line) => line is not (4 or 6 or 8))
                )
            ).Series[0],
            "00:00",
            15,
            [4, 8, 4, Gap, 4, Gap, 4, Gap, 4, 8, 4, 8]
        );

    [Theory]
    [InlineData(2, true)]
    [InlineData(2, false)]
    [InlineData(4, true)]
    [InlineData(4, false)]
    public void Where_every_other_value_is_missing_for_a_while_the_size_of_the_rest_tells_why(int kwh, bool hasRows)
    {
        var cells = Enumerable
            .Range(0, 40)
            .Select(row =>
                row is < 12 or >= 28 ? "2"
                : row % 2 == 0 ? $"{kwh}"
                : ""
            );
        var lines = Table("start,kWh", 15, cells).Split('\n').Where(line => hasRows || !line.EndsWith(','));
        Holds(
            Read(string.Join('\n', lines)).Series[0],
            "00:00",
            15,
            cells.Select(cell => cell == "" && kwh == 2 ? Gap : 8)
        );
    }

    [Fact]
    public void The_stored_series_tells_how_to_read_a_brief_upload()
    {
        var stored = Read(
            Table("start,Register (kWh)", 15, 25, 20, 30, 25),
            Berlin with
            {
                Readings = ReadingKinds.Interval,
            }
        ).Series[0];
        var options = Berlin with
        {
            Series = "load",
            Stored = new Dictionary<string, SeriesSummary> { ["load"] = stored.Summary() },
        };
        Holds(Read(Table("start,Register (kWh)", 15, 25, 25, 26), options).Series[0], "00:00", 15, 100, 100, 104);
        Holds(Read(Table("start,Import (kWh)", 15, 52_000, 52_024, 52_049), options).Series[0], "00:00", 15, 96, 100);
        Check.Refused(ProblemCodes.AmbiguousFile, "gaps in the stored 15-minute ones", () =>
            Read(Table("start,kWh", 30, 25, 25), options)
        );
    }

    [Fact]
    public void A_load_that_is_switched_on_and_off_is_no_running_total()
    {
        double[] day = [2, 2, 2, 2, 2, 2, 12, 30, .. Enumerable.Repeat(40.0, 10), 2, 2, 2, 2, 2, 2];
        double[] week = [.. Enumerable.Repeat(day, 7).SelectMany(values => values)];
        Holds(Read(Table("start,Load (kWh)", 60, week.Cast<object>())).Series[0], "00:00", 60, week);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, -1)]
    [InlineData(-1, 0)]
    public void A_register_is_known_despite_bad_polls_and_so_is_an_idle_one_beside_it(int sign, int bad)
    {
        var rows = Enumerable
            .Range(0, 30)
            .Select(row => $"{(row is 7 or 15 or 22 ? bad : sign * (48_000 + (3 * row) + (row % 2)))},5321,3");
        var upload = Read(Table("time,a (kWh),b (kWh),c (kWh)", 60, rows));
        Holds(
            upload.Series[0],
            "00:00",
            60,
            Enumerable
                .Range(0, 29)
                .Select(row => row is 6 or 7 or 14 or 15 or 21 or 22 ? Gap : sign * (row % 2 == 0 ? 4 : 2))
        );
        Holds(upload.Series[1], "00:00", 60, new double[29]);
        Holds(upload.Series[2], "00:00", 60, Enumerable.Repeat(3.0, 30));
    }

    [Fact]
    public void An_interval_over_the_skipped_hour_is_short_even_as_the_last() =>
        Holds(
            Read("From,To,kWh\n2025-03-30 01:30,2025-03-30 01:45,1\n2025-03-30 01:45,2025-03-30 03:00,2").Series[0],
            "2025-03-30 01:30",
            15,
            4,
            8
        );

    [Fact]
    public void Numbered_hours_may_give_way_to_numbered_quarters()
    {
        var rows = ((int[])[24, 24, 96]).SelectMany(
            (count, day) =>
                Enumerable.Range(1, count).Select(period => $"2025-03-{14 + day},{period},{2 - (period % 2)}")
        );
        var values = Read(string.Join('\n', ["date,period,kWh", .. rows])).Series[0].Values;
        Assert.Equal((288, 1, 2, 8), (values.Length, values[99], values[100], values[^1]));
    }

    [Fact]
    public void A_column_of_hourly_energy_in_a_table_of_quarters_has_its_own_step()
    {
        var upload = Read(
            Table(
                "start,Hour (kWh),Quarter (kWh)",
                15,
                Enumerable.Range(0, 16).Select(row => $"{(row % 4 == 0 ? $"{10 - row / 4}" : "")},2")
            )
        );
        Holds(upload.Series[0], "00:00", 60, 10, 9, 8, 7);
        Assert.Equal(15, upload.Series[1].StepMinutes);
    }

    [Fact]
    public void Values_written_on_change_give_means_over_time_for_each_tag()
    {
        const string Text = """
            Tag,Time,Value,Quality
            north,2025-03-14 00:00:00,10,Good
            south,2025-03-14 00:00:07,1,Good
            north,2025-03-14 00:03:00,40,Good
            south,2025-03-14 00:20:31,1,Good
            north,2025-03-14 00:37:30,20,Good
            north,2025-03-14 00:45:00,Bad,Bad
            south,2025-03-14 00:47:02,1,Good
            north,2025-03-14 01:01:11,5,Good
            """;
        var upload = Read(Text, Berlin with { StepMinutes = 15, Unit = "kW" });
        Holds(upload.Series[0], "00:00", 15, 34, 40, 30, Gap, 5);
        Holds(upload.Series[1], "00:00", 15, 1, 1, 1, 1);
    }

    [Fact]
    public void In_a_wide_table_written_on_change_an_empty_cell_is_no_change()
    {
        const string Text =
            "time,a (kW),b (kW)\n2025-03-14 00:00:00,10,1\n2025-03-14 00:07:30,,3\n2025-03-14 00:11:13,,3\n2025-03-14 "
            + "00:22:30,20,";
        var upload = Read(Text, Berlin with { StepMinutes = 15 });
        Holds(upload.Series[0], "00:00", 15, 10, 15);
        Holds(upload.Series[1], "00:00", 15, 2, 3);
    }

    [Fact]
    public void Rows_on_the_grid_hold_only_if_the_user_says_so_and_never_over_a_day()
    {
        const string Text = "start,kW\n2025-03-14 00:00,1\n2025-03-14 01:00,2\n2025-03-14 04:00,3\n2025-03-15 05:00,4";
        Holds(Read(Text).Series[0], "00:00", 60, [1, 2, Gap, Gap, 3, .. Enumerable.Repeat(Gap, 24), 4]);
        Holds(
            Read(Text, Berlin with { Readings = ReadingKinds.OnChange, StepMinutes = 60 }).Series[0],
            "00:00",
            60,
            [1, 2, 2, 2, 3, .. Enumerable.Repeat(Gap, 24), 4]
        );
    }

    [Fact]
    public void Readings_every_ten_seconds_are_averaged_over_minutes_and_an_outage_stays_a_gap()
    {
        var rows = Enumerable
            .Range(0, 24)
            .Where(row => row / 6 != 2)
            .Select(row => $"{Friday.AddSeconds(10 * row):yyyy-MM-dd HH:mm:ss},{row}");
        Holds(Read(string.Join('\n', ["time,kW", .. rows])).Series[0], "00:00", 1, 2.5, 8.5, Gap, 20.5);
    }

    [Fact]
    public void An_extra_reading_counts_for_the_time_that_it_covers() =>
        Holds(Read(Table("start,kW", 10, 1, 2, 3, 4) + "\n2025-03-14 00:12:30,6").Series[0], "00:00", 10, 1, 5, 3, 4);

    [Theory]
    [InlineData("2025-03-29", "")]
    [InlineData("2025-10-25", "")]
    [InlineData("2025-10-25", "Tzzz")]
    public void Daily_values_go_on_over_a_clock_change(string first, string offset)
    {
        var days = Enumerable
            .Range(0, 4)
            .Select(day =>
                LocalDay.StartOf(DateOnly.Parse(first, null).AddDays(day), LocalDay.FindZone("Europe/Berlin"))
            );
        var rows = days.Zip([48, 24, 72, 24], (day, kwh) =>
            $"{day.ToString(offset.Length == 0 ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mmzzz", null)},{kwh}"
        );
        Holds(Read(string.Join('\n', ["day,kWh", .. rows])).Series[0], $"{first} 00:00", 1440, 2, 1, 3, 1);
    }

    [Theory]
    [InlineData("26.10.2025 01:00|26.10.2025 02:00 DST|26.10.2025 02:00|26.10.2025 03:00")]
    [InlineData("26.10.2025 01:00|26.10.2025 02:00|26.10.2025 02:00 (DST)|26.10.2025 03:00")]
    [InlineData("26.10.2025 01:00|26.10.2025 2A:00|26.10.2025 2B:00|26.10.2025 03:00")]
    [InlineData("26.10.2025 01:00|26.10.2025 02:00|26.10.2025 02:00*|26.10.2025 03:00")]
    public void A_mark_on_the_repeated_hour_leaves_it_to_the_order(string stamps) =>
        Holds(
            Read(string.Join('\n', ["start;kW", .. stamps.Split('|').Select((stamp, kw) => $"{stamp};{kw}")])).Series[
                0
            ],
            "2025-10-26 01:00",
            60,
            0,
            1,
            2,
            3
        );

    [Theory]
    [InlineData("2025-03-30", 23)]
    [InlineData("2025-10-26", 25)]
    public void Hours_that_are_numbered_by_the_clock_skip_or_repeat_one(string date, int count)
    {
        var hours = Enumerable.Range(1, 24).SelectMany(hour => Enumerable.Repeat(hour, hour == 3 ? count - 23 : 1));
        Holds(
            Read(
                string.Join('\n', ["date,hour ending,kW", .. hours.Select((hour, kw) => $"{date},{hour},{kw}")])
            ).Series[0],
            $"{date} 00:00",
            60,
            Enumerable.Range(0, count).Select(kw => (double)kw)
        );
    }

    [Fact]
    public void A_series_may_span_19_years_of_minutes_and_no_more()
    {
        const string Opening = "start UTC,kW\n2005-01-01 00:00,1\n2005-01-01 00:01,2\n2005-01-01 00:02,1\n";
        Assert.Equal((6939 * 1440) + 1, Read(Opening + "2024-01-01 00:00,3").Series[0].Values.Length);
        Check.Refused(ProblemCodes.UnreadableFile, "line 5: its time is more than 10000000 intervals", () =>
            Read(Opening + "2025-01-01 00:00,3")
        );
    }

    [Fact]
    public void The_user_may_ask_for_a_longer_or_a_shorter_step()
    {
        var text = Table("start,kWh", 30, 1, 3, 2, 2);
        Holds(Read(text, Berlin with { StepMinutes = 60 }).Series[0], "00:00", 60, 4, 4);
        Holds(Read(text, Berlin with { StepMinutes = 15 }).Series[0], "00:00", 15, 2, 2, 6, 6, 4, 4, 4, 4);
    }

    [Fact]
    public void An_upload_takes_the_stored_step_and_a_coarser_one_replaces_nothing_unasked()
    {
        TimeSeries At(int hour, int step, params double[] values) =>
            new("load", "kW", new(Friday.AddHours(hour), TimeSpan.FromHours(1)), step, values);
        var stored = At(0, 30, 1, 3);
        Holds(SeriesMerge.Of(stored, At(1, 10, 1, 2, 3, 7), mayCoarsen: false).Series, "00:00", 30, 1, 3, 2);
        Holds(SeriesMerge.Of(stored, At(0, 60, 2, 5), mayCoarsen: false).Series, "00:00", 30, 1, 3, 5, 5);
        Check.Refused(ProblemCodes.Conflict, "Set \"stepMinutes\" to 30", () =>
            SeriesMerge.Of(stored, At(0, 60, 4), mayCoarsen: false)
        );
        Holds(SeriesMerge.Of(stored, At(0, 60, 4), mayCoarsen: true).Series, "00:00", 30, 4, 4);
        Holds(
            SeriesMerge.Of(At(0, 30, 1, 3, 9), At(1, 60, 4, 5), mayCoarsen: false).Series,
            "00:00",
            30,
            1,
            3,
            9,
            Gap,
            5,
            5
        );
        Check.Refused(ProblemCodes.Conflict, "fills none", () =>
            SeriesMerge.Of(stored, At(1, 10, 1), mayCoarsen: false)
        );

        // A day in summer starts an hour before one in winter.
        Holds(SeriesMerge.Of(At(0, 1440, 1), At(23, 1440, 2), mayCoarsen: false).Series, "00:00", 1440, 1, 2);
    }
}
