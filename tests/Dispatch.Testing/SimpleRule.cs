namespace Dispatch.Testing;

/// <summary>What is left of a forecast's errors, in kWh.</summary>
public sealed record Settled(double ImbalanceKwh, double RevisedKwh)
{
    /// <summary>A revised kWh counts a tenth.</summary>
    public double ScoreKwh => ImbalanceKwh + (0.1 * RevisedKwh);
}

/// <summary>
/// The peer of revisions, on one lossless bus with ideal control. The battery cancels the present error. Each hour the
/// rule looks two hours ahead with the last error, which fades over two hours. If the charge would then be over 15 % of
/// its usable range from the middle, it shifts the second hour's plan by the excess.
/// </summary>
public static class SimpleRule
{
    /// <param name="errorKw">The load less the mean of its scenarios, by step and from a full hour on.</param>
    public static Settled Run(IReadOnlyList<double> errorKw, int stepMinutes, double ratedKw, double usableKwh)
    {
        var (hours, perHour) = (stepMinutes / 60.0, 60 / stepMinutes);
        var shiftKw = new double[errorKw.Count + (2 * perHour)];
        var (aboveMiddleKwh, imbalanceKwh) = (0.0, 0.0);
        for (var step = 0; step < errorKw.Count; step++)
        {
            if (step > 0 && step % perHour == 0)
            {
                double Gain(int ahead) =>
                    hours * (shiftKw[step + ahead] - (errorKw[step - 1] * Math.Exp(-(ahead + 1) * hours / 2)));
                var expectedKwh = aboveMiddleKwh + Enumerable.Range(0, 2 * perHour).Sum(Gain);
                var missingKwh = Math.Clamp(expectedKwh, -0.15 * usableKwh, 0.15 * usableKwh) - expectedKwh;
                shiftKw.AsSpan(step + perHour, perHour).Fill(missingKwh);
            }

            var wantedKw = shiftKw[step] - errorKw[step];
            var after = Math.Clamp(
                aboveMiddleKwh + (hours * Math.Clamp(wantedKw, -ratedKw, ratedKw)),
                -usableKwh / 2,
                usableKwh / 2
            );
            imbalanceKwh += Math.Abs((hours * wantedKw) - (after - aboveMiddleKwh));
            aboveMiddleKwh = after;
        }

        return new(imbalanceKwh, hours * shiftKw.Take(errorKw.Count).Sum(Math.Abs));
    }
}
