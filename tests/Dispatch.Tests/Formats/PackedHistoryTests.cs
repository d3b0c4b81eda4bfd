using Dispatch.Formats.History;
using static Dispatch.Tests.Formats.Exports;

namespace Dispatch.Tests.Formats;

public class PackedHistoryTests
{
    private static readonly byte[] Morning = Bytes(Table("start,load (kW)", 60, 1, 2)),
        Later = Bytes(Table("start,load (kW)", 60, "", 2, 3));

    [Fact]
    public void The_files_of_a_ZIP_are_joined_and_what_is_no_table_is_named()
    {
        var zip = Zip(
            ("b/2.csv.gz", Gzip(Later)),
            ("a/1.csv", Morning),
            ("ReadMe.txt", Bytes("Synthetic.")),
            ("__MACOSX/a/._1.csv", [0, 5])
        );
        var upload = HistoryFile.Read(zip, Berlin);
        Holds(Assert.Single(upload.Series), "00:00", 60, 1, 2, 3);
        Assert.Equal("zip", upload.Reading.Packing);
        Assert.StartsWith("\"ReadMe.txt\" was left out", Assert.Single(upload.Warnings));
    }

    [Fact]
    public void Files_that_disagree_are_refused_until_one_is_chosen()
    {
        var zip = Zip(("north.csv", Morning), ("south.csv", Bytes(Table("start,load (kW)", 60, 1, 7))));
        Check.Refused(ProblemCodes.AmbiguousFile, "sheet: \"north.csv\" and \"south.csv\" both have", () =>
            HistoryFile.Read(zip, Berlin)
        );
        Holds(HistoryFile.Read(zip, Berlin with { Sheet = "south.csv" }).Series[0], "00:00", 60, 1, 7);
        Check.Refused(ProblemCodes.UnreadableFile, "sheet: no file \"west.csv\"", () =>
            HistoryFile.Read(zip, Berlin with { Sheet = "west.csv" })
        );
    }

    [Fact]
    public void One_file_settles_the_order_of_dates_and_the_decimal_mark_for_the_others()
    {
        var (first, second) = (
            Bytes("start;kW\n12/03/2025 22:00;1,250\n12/03/2025 23:00;2,125"),
            Bytes("start;kW\n13/03/2025 00:00;3,5\n13/03/2025 01:00;4")
        );
        Holds(
            HistoryFile.Read(Zip(("12.csv", first), ("13.csv", second)), Berlin).Series[0],
            "2025-03-12 22:00",
            60,
            1.25,
            2.125,
            3.5,
            4
        );
        Check.Refused(ProblemCodes.AmbiguousFile, "dateOrder: ", () =>
            HistoryFile.Read(Zip(("12.csv", first)), Berlin)
        );
    }

    [Fact]
    public void A_fault_in_one_file_refuses_all_and_names_it() =>
        Check.Refused(ProblemCodes.UnreadableFile, "line 3, load (kW): \"2x\" is no number (in \"2.csv\")", () =>
            HistoryFile.Read(
                Zip(("1.csv", Morning), ("2.csv", Bytes(Table("start,load (kW)", 60, 1, "2x", 3)))),
                Berlin
            )
        );

    [Fact]
    public void What_is_cut_short_or_changed_is_never_read_as_something_else()
    {
        var table = Bytes(
            Table("start,load (kW)", 15, Enumerable.Range(0, 40).Select(row => (object)(row * 37 % 101)))
        );
        var whole = HistoryFile.Read(table, Berlin).Series[0].Values;
        foreach (var packed in new[] { Gzip(table), Zip(("1.csv", table)) })
        {
            var damaged = Enumerable
                .Range(4, packed.Length - 4)
                .SelectMany(place =>
                    new[] { packed[..place], [.. packed[..place], (byte)~packed[place], .. packed[(place + 1)..]] }
                );
            Assert.All(damaged, file =>
            {
                var outcome = Record.Exception(() =>
                    Assert.Equal(whole, HistoryFile.Read(file, Berlin).Series[0].Values)
                );
                Assert.True(outcome is null or DispatchException, $"{outcome}");
            });
        }
    }

    [Fact]
    public void A_gzip_of_several_members_is_whole() =>
        Holds(
            HistoryFile.Read((byte[])[.. Gzip(Morning), .. Gzip(Bytes("\n2025-03-14 02:00,3"))], Berlin).Series[0],
            "00:00",
            60,
            1,
            2,
            3
        );

    [Fact]
    public void All_that_is_unpacked_shares_the_limit()
    {
        var large = Bytes(Table("start,load (kW)", 60, 1, 2) + new string('\n', 600_000));
        Assert.Single(HistoryFile.Read(Gzip(large), Berlin).Series);
        Assert.All(
            [
                Gzip([.. large, .. large]),
                Zip(("1.csv", large), ("2.csv", large)),
                Zip(("1.gz", Gzip(large)), ("2.gz", Gzip(large))),
            ],
            file => Check.Refused(ProblemCodes.BodyTooLarge, "limit of 1 MB", () => HistoryFile.Read(file, Berlin))
        );
        Check.Refused(ProblemCodes.UnreadableFile, "more than 3 deep", () =>
            HistoryFile.Read(Gzip(Gzip(Gzip(Gzip(Morning)))), Berlin)
        );
    }

    // The records of an old workbook: its start, the flag, four numbers, and its end.
    [Theory]
    [InlineData(0, 45_730)]
    [InlineData(1, 44_268)]
    public void An_old_workbook_may_count_from_1904(byte flag, double friday)
    {
        static byte[] Number(byte row, byte column, double value) =>
            [3, 0, 15, 0, row, 0, column, 0, 0, 0, 0, .. BitConverter.GetBytes(value)];
        byte[] file =
        [
            9,
            0,
            4,
            0,
            2,
            0,
            16,
            0,
            0x22,
            0,
            2,
            0,
            flag,
            0,
            .. Number(0, 0, friday),
            .. Number(0, 1, 1),
            .. Number(1, 0, friday + 0.25),
            .. Number(1, 1, 2),
            10,
            0,
            0,
            0,
        ];
        Holds(HistoryFile.Read(file, Berlin).Series[0], "00:00", 360, 1, 2);
    }
}
