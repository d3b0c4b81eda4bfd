using System.Globalization;
using System.Text.RegularExpressions;

namespace Dispatch.Formats.Grids.Matpower;

/// <summary>
/// Reads a row of numbers, each of which may be a constant expression such as 135/sqrt(3). Nothing else is evaluated.
/// </summary>
internal sealed partial class Arithmetic(string text, string place)
{
    // Of brackets, so that no file can exhaust the stack.
    private const int MaxDepth = 20;
    private int position,
        depth;

    private char Next => position < text.Length ? text[position] : '\0';

    public double[] Row()
    {
        List<double> cells = [];
        for (Skip(" \t,"); position < text.Length; Skip(" \t,"))
        {
            cells.Add(Sum());
        }

        return [.. cells];
    }

    private void Skip(string characters)
    {
        while (characters.Contains(Next))
        {
            position++;
        }
    }

    // As in MATLAB, "1 -2" is two cells and "1 - 2" is one.
    private char Operator(string choices)
    {
        var start = position;
        Skip(" \t");
        var startsCell =
            depth == 0
            && Next is '+' or '-'
            && position > start
            && position + 1 < text.Length
            && !char.IsWhiteSpace(text[position + 1]);
        var found = choices.Contains(Next) && !startsCell ? Next : '\0';
        position = found == '\0' ? start : position + 1;
        return found;
    }

    private double Sum()
    {
        var value = Product();
        while (Operator("+-") is not '\0' and var sign)
        {
            value += sign == '+' ? Product() : -Product();
        }

        return value;
    }

    private double Product()
    {
        var value = Power();
        while (Operator("*/") is not '\0' and var operation)
        {
            value = operation == '*' ? value * Power() : value / Power();
        }

        return value;
    }

    // As in MATLAB, a power binds more tightly than a sign: -2^2 is -4.
    private double Power()
    {
        var (sign, value) = (Sign(), Atom());
        while (Operator("^") != '\0')
        {
            value = Math.Pow(value, Sign() * Atom());
        }

        return sign * value;
    }

    private int Sign()
    {
        var start = position;
        Skip(" \t+-");
        return text.AsSpan(start..position).Count('-') % 2 == 0 ? 1 : -1;
    }

    private double Atom()
    {
        var token = Token().Match(text, position).Value;
        if (token.Length == 0 || depth > MaxDepth)
        {
            throw FileFaults.Unreadable(place, $"{FileFaults.Quote(text[position..].Trim())} is no number");
        }

        position += token.Length;
        if (token[^1] != '(')
        {
            return token switch
            {
                "pi" => Math.PI,
                "Inf" or "inf" => double.PositiveInfinity,
                "NaN" or "nan" => double.NaN,
                _ => double.Parse(token, CultureInfo.InvariantCulture),
            };
        }

        depth++;
        var inner = Sum();
        if (Operator(")") != ')')
        {
            throw FileFaults.Unreadable(place, "a bracket is not closed");
        }

        depth--;
        return token == "(" ? inner : Math.Sqrt(inner);
    }

    [GeneratedRegex(
        @"\G(?:(?:sqrt)?\(|(?:pi|[Ii]nf|NaN|nan|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)(?![\w.]))"
    )]
    private static partial Regex Token();
}
