namespace Dispatch.Formats.History;

/// <summary>
/// What the files and columns of one upload have shown. Where that settles a doubt in another of them, the upload is
/// read a second time.
/// </summary>
internal sealed class Evidence
{
    public HashSet<string> DateOrders { get; } = [];

    public HashSet<char> DecimalMarks { get; } = [];

    /// <summary>
    /// The least that a total's readings must show to stand out from the changes of those found so far.
    /// </summary>
    public double? RegisterLevel { get; set; }

    /// <summary>The highest level of a column of energy that never falls, and was taken for no total.</summary>
    public double DoubtedLevel { get; set; }

    public bool ShowsIdleTotals => DoubtedLevel > RegisterLevel;

    public bool IsSecondReading { get; set; }

    public string? SettledOrder => IsSecondReading && DateOrders.Count == 1 ? DateOrders.Single() : null;

    public char? SettledMark => IsSecondReading && DecimalMarks.Count == 1 ? DecimalMarks.Single() : null;
}
