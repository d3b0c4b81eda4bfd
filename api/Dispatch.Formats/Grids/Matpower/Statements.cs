using System.Text;

namespace Dispatch.Formats.Grids.Matpower;

/// <summary>Cuts MATLAB text into statements, without comments, and with continued lines joined.</summary>
internal static class Statements
{
    // A statement ends at a semicolon, a comma or a line's end, outside brackets and quotes.
    public static IEnumerable<(int Line, string Text)> Of(string text)
    {
        var statement = new StringBuilder();
        var (depth, start, blockComments) = (0, 0, 0);
        foreach (var (index, line) in text.Replace("\r\n", "\n", StringComparison.Ordinal).Split('\n', '\r').Index())
        {
            var mark = line.Trim();
            if (mark is "%{" or "#{" || blockComments > 0)
            {
                blockComments += mark switch
                {
                    "%{" or "#{" => 1,
                    "%}" or "#}" => -1,
                    _ => 0,
                };
                continue;
            }

            foreach (var (character, quoted) in CodeOf(line))
            {
                depth +=
                    quoted ? 0
                    : character is '[' or '{' or '(' ? 1
                    : character is ']' or '}' or ')' ? -1
                    : 0;
                if (depth > 0 || quoted || character is not ('\n' or ';' or ','))
                {
                    start = statement.Length == 0 ? index + 1 : start;
                    statement.Append(character);
                    continue;
                }

                if (statement.ToString().Trim() is { Length: > 0 } whole)
                {
                    yield return (start, whole);
                }

                statement.Clear();
            }
        }

        if (statement.ToString().Trim().Length > 0)
        {
            throw FileFaults.Unreadable(
                $"line {start}",
                "the statement that starts here does not end; a bracket may be open, or the file cut short"
            );
        }
    }

    // The characters before a line's comment, and then its end, or a space if it is continued.
    private static IEnumerable<(char Character, bool Quoted)> CodeOf(string line)
    {
        var (quote, closed) = ('\0', -2);
        for (var position = 0; position < line.Length; position++)
        {
            var character = line[position];
            if (quote != '\0')
            {
                (quote, closed) = character == quote ? ('\0', position) : (quote, closed);
                yield return (character, true);
                continue;
            }

            if (character is '%' or '#')
            {
                break;
            }

            if (line.AsSpan(position).StartsWith("..."))
            {
                yield return (' ', false);
                yield break;
            }

            // Straight after a value, an apostrophe transposes it. Straight after a text, it is one within that text.
            var transposes = position > 0 && position != closed + 1 && EndsValue(line[position - 1]);
            quote = character == '"' || (character == '\'' && !transposes) ? character : '\0';
            yield return (quote == '\0' && char.IsWhiteSpace(character) ? ' ' : character, quote != '\0');
        }

        yield return ('\n', false);
    }

    private static bool EndsValue(char character) =>
        char.IsLetterOrDigit(character) || character is '_' or '.' or ')' or ']' or '}' or '\'';
}
