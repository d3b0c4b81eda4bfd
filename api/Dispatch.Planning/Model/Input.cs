using System.Numerics;
using Dispatch.Grid;

namespace Dispatch.Planning.Model;

/// <summary>
/// One number that drives a network's power flow at each point, in per unit: the connection's voltage, or a power that
/// a device injects. A device keeps its inputs, and uses them as keys into schedules and programs.
/// </summary>
/// <param name="slot">Its place among the network's inputs, for this folder's tables alone.</param>
/// <param name="node">Where it injects.</param>
/// <param name="injection">The complex power that one unit of it injects.</param>
/// <param name="isControl">Whether it is the operator's to set. A control is zero while its device is idle.</param>
internal sealed class Input(int slot, int node, Complex injection, bool isControl)
{
    public int Slot => slot;

    public int Node => node;

    public Complex Injection => injection;

    public bool IsControl => isControl;
}

/// <summary>The value of one input, in per unit.</summary>
internal readonly record struct Setting(Input Input, double Value)
{
    public static Setting OfKw(Input input, double kw) => new(input, kw / GridModel.BaseKva);
}

/// <summary>A value for each input of one network.</summary>
internal readonly struct ByInput<T>(T[] bySlot)
{
    public T this[Input input] => bySlot[input.Slot];

    /// <summary>In the order of the inputs.</summary>
    public ReadOnlySpan<T> All => bySlot;
}
