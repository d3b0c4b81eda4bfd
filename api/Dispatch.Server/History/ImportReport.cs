using Dispatch.Contracts;
using Dispatch.Forecasting.Quality;
using Dispatch.Series;

namespace Dispatch.Server.History;

/// <summary>Makes the answer to an upload, which takes the meter checks of each series.</summary>
/// <param name="outcomes">In the order of those sent.</param>
internal sealed class ImportReport(
    HistoryReview review,
    TimeSeries[] sent,
    List<(SeriesMerge Merge, HistoryDecision[] Decisions)> outcomes
)
{
    private const int PreviewedSeries = 24,
        PreviewedIntervals = 40_000;

    public HistoryImport Of(FileReading reading, IEnumerable<string> warnings, bool withPreviews) =>
        new()
        {
            Series = [.. outcomes.Select(outcome => SummaryOf(outcome.Merge.Added))],
            Reading = reading,
            Warnings =
            [
                .. warnings,
                .. outcomes.SelectMany(outcome => outcome.Merge.Warnings),
                .. sent.Zip(outcomes)
                    .SelectMany(one =>
                        review.Warnings(one.Second.Merge.Series, one.Second.Decisions, one.First.Start, one.First.End)
                    ),
            ],
            ProfilesWithoutSeries = review.Profiles.Unserved,
            Previews = withPreviews
                ? [.. outcomes.Take(PreviewedSeries).Select(outcome => PreviewOf(outcome.Merge, outcome.Decisions))]
                : null,
        };

    private SeriesSummary SummaryOf(TimeSeries series) =>
        series.Summary() with
        {
            Profile = review.Profiles.ProfileOf(series.Name),
        };

    private SeriesPreview PreviewOf(SeriesMerge merge, HistoryDecision[] decisions)
    {
        var shown = merge.Added.Between(
            merge.Added.StartOf(Math.Max(0, merge.Added.Values.Length - PreviewedIntervals)),
            null
        );
        return new()
        {
            Series = shown.ToValues(),
            Findings = [.. review.Findings(merge.Series, decisions, shown.Start, shown.End)],
        };
    }
}
