using Dispatch.Formats.History.Values;
using Dispatch.Series;

namespace Dispatch.Formats.History;

/// <summary>Joins the series of one name from the files of a ZIP, such as a file for each month.</summary>
internal static class PackedSeries
{
    public static List<TimeSeries> Join(List<(string File, TimeSeries Series)> parts, IntervalBudget budget) =>
        [
            .. parts
                .GroupBy(part => part.Series.Name)
                .Select(named =>
                    named.Where(part => part.Series.Values.Length > 0).ToList() is { Count: > 0 } filled
                        ? Joined(filled, budget)
                        : named.First().Series
                ),
        ];

    private static TimeSeries Joined(List<(string File, TimeSeries Series)> parts, IntervalBudget budget)
    {
        if (parts.Count == 1)
        {
            return parts[0].Series;
        }

        var finest = parts.MinBy(part => (part.Series.StepMinutes, part.Series.Start));
        var step = TimeSpan.FromMinutes(finest.Series.StepMinutes);
        var fitted = parts.ConvertAll(part =>
            (part.File, Series: part.Series.Unit == finest.Series.Unit ? part.Series.OnGridOf(finest.Series) : null)
        );
        if (fitted.Find(part => part.Series is null).File is { } misfit)
        {
            throw Clash(
                finest.File,
                misfit,
                finest.Series.Name,
                "in different units, or on intervals that do not line up"
            );
        }

        var start = fitted.Min(part => part.Series!.Start);
        var values = new double[budget.Take((fitted.Max(part => part.Series!.End) - start).Ticks / step.Ticks)];
        Array.Fill(values, double.NaN);
        foreach (var (file, series) in fitted)
        {
            var offset = (series!.Start - start).Ticks / step.Ticks;
            foreach (var (index, value) in series.Values.Index().Where(one => !double.IsNaN(one.Item)))
            {
                // Exports overlap, which does no harm while they agree.
                if (
                    !double.IsNaN(values[offset + index])
                    && Math.Abs(values[offset + index] - value) > 1e-9 * Math.Abs(value)
                )
                {
                    var time = series.StartOf(index);
                    var earlier = fitted.First(part =>
                        part.Series!.Between(time, time + step).Trimmed().Values.Length > 0
                    );
                    throw Clash(
                        earlier.File,
                        file,
                        series.Name,
                        FormattableString.Invariant($"with different values at {time:yyyy-MM-ddTHH:mm}Z")
                    );
                }

                values[offset + index] = value;
            }
        }

        return values.Length <= TimeSeries.MaxIntervals
            ? finest.Series with
            {
                Start = start,
                Values = values,
            }
            : throw FileFaults.Unreadable(
                "file",
                $"{FileFaults.Quote(finest.Series.Name)} spans more than {TimeSeries.MaxIntervals} intervals"
            );
    }

    private static Contracts.DispatchException Clash(string first, string second, string series, string how) =>
        FileFaults.Ambiguous(
            "sheet",
            $"{FileFaults.Quote(first)} and {FileFaults.Quote(second)} both have {FileFaults.Quote(series)}, {how}; "
                + "set sheet to one of the files"
        );
}
