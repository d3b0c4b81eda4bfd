using Dispatch.Planning.Model;

namespace Dispatch.Planning.Tracking;

/// <summary>A series' value at a step that has begun.</summary>
/// <param name="Step">Negative before the day.</param>
/// <param name="ForecastStep">The step whose forecast it is held against.</param>
internal readonly record struct Reading(int Step, int ForecastStep, double Value);

/// <summary>
/// How long a series' forecast errors last. An error has three parts, which are learned as shares of its variance:
///   error[t] = size[t] (level + fading[t] + noise[t]).
/// The level lasts all day, the fading part decays by exp(-hours / fadeHours), and the noise is gone in the next step.
/// </summary>
internal sealed class Persistence
{
    private const double UsualFadeHours = 2;
    private const double LongestLagHours = 8;
    private const int FewestLags = 3;
    private const int FittingRounds = 200;

    // Scenarios are seen around their own mean, which hides any error that all of them share.
    private const double SharedLevel = 0.2;

    // A few scenarios give a rough size for each step, so it is averaged over the hour on either side, and then mixed
    // with the whole day's.
    private const double WholeDayShare = 0.4;

    // Without any noise, two readings of a pure level could not differ.
    private const double LeastNoise = 1e-3;

    private static readonly double[] TriedFadeHours = [0.25, 0.5, 1, 2, 4, 8];

    private readonly double level;
    private readonly double fading;
    private readonly double decayPerStep;
    private readonly double[]? size;

    private Persistence(double level, double fading, double decayPerStep, double[]? size) =>
        (this.level, this.fading, this.decayPerStep, this.size) = (level, fading, decayPerStep, size);

    /// <summary>Where nothing is learned: the whole error fades over two hours.</summary>
    public static Persistence Usual(Horizon day) => new(0, 1, day.StepHours / UsualFadeHours, null);

    /// <summary>From how the scenarios depart from their mean, if they do.</summary>
    /// <param name="scenarios">By scenario and step.</param>
    public static Persistence Learn(double[][] scenarios, Horizon day)
    {
        var mean = day.Mean(point => scenarios[point.Scenario][point.Step]);
        double Departure(Point point) => scenarios[point.Scenario][point.Step] - mean[point.Step];
        var variance = day.Mean(point => Departure(point) * Departure(point));
        var lags = Math.Min(day.Steps - 1, Math.Max(FewestLags, (int)(LongestLagHours / day.StepHours)));
        var (overall, hour) = (variance.Average(), (int)(1 / day.StepHours));
        if (lags < FewestLags || Math.Sqrt(overall) <= 1e-9 * mean.Max(Math.Abs))
        {
            return Usual(day);
        }

        double Nearby(int step) => variance[Math.Max(0, step - hour)..Math.Min(day.Steps, step + hour + 1)].Average();
        double[] size = [.. variance.Select((_, step) => Math.Sqrt(double.Lerp(Nearby(step), overall, WholeDayShare)))];
        var scaled = day.ByPoint(point =>
            Math.Sqrt(day.Probabilities[point.Scenario]) * Departure(point) / size[point.Step]
        );
        double[] correlations = [.. Enumerable.Range(1, lags).Select(lag => CorrelationIn(scaled, day, lag))];
        var best = TriedFadeHours.Select(hours => Fit(correlations, day.StepHours / hours)).MinBy(fit => fit.Misfit);
        var kept = (1 - SharedLevel) * (1 - LeastNoise);
        return new(SharedLevel + (kept * best.Level), kept * best.Fading, best.DecayPerStep, size);
    }

