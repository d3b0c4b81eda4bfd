using Dispatch.Formats.History.Layouts;

namespace Dispatch.Formats.History.Values;

/// <summary>Tells whether 1,234 is a little over one, or over a thousand.</summary>
internal static class DecimalMarks
{
    /// <summary>
    /// The file's one decimal mark: what the user says, or else what its readings or other columns prove.
    /// </summary>
    public static char Choose(
        List<Block> blocks,
        string? separator,
        string? given,
        Evidence evidence,
        List<string> warnings
    )
    {
        if (given is not null)
        {
            return given == "comma" ? ',' : '.';
        }

        var (mark, doubtful) = Numbers.Evidence(blocks.SelectMany(block => block.Cells()));
        mark ??= doubtful is null
            ? null
            : Numbers.Evidence(blocks.Select(block => block.AllNumbers).Distinct().SelectMany(cells => cells)).Mark;
        evidence.DecimalMarks.UnionWith(mark is { } proved ? [proved] : []);
        mark ??= evidence.SettledMark;
        if (mark is not null || doubtful is null)
        {
            return mark ?? '.';
        }

        // A comma-separated file has no reason to group thousands by points; a semicolon-separated one may well do so.
        if (doubtful.Contains(',') || separator == ";")
        {
            throw FileFaults.Ambiguous(
                "decimalMark",
                $"{FileFaults.Quote(doubtful)} may have a decimal mark or a thousands mark; "
                    + "set decimalMark to comma or point"
            );
        }

        if (separator != ",")
        {
            warnings.Add(
                $"The point in {FileFaults.Quote(doubtful)} was taken as a decimal mark. \"decimalMark\" settles it."
            );
        }

        return '.';
    }
}
