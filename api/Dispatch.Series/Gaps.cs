namespace Dispatch.Series;

/// <summary>Fills the gaps of a series, which are NaN.</summary>
public static class Gaps
{
    /// <summary>The longest gap that is filled. A day with a longer one is not used.</summary>
    public const int ShortMinutes = 60;

    /// <summary>A copy with its short gaps bridged.</summary>
    public static TimeSeries Bridged(TimeSeries series)
    {
        double[] values = [.. series.Values];
        Bridge(values, ShortMinutes / series.StepMinutes);
        return series with { Values = values };
    }

    /// <summary>Draws a line across each gap of at most so many intervals.</summary>
    public static void Bridge(double[] values, int longest)
    {
        var before = -1;
        for (var index = 0; index < values.Length; index++)
        {
            if (double.IsNaN(values[index]))
            {
                continue;
            }

            for (var gap = before + 1; before >= 0 && gap < index && index - before - 1 <= longest; gap++)
            {
                values[gap] = double.Lerp(values[before], values[index], (double)(gap - before) / (index - before));
            }

            before = index;
        }
    }

    /// <summary>
    /// Holds each value over the first intervals of the gap after it, which needs nothing from the future.
    /// </summary>
    public static void Hold(double[] values, int longest)
    {
        for (var (index, held) = (1, 0); index < values.Length; index++)
        {
            held = double.IsNaN(values[index]) ? held + 1 : 0;
            values[index] = held > 0 && held <= longest ? values[index - 1] : values[index];
        }
    }
}
