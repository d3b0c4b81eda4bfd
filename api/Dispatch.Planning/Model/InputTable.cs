using System.Runtime.CompilerServices;

namespace Dispatch.Planning.Model;

/// <summary>A value for each input of one network at each point.</summary>
internal class InputTable<T>(NetworkInputs inputs, Horizon horizon)
{
    private readonly int width = inputs.All.Length;

    /// <summary>
    /// Point by point, with each point's inputs side by side, since a power flow reads them together.
    /// </summary>
    protected T[] Values { get; } = new T[horizon.Points * inputs.All.Length];

    protected NetworkInputs Inputs => inputs;

    protected Horizon Horizon => horizon;

    public ref T this[Input input, Point point]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Values[(horizon.SlotOf(point) * width) + input.Slot];
    }

    /// <summary>All inputs at one point, in their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> At(Point point) => Values.AsSpan(horizon.SlotOf(point) * width, width);

    /// <summary>One input at every point.</summary>
    public ByPoint<T> Of(Input input) => horizon.ByPoint(point => this[input, point]);
}
