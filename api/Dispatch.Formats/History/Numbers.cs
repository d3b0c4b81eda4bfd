using System.Buffers;
using System.Collections.Frozen;
using System.Globalization;
using Dispatch.Formats.History.Files;

namespace Dispatch.Formats.History;

/// <summary>Reads numbers with either decimal mark and any thousands mark.</summary>
internal static class Numbers
{
    private const double Largest = 1e15;
    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create(
        "0123456789.,+-\u2212\u2013eE'\u2019 \u00a0\u202f\u2009"
    );
    private static readonly FrozenSet<string> MissingWords = (
        (string[])
            [
                "",
                "-",
                "--",
                "---",
                "\u2013",
                "\u2014",
                ".",
                "?",
                "*",
                "na",
                "n/a",
                "n.a.",
                "#n/a",
                "<na>",
                "nan",
                "null",
                "(null)",
                "\\n",
                "none",
                "nil",
                "missing",
                "no data",
                "nodata",
                "invalid",
                "bad",
                "error",
                "n/e",
                "nd",
                "n.d.",
                "n/d",
                "k.a.",
                "n.v.",
                "#nv",
                "#value!",
                "#wert!",
                "#div/0!",
                // The states that a PI historian writes in place of a value.
                "i/o timeout",
                "shutdown",
                "scan off",
                "comm fail",
                "bad input",
                "pt created",
                "calc failed",
                "intf shut",
                "not connect",
                "configure",
                "over range",
                "under range",
            ]
    ).ToFrozenSet(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the cell is empty, or one of the ways in which exports write a gap.</summary>
    public static bool IsMissing(string cell) => MissingWords.Contains(cell);

    public static bool IsNumber(string cell) => Parse(cell, '.') is not null || Parse(cell, ',') is not null;

    /// <summary>Null if the cell is no number with this decimal mark.</summary>
    public static double? Parse(string cell, char decimalMark)
    {
        if (cell.Length is 0 or > 64)
        {
            return null;
        }

        if (cell[0] == Sheet.NumberMark)
        {
            return Finite(cell.AsSpan(1));
        }

        if (cell.AsSpan().ContainsAnyExcept(NumberCharacters))
        {
            return null;
        }

        // A number has one kind of thousands mark. It stands before the decimal mark, after a digit that is no lone
        // zero, and before exactly three digits.
        Span<char> plain = stackalloc char[cell.Length];
        var (length, inFraction, thousandsMark) = (0, false, (char?)null);
        for (var index = 0; index < cell.Length; index++)
        {
            var character = cell[index];
            if (
                character == decimalMark
                || character is (>= '0' and <= '9') or '+' or '-' or '\u2212' or '\u2013' or 'e' or 'E'
            )
            {
                inFraction |= character == decimalMark;
                plain[length++] =
                    character == decimalMark ? '.'
                    : character is '\u2212' or '\u2013' ? '-'
                    : character;
            }
            else if (
                inFraction
                || (thousandsMark ??= character) != character
                || DigitsBefore(cell, index) is 0 or > 3
                || plain[..length].TrimStart("+-")[0] == '0'
                || DigitsAfter(cell, index) != 3
            )
            {
                return null;
            }
        }

        return Finite(plain[..length]);
    }

    /// <summary>
    /// The decimal mark that the cells prove; else, as doubtful, a cell such as 1,234 that could have either.
    /// </summary>
    public static (char? Mark, string? Doubtful) Evidence(IEnumerable<string> cells)
    {
        var (points, commas, doubtful) = (0, 0, (string?)null);
        foreach (
            var cell in cells
                .Where(cell => cell.AsSpan().ContainsAny('.', ',') && cell[0] != Sheet.NumberMark)
                .TakeWhile(_ => points + commas < 50)
        )
        {
            var (point, comma) = (Parse(cell, '.') is not null, Parse(cell, ',') is not null);
            points += point && !comma ? 1 : 0;
            commas += comma && !point ? 1 : 0;
            doubtful ??= point && comma ? cell : null;
        }

        return (
            points + commas == 0 ? null
            : points >= commas ? '.'
            : ',',
            doubtful
        );
    }

    private static double? Finite(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && Math.Abs(number) <= Largest
            ? number
            : null;

    private static int DigitsBefore(string cell, int index) =>
        index - 1 - cell.AsSpan(0, index).LastIndexOfAnyExceptInRange('0', '9');

    private static int DigitsAfter(string cell, int index) =>
        cell.AsSpan(index + 1).IndexOfAnyExceptInRange('0', '9') is >= 0 and var digits
            ? digits
            : cell.Length - index - 1;
}
