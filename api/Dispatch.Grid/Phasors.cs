using System.Numerics;
using System.Runtime.CompilerServices;

namespace Dispatch.Grid;

/// <summary>Magnitudes of per-unit phasors, for the loops that run at every scenario and step.</summary>
public static class Phasors
{
    /// <summary>
    /// Much cheaper than <see cref="Complex.Magnitude"/>, whose guard against overflow per-unit values never need.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredMagnitude(this Complex value) =>
        (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Length(this Complex value) => Math.Sqrt(value.SquaredMagnitude());

    /// <summary>sum += factor value, without the checks that the operators make for infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(this ref Complex sum, Complex value, double factor) =>
        sum = new(sum.Real + (factor * value.Real), sum.Imaginary + (factor * value.Imaginary));

    /// <summary>The change of |value| for a small change of the value: Re(conj(value) change) / |value|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MagnitudeChange(this Complex value, Complex change) =>
        value == Complex.Zero
            ? 0
            : ((value.Real * change.Real) + (value.Imaginary * change.Imaginary)) / value.Length();
}
