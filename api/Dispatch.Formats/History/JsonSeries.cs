using Dispatch.Contracts;
using Dispatch.Formats.History.Values;
using Dispatch.Series;

namespace Dispatch.Formats.History;

/// <summary>Takes series that came as JSON, and have been validated.</summary>
internal static class JsonSeries
{
    public static bool Holds(ArraySegment<byte> file) =>
        TextDecoding.Decode(file[..Math.Min(file.Count, 256)]).Text.AsSpan().TrimStart().StartsWith("{");

    public static List<TimeSeries> Of(HistoryUpload upload, HistoryOptions options, List<string> warnings)
    {
        var chosen = upload.Series.Where(series => options.Column is null || series.Name == options.Column).ToList();
        TimeSeries Convert(SeriesValues series)
        {
            var unit = new UnitChoice(options, warnings).Of(series.Name, Unit.Stated(series.Unit), null, chosen.Count);
            double[] values =
            [
                .. series.Values.Select(value =>
                    unit.ToStored(value ?? double.NaN, Seconds.Minute * series.StepMinutes)
                ),
            ];
            return new TimeSeries(series.Name, unit.Stored, series.Start, series.StepMinutes, values).Trimmed();
        }

        return options.Readings is not (null or ReadingKinds.Interval)
                ? throw FileFaults.Unreadable(
                    "readings",
                    "JSON holds one value for each interval, so it must be interval"
                )
            : chosen.Count > 0 ? chosen.ConvertAll(Convert)
            : throw FileFaults.NoTable("column", $"no series {FileFaults.Quote(options.Column ?? "")}");
    }
}
