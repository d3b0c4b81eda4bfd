using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Grid.Lanes;

/// <summary>One complex number for each of several operating points, which the processor works on at once.</summary>
public readonly record struct ComplexLanes(Vector<double> Real, Vector<double> Imaginary)
{
    public static int Count => Vector<double>.Count;

    public Complex this[int lane] => new(Real[lane], Imaginary[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes left, ComplexLanes right) =>
        new(left.Real + right.Real, left.Imaginary + right.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes left, ComplexLanes right) =>
        new(left.Real - right.Real, left.Imaginary - right.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes left, ComplexLanes right) =>
        new(
            (left.Real * right.Real) - (left.Imaginary * right.Imaginary),
            (left.Real * right.Imaginary) + (left.Imaginary * right.Real)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes left, Vector<double> right) =>
        new(left.Real * right, left.Imaginary * right);

    /// <summary>The same number in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes All(Complex value) => new(new(value.Real), new(value.Imaginary));

    /// <summary>Puts a vector of numbers into one lane.</summary>
    public static void Write(ReadOnlySpan<Complex> values, Span<ComplexLanes> lanes, int lane)
    {
        var numbers = MemoryMarshal.Cast<ComplexLanes, double>(lanes);
        foreach (var value in values)
        {
            (numbers[lane], numbers[lane + Count]) = (value.Real, value.Imaginary);
            lane += 2 * Count;
        }
    }

    /// <summary>Takes a vector of numbers out of one lane.</summary>
    public static void Read(ReadOnlySpan<ComplexLanes> lanes, int lane, Span<Complex> values)
    {
        var numbers = MemoryMarshal.Cast<ComplexLanes, double>(lanes);
        foreach (ref var value in values)
        {
            value = new(numbers[lane], numbers[lane + Count]);
            lane += 2 * Count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Conjugate() => new(Real, -Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> SquaredMagnitude() => (Real * Real) + (Imaginary * Imaginary);

    /// <summary>1 / conj(z) = z / |z|².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes InverseOfConjugate() => this * (Vector<double>.One / SquaredMagnitude());
}
