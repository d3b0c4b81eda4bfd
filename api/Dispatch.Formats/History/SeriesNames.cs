using Dispatch.Series;

namespace Dispatch.Formats.History;

/// <summary>Drops an upload's series without values, and settles the names of the rest.</summary>
internal static class SeriesNames
{
    private const int MaxLength = 200;

    /// <param name="given">The name that the user wants for the only series.</param>
    public static TimeSeries[] Settle(List<TimeSeries> read, string? given, List<string> warnings)
    {
        warnings.AddRange(
            read.Where(one => one.Values.Length == 0)
                .Select(one => $"{FileFaults.Quote(one.Name)} has no values, and was left out.")
        );
        TimeSeries[] series = [.. read.Where(one => one.Values.Length > 0)];
        if (series.Length == 0)
        {
            throw FileFaults.Unreadable("file", string.Join(' ', ["holds no values.", .. warnings.Distinct().Take(5)]));
        }

        if (given is not null && series.Length > 1)
        {
            var names = FileFaults.List(series.Select(one => FileFaults.Quote(one.Name)));
            throw FileFaults.Ambiguous("column", $"\"series\" names one series, so set column to one of {names}");
        }

        series = given is null ? series : [series[0] with { Name = given }];
        foreach (var (name, count) in series.CountBy(one => one.Name))
        {
            RequireFit(name, count);
        }

        return series;
    }

    private static void RequireFit(string name, int count)
    {
        if (name.AsSpan().ContainsAnyInRange('\u0080', '\u009f'))
        {
            throw FileFaults.Ambiguous(
                "encoding",
                $"{FileFaults.Quote(name)} is garbled; set encoding to the file's code page"
            );
        }

        if (name.Length > MaxLength || name.Any(char.IsControl) || count > 1)
        {
            throw FileFaults.Ambiguous(
                "series",
                $"{FileFaults.Quote(name)} is repeated, too long or has control characters; "
                    + "choose it with column and name it with series"
            );
        }
    }
}
