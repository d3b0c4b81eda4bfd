using System.Buffers;
using System.Numerics.Tensors;

namespace Dispatch.Forecasting.Bayesian;

/// <summary>Arithmetic on the curves of days, slot by slot. No argument is changed.</summary>
internal static class DayCurves
{
    public static double[] Minus(double[] first, double[] second)
    {
        var difference = new double[first.Length];
        TensorPrimitives.Subtract<double>(first, second, difference);
        return difference;
    }

    public static double[] Mean(double[]?[] days, int[] chosen)
    {
        var mean = new double[days[chosen[0]]!.Length];
        foreach (var day in chosen)
        {
            TensorPrimitives.MultiplyAdd<double>(days[day], 1.0 / chosen.Length, mean, mean);
        }

        return mean;
    }

    /// <summary>How far the day's mean lies above its base load.</summary>
    public static double Swing(double[] values) => values.Average() - TensorPrimitives.Min<double>(Smooth(values));

    /// <summary>A mean over the hour on either side, with triangular weights.</summary>
    public static double[] Smooth(double[] values)
    {
        var (smooth, reach) = (new double[values.Length], values.Length / 24);
        double[] padded = [.. Enumerable.Repeat(values[0], reach), .. values, .. Enumerable.Repeat(values[^1], reach)];
        for (var shift = -reach; shift <= reach; shift++)
        {
            TensorPrimitives.MultiplyAdd<double>(
                padded.AsSpan(reach + shift, values.Length),
                (reach + 1.0 - Math.Abs(shift)) / ((reach + 1) * (reach + 1)),
                smooth,
                smooth
            );
        }

        return smooth;
    }

    /// <summary>Found by an insertion sort of all slots at once, which vectorises.</summary>
    public static double[] Median(double[]?[] days, int[] chosen)
    {
        var slots = days[chosen[0]]!.Length;
        var room = ArrayPool<double>.Shared.Rent((chosen.Length + 1) * slots);
        Span<double> Sorted(int place) => room.AsSpan(place * slots, slots);
        for (var next = 0; next < chosen.Length; next++)
        {
            // The day sinks from the top, and leaves the larger of each pair behind.
            var sinking = Sorted(chosen.Length);
            days[chosen[next]].CopyTo(sinking);
            for (var place = next; place > 0; place--)
            {
                TensorPrimitives.Max<double>(Sorted(place - 1), sinking, Sorted(place));
                TensorPrimitives.Min<double>(Sorted(place - 1), sinking, sinking);
            }

            sinking.CopyTo(Sorted(0));
        }

        var median = new double[slots];
        TensorPrimitives.AddMultiply<double>(Sorted(chosen.Length / 2), Sorted((chosen.Length - 1) / 2), 0.5, median);
        ArrayPool<double>.Shared.Return(room);
        return median;
    }
}
