using Dispatch.Formats.History;

namespace Dispatch.Tests.Formats;

public class HistoryPropertyTests
{
    private static readonly int Layouts = int.Parse(
        Environment.GetEnvironmentVariable("DISPATCH_TEST_LAYOUTS") ?? "600",
        null
    );

    [Fact]
    public void A_random_series_in_a_random_layout_comes_back_or_is_refused_and_is_never_another()
    {
        List<string> refused = [],
            wrong = [];
        Check.ForSeeds(Layouts, seed =>
        {
            var export = new RandomExport(seed);
            try
            {
                var (truth, read) = (export.Truth, Assert.Single(HistoryFile.Read(export.File, export.Options).Series));
                var isSame =
                    read with { Values = truth.Values } == truth
                    && read.Values.Length == truth.Values.Length
                    && read.Values.Zip(truth.Values)
                        .All(pair => pair.First.Equals(pair.Second) || Math.Abs(pair.First - pair.Second) < 1e-4);
                wrong.AddRange(isSame ? [] : [$"{seed}: {export} gave {read}"]);
            }
            catch (DispatchException exception)
                when (exception.Code is ProblemCodes.AmbiguousFile or ProblemCodes.UnreadableFile)
            {
                refused.Add($"{seed}: {export}: {exception.Message}");
            }
        });
        TestContext.Current.TestOutputHelper.WriteLine($"Of {Layouts}, {refused.Count} were refused.");
        Assert.True(wrong.Count == 0, string.Join('\n', wrong.Take(10)));

        // A reader that refuses everything would never be wrong.
        Assert.True(refused.Count < 0.03 * Layouts, string.Join('\n', refused.Take(10)));
    }

    [Fact]
    public void An_export_with_damaged_rows_and_any_parameters_is_read_or_refused_and_nothing_else() =>
        Check.ForSeeds(Layouts, seed =>
        {
            var (export, random) = (new RandomExport(seed), new Random(seed));
            T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
            var rows = export.Rows.Take(Any(2, 3, 8, 60, 200)).Select(row => row.ToArray()).ToList();
            for (var change = random.Next(4); change < 4; change++)
            {
                var row = rows[random.Next(rows.Count)];
                row[random.Next(row.Length)] = Any(
                    "",
                    "Total",
                    "0",
                    "24:00",
                    "25",
                    "2025-03-30 02:30",
                    "2025-10-26",
                    Any(Any([.. rows]))
                );
                rows.Insert(random.Next(rows.Count), Any([.. rows]));
            }

            var options = export.Options with
            {
                Column = null,
                Series = null,
                Stamps = Any(null, "end"),
                StepMinutes = Any<int?>(null, null, 1, 10, 1440),
                Readings = Any(null, null, ReadingKinds.Total, ReadingKinds.OnChange),
            };
            var outcome = Record.Exception(() =>
                Exports.Read(string.Join('\n', rows.Select(row => string.Join(';', row))), options)
            );
            Assert.True(outcome is null or DispatchException, $"{outcome}");
        });
}
