namespace Dispatch.Formats.History;

/// <summary>
/// What the files and columns of one upload have shown. Where that settles a doubt in another of them, the upload is
/// read a second time.
/// </summary>
internal sealed class Evidence
{
    public HashSet<string> DateOrders { get; } = [];

    public HashSet<char> DecimalMarks { get; } = [];

    public bool HasTotals { get; set; }

    /// <summary>Whether a column of energy that never falls was taken for no total.</summary>
    public bool HasDoubtedTotals { get; set; }

    public bool IsSecondReading { get; set; }

    public string? SettledOrder => IsSecondReading && DateOrders.Count == 1 ? DateOrders.Single() : null;

    public char? SettledMark => IsSecondReading && DecimalMarks.Count == 1 ? DecimalMarks.Single() : null;
}
