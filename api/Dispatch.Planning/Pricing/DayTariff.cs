using Dispatch.Contracts;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Pricing;

/// <summary>
/// A dispatch's tariff on the day itself, when the plan is a promise. Prices then only weigh one error against another:
/// energy has none, no error is free, and wear never outweighs an error.
/// </summary>
internal static class DayTariff
{
    // Of the mean surcharge.
    private const double LeastSurchargeShare = 0.1;

    // Of the least surcharge.
    private const double MostWearShare = 0.25;

    // Of the scale of all prices: surcharges far below it would make the other prices vast beside them.
    private const double LeastScaleShare = 0.02;

    // A later error may never come. At equal weights, a shortage would be spread over the whole day.
    private const double LaterShare = 0.95;

    /// <param name="step">The present one, with which the new tariff starts.</param>
    /// <param name="peakKw">What is paid for, or the plan will reach. To shave below it would leave the plan.</param>
    public static Tariff From(this Tariff tariff, int step, double peakKw)
    {
        var day = tariff.Surcharges;
        var scale = Math.Max(
            (day.ShortPerMwh.Average() + day.LongPerMwh.Average()) / 2,
            LeastScaleShare * day.ScalePerMwh
        );
        double[] Ahead(double[] prices) =>
            [
                .. prices[step..]
                    .Select(
                        (price, ahead) => Math.Max(price, LeastSurchargeShare * scale) * (ahead == 0 ? 1 : LaterShare)
                    ),
            ];
        Surcharges rest = day with
        {
            ShortPerMwh = Ahead(day.ShortPerMwh),
            LongPerMwh = Ahead(day.LongPerMwh),
            ScalePerMwh = scale,
        };

        // A participant knows only the size of the energy price.
        var lostEnergy = tariff.LostEnergy ?? tariff.Energy ?? [.. day.ShortPerMwh.Select(_ => day.ScalePerMwh)];
        return new(rest)
        {
            LostEnergy = lostEnergy[step..],
            Peak = tariff.Peak,
            PeakSoFarKw = peakKw,
            MostWear = Math.Min(
                tariff.MostWear,
                MostWearShare * Math.Min(rest.ShortPerMwh.Min(), rest.LongPerMwh.Min())
            ),
        };
    }

    /// <summary>Whether a step has the surcharges of the one before it.</summary>
    public static bool Continues(this Tariff tariff, int step) =>
        tariff.Surcharges is { ShortPerMwh: var above, LongPerMwh: var below }
        && (above[step], below[step]) == (above[step - 1], below[step - 1]);

    /// <summary>A tariff of the day, by block.</summary>
    public static Tariff In(this Tariff tariff, Blocks blocks) =>
        tariff with
        {
            Surcharges = tariff.Surcharges with
            {
                ShortPerMwh = blocks.Means(tariff.Surcharges.ShortPerMwh),
                LongPerMwh = blocks.Means(tariff.Surcharges.LongPerMwh),
            },
            LostEnergy = blocks.Means(tariff.LostEnergy),
        };

    /// <summary>A tariff of the day, where the errors from some step on can still be revised away.</summary>
    /// <param name="share">What that costs, as a share of their surcharges.</param>
    public static Tariff RevisableFrom(this Tariff tariff, int step, double share)
    {
        double[] Lowered(double[] prices) => [.. prices.Select((price, at) => at < step ? price : share * price)];
        var (above, below) = (Lowered(tariff.Surcharges.ShortPerMwh), Lowered(tariff.Surcharges.LongPerMwh));
        return tariff with { Surcharges = tariff.Surcharges with { ShortPerMwh = above, LongPerMwh = below } };
    }
}
