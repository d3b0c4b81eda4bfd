using System.Globalization;
using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats;

/// <summary>Makes the errors of reading a file, and keeps a user's text in them short.</summary>
internal static class FileFaults
{
    public static DispatchException Unreadable(string place, string cause) =>
        new Fault(place, cause).ToException(ProblemCodes.UnreadableFile);

    /// <summary>
    /// A file that is no table, or lacks what was asked for, which does no harm beside others in a ZIP.
    /// </summary>
    public static DispatchException NoTable(string place, string cause)
    {
        var exception = Unreadable(place, cause);
        exception.Data[nameof(NoTable)] = true;
        return exception;
    }

    public static bool IsNoTable(DispatchException exception) => exception.Data.Contains(nameof(NoTable));

    /// <summary>The same error, with the name of the packed file that has it.</summary>
    public static DispatchException Within(string file, DispatchException exception) =>
        exception.Problem.Errors is { } errors
            ? new(
                exception.Code,
                errors.SelectMany(error => error.Value.Select(cause => (error.Key, $"{cause} (in {Quote(file)})")))
            )
            : exception;

    /// <param name="parameter">The query parameter that settles it.</param>
    public static DispatchException Ambiguous(string parameter, string cause) =>
        new Fault(parameter, cause).ToException(ProblemCodes.AmbiguousFile);

    public static DispatchException Exceeded(string place, string what, int limit, string unit = "") =>
        new(ProblemCodes.LimitExceeded, [(place, $"{what} than the limit of {limit}{unit}")]);

    /// <summary>A user's text in a message, cut to a readable length.</summary>
    public static string Quote(string text) => QuoteUpTo(text, 60);

    public static string QuoteUpTo(string text, int longest) =>
        text.Length > longest
            ? $"\"{text[..(char.IsHighSurrogate(text[longest - 1]) ? longest - 1 : longest)]}...\""
            : $"\"{text}\"";

    /// <summary>A number in a message, the same in every culture.</summary>
    public static string Figure(double number) => number.ToString("G10", CultureInfo.InvariantCulture);

    public static string List(IEnumerable<string> items) => ShortList.Of([.. items], named: 12);
}
