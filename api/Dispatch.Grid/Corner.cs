namespace Dispatch.Grid;

/// <summary>
/// One way for all regulators to rest in their dead bands. Those of one mesh push current through each other, so each
/// has a place in it, and every place takes either edge. Others hardly feel each other, and all have the first place.
/// </summary>
/// <param name="Index">0 for the set voltages. Else one more than the places' edges as bits, with 1 for high.</param>
public readonly record struct Corner(int Index)
{
    /// <summary>Each place doubles the power flows, so further regulators of a mesh share these.</summary>
    public const int MostPlaces = 3;

    public static Corner SetVoltages => default;

    /// <summary>Every combination of edges; the set voltages if there is no place.</summary>
    public static Corner[] Of(int places) =>
        places == 0
            ? [SetVoltages]
            : [.. Enumerable.Range(1, 1 << Math.Min(places, MostPlaces)).Select(index => new Corner(index))];

    public Side EdgeOf(int place) =>
        Index == 0 ? Side.Middle
        : (((Index - 1) >> (place % MostPlaces)) & 1) == 1 ? Side.High
        : Side.Low;
}
