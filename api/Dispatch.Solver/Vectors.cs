using System.Numerics.Tensors;

namespace Dispatch.Solver;

/// <summary>Vector arithmetic that accepts empty vectors.</summary>
public static class Vectors
{
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        x.IsEmpty ? 0 : TensorPrimitives.Dot(x, y);

    public static double MaxAbs(ReadOnlySpan<double> x) => x.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(x));

    /// <summary>One after another.</summary>
    public static double[] Concatenate(IEnumerable<double[]> vectors)
    {
        double[][] parts = [.. vectors];
        var (whole, start) = (new double[parts.Sum(part => part.Length)], 0);
        foreach (var part in parts)
        {
            part.CopyTo(whole, start);
            start += part.Length;
        }

        return whole;
    }

    /// <summary>y += factor x.</summary>
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> x) =>
        TensorPrimitives.MultiplyAdd(x, factor, y, y);
}