    /// <summary>
    /// The error to expect at each step from one on, by a Kalman filter of the level and the fading part.
    /// </summary>
    /// <param name="readings">The oldest first, and none after that step.</param>
    /// <param name="forecast">By step of the day.</param>
    public double[] Ahead(IReadOnlyList<Reading> readings, double[] forecast, int from)
    {
        var (lasting, passing, last) = (0.0, 0.0, readings[0].Step);
        var (lastingVariance, covariance, passingVariance) = (level, 0.0, fading);
        foreach (var (step, forecastStep, value) in readings)
        {
            var decay = DecayOver(step - last);
            (passing, covariance, last) = (decay * passing, decay * covariance, step);
            passingVariance = double.Lerp(fading, passingVariance, decay * decay);

            var surprise = ((value - forecast[forecastStep]) / SizeAt(forecastStep)) - lasting - passing;
            var (withLasting, withPassing) = (lastingVariance + covariance, covariance + passingVariance);
            var total = withLasting + withPassing + (1 - level - fading);
            (lasting, passing) = (
                lasting + (withLasting / total * surprise),
                passing + (withPassing / total * surprise)
            );
            lastingVariance -= withLasting * withLasting / total;
            covariance -= withLasting * withPassing / total;
            passingVariance -= withPassing * withPassing / total;
        }

        var errors = new double[forecast.Length - from];
        for (var step = from; step < forecast.Length; step++)
        {
            errors[step - from] = SizeAt(step) * (lasting + (passing * DecayOver(step - last)));
        }

        return errors;
    }

    /// <summary>The share of one step's error that is to be expected at each step from there on.</summary>
    public double[] Fade(int from, int steps) =>
        [
            .. Enumerable
                .Range(0, steps - from)
                .Select(ahead => Correlation(ahead) * SizeAt(from + ahead) / SizeAt(from)),
        ];

    /// <summary>
    /// The standard deviation of the errors' sum over some steps, once that of the step before them is known. It is
    /// null where nothing was learned.
    /// </summary>
    /// <param name="from">Negative before the day.</param>
    public double? SpreadOfSum(int from, int to)
    {
        if (size is null)
        {
            return null;
        }

        double[] correlations = [.. Enumerable.Range(0, to - from + 1).Select(Correlation)];
        var (variance, explained) = (0.0, 0.0);
        for (var one = from; one < to; one++)
        {
            explained += SizeAt(one) * correlations[one - from + 1];
            for (var other = from; other < to; other++)
            {
                variance += SizeAt(one) * SizeAt(other) * correlations[Math.Abs(one - other)];
            }
        }

        return Math.Sqrt(Math.Max(0, variance - (explained * explained)));
    }

    private static double CorrelationIn(ByPoint<double> values, Horizon day, int lag)
    {
        var (product, early, late) = (0.0, 0.0, 0.0);
        foreach (var point in day.AllPoints())
        {
            if (point.Step >= lag)
            {
                var (before, after) = (values[point with { Step = point.Step - lag }], values[point]);
                (product, early, late) = (
                    product + (before * after),
                    early + (before * before),
                    late + (after * after)
                );
            }
        }

        return early * late > 0 ? product / Math.Sqrt(early * late) : 0;
    }

    // Least squares of level + fading exp(-lag decayPerStep), by one share at a time. The near lags count most.
    private static (double Level, double Fading, double DecayPerStep, double Misfit) Fit(
        double[] correlations,
        double decayPerStep
    )
    {
        double Sum(Func<double, double, double> of) =>
            correlations.Select((found, index) => of(found, Math.Exp(-(index + 1) * decayPerStep)) / (index + 1)).Sum();
        var (ones, decays, squares) = (Sum((_, _) => 1), Sum((_, decay) => decay), Sum((_, decay) => decay * decay));
        var (found, decayed) = (Sum((value, _) => value), Sum((value, decay) => value * decay));
        var (level, fading) = (0.0, 0.0);
        for (var round = 0; round < FittingRounds; round++)
        {
            level = Math.Clamp((found - (fading * decays)) / ones, 0, 1);
            fading = Math.Clamp((decayed - (level * decays)) / squares, 0, 1 - level);
        }

        return (level, fading, decayPerStep, Sum((value, decay) => Math.Pow(level + (fading * decay) - value, 2)));
    }

    private double Correlation(int lag) => lag == 0 ? 1 : level + (fading * DecayOver(lag));

    private double DecayOver(int steps) => Math.Exp(-steps * decayPerStep);

    private double SizeAt(int step) => size?[Math.Max(0, step)] ?? 1;
}
