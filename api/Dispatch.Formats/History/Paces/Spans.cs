namespace Dispatch.Formats.History.Paces;

/// <summary>
/// The stretch of time that each reading stands for, and the grid that they are stored on, in seconds.
/// </summary>
/// <param name="Stamps">In order.</param>
/// <param name="Lengths">Null while each is one step. A reading with 0 stands for nothing.</param>
/// <param name="Phase">Any point of the grid.</param>
internal sealed record Spans(long[] Stamps, int[]? Lengths, int Step, long Phase)
{
    /// <summary>Whether each value holds until the next, so that a stamp is no start or end of an interval.</summary>
    public bool AreHeld { get; init; }

    /// <summary>Whether they are held because nothing changed, and not merely polled by a loose clock.</summary>
    public bool AreOnChange { get; init; }

    /// <summary>Of the readings' own steps.</summary>
    public int LongestStep { get; init; } = Step;

    public string[] Warnings { get; init; } = [];

    public int LengthOf(int place) => Lengths?[place] ?? Step;
}
