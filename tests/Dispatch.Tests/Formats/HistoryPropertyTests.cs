using Dispatch.Formats.History;

namespace Dispatch.Tests.Formats;

public class HistoryPropertyTests
{
    [Fact]
    public void A_random_series_in_a_random_layout_comes_back_or_is_refused_and_is_never_another()
    {
        var count = int.Parse(Environment.GetEnvironmentVariable("DISPATCH_TEST_LAYOUTS") ?? "600", null);
        List<string> refused = [],
            wrong = [];
        Check.ForSeeds(count, seed =>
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
        TestContext.Current.TestOutputHelper.WriteLine($"Of {count}, {refused.Count} were refused.");
        Assert.True(wrong.Count == 0, string.Join('\n', wrong.Take(10)));

        // A reader that refuses everything would never be wrong.
        Assert.True(refused.Count < 0.03 * count, string.Join('\n', refused.Take(10)));
    }
}
