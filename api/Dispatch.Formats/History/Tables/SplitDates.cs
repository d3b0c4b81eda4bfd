using System.Globalization;
using System.Text.RegularExpressions;
using Dispatch.Formats.History.Files;
using Dispatch.Formats.History.Times;

namespace Dispatch.Formats.History.Tables;

/// <summary>Finds a date whose day, month and year each have a column.</summary>
internal static partial class SplitDates
{
    /// <summary>By the headers, or else as three neighbours of which the first or the last is a year.</summary>
    public static DateSource? Find(List<SheetRow> sample)
    {
        var columns = DateColumns.Searched(sample).ToList();
        var head = sample.TakeWhile((row, index) => index < 30 && !Numbers.IsNumber(row[row.FirstColumn])).ToList();
        int Headed(string part) =>
            columns.FirstOrDefault(column => head.Exists(row => Part().Match(row[column]).Groups[part].Success), -1);
        var (year, month, day) = (Headed("year"), Headed("month"), Headed("day"));
        IEnumerable<DateSource> candidates =
            year >= 0 && month >= 0 && day >= 0
                ? [Source([year, month, day], "ymd", isHeaded: true)]
                : columns.SelectMany(first =>
                    ((string?[])["ymd", null]).Select(order =>
                        Source([first, first + 1, first + 2], order, isHeaded: false)
                    )
                );
        var readings = sample.Count(row => row.HasNumberBeside([]));
        return candidates.FirstOrDefault(source =>
            2 * sample.Count(row => source.Of(row) is not null && row.HasNumberBeside(source.Columns))
            >= Math.Max(1, readings)
        );
    }

    private static DateSource Source(int[] columns, string? order, bool isHeaded) => new([.. columns.Order()], row =>
        {
            var (first, second, third) = (Number(row[columns[0]]), Number(row[columns[1]]), Number(row[columns[2]]));
            var named =
                row[columns[0]] is [> '9', ..] ? "mdy"
                : row[columns[1]] is [> '9', ..] ? "dmy"
                : null;
            var stamp = new Stamp(first, second, third, order ?? named, null);

            // Without headers, only four digits are a year.
            var hasYear = (order is null ? third : first) >= (isHeaded ? 0 : 1970);
            return hasYear && (stamp.Date("dmy") ?? stamp.Date("mdy")) is not null ? stamp : null;
        });

    private static int Number(string cell) =>
        int.TryParse(cell, NumberStyles.None, null, out var number) ? number
        : cell is [> '9', _, _, ..] ? Stamps.Number(cell)
        : -1;

    [GeneratedRegex(
        @"^(?:(?<year>y|yy|yyyy|yr|year|jahr|jjjj|ann\u00e9e|annee|an|aaaa|jaar|a\u00f1o|ano|anno|\u5e74)"
            + @"|(?<month>m|mm|mo|mon|month|monat|mois|maand|mes|m\u00eas|mese|\u6708)"
            + @"|(?<day>d|dd|dy|day|tag|tt|jour|jj|dag|dia|d\u00eda|giorno|\u65e5))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Part();
}
