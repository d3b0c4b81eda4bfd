using System.Globalization;
using System.Text.Json;
using Dispatch.Contracts;

namespace Dispatch.Formats.Grids.Pandapower;

/// <summary>A row of a pandas table. Its cells are read by column name; null stands for NaN too.</summary>
internal sealed record FrameRow(string Table, string Index, Dictionary<string, int> Columns, JsonElement[] Cells)
{
    // Beyond this, a number stands for infinity.
    private const double Largest = 1e15;

    public string? Name =>
        Raw("name")?.ToString() is { Length: > 0 } name
            ? string.Concat(name.Take(200).Select(character => char.IsControl(character) ? ' ' : character))
            : null;

    public string Id => $"{Table}-{Index}";

    /// <summary>How messages name the row.</summary>
    public string Place => $"{Plain(Table)}[{Plain(Index)}]{(Name is null ? "" : $" {FileFaults.Quote(Name)}")}";

    public bool InService => Flag("in_service") ?? true;

    public bool Has(string column) => Columns.ContainsKey(column);

    public JsonElement? Raw(string column) =>
        Columns.TryGetValue(column, out var place) && Cells[place].ValueKind != JsonValueKind.Null
            ? Cells[place]
            : null;

    /// <summary>Whether the cell holds anything but nothing, false or zero.</summary>
    public bool IsSet(string column) => Cell(column) is { } cell && PythonValues.IsSet(cell);

    public string? Text(string column) => Cell(column)?.ToString();

    /// <summary>Whether the cell holds something that is no number.</summary>
    public bool HasText(string column) => Cell(column) is { } cell && PythonValues.Number(cell) is null;

    public double? Optional(string column) =>
        Cell(column) is not { } cell ? null
        : PythonValues.Number(cell) is not { } number
            ? throw Fault(column, $"{FileFaults.Quote(cell.ToString())} is no number")
        : Math.Abs(number) < Largest ? number
        : null;

    public double Number(string column) => Optional(column) ?? throw Fault(column, "is missing");

    public bool? Flag(string column) =>
        Cell(column) switch
        {
            null => null,
            { } cell when bool.TryParse(cell.ToString(), out var flag) => flag,
            _ => Optional(column) is not (0 or null),
        };

    /// <summary>The index of a row in another table.</summary>
    public string Reference(string column) => Number(column).ToString(CultureInfo.InvariantCulture);

    public DispatchException Fault(string column, string cause) => FileFaults.Unreadable($"{Place}.{column}", cause);

    private static string Plain(string label) =>
        label.Length <= 40 && label.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-')
            ? label
            : FileFaults.Quote(label);

    private JsonElement? Cell(string column) =>
        Raw(column) is { } raw && PythonValues.Unwrap(raw) is var cell && !PythonValues.IsMissing(cell) ? cell : null;
}
