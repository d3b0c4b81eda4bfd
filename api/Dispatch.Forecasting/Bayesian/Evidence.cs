using System.Numerics.Tensors;

namespace Dispatch.Forecasting.Bayesian;

/// <summary>
/// The sufficient statistics of a regression y = Xβ + noise: the weighted Gram matrix of [X y], of which the lower
/// triangle is held. The prior is normal-inverse-gamma, β ~ N(0, σ² Λ⁻¹) with a diagonal Λ of precisions, and flat in
/// log σ, so all that follows has a closed form.
/// </summary>
internal sealed class Evidence(int features)
{
    private readonly int size = features + 1;
    private readonly double[] gram = new double[(features + 1) * (features + 1)];
    private double observations;

    /// <summary>Adds one day's slots, weighted so that together they count as a few independent observations.</summary>
    /// <param name="columns">The features and then y, by slot.</param>
    /// <param name="scale">The size of this day's noise, relative to σ.</param>
    public void Observe(double[][] columns, int firstSlot, ReadOnlySpan<double> weights, double scale)
    {
        observations += TensorPrimitives.Sum(weights);
        Span<double> weighted = stackalloc double[weights.Length];
        for (var row = 0; row < size; row++)
        {
            TensorPrimitives.Multiply(columns[row].AsSpan(firstSlot, weights.Length), weights, weighted);
            for (var column = 0; column <= row; column++)
            {
                gram[(row * size) + column] +=
                    TensorPrimitives.Dot<double>(weighted, columns[column].AsSpan(firstSlot, weights.Length))
                    / (scale * scale);
            }
        }
    }

    /// <summary>Takes some observations out again. The statistics are sums, so that needs no new fit.</summary>
    public Evidence Without(Evidence other)
    {
        var rest = new Evidence(features) { observations = observations - other.observations };
        TensorPrimitives.Subtract<double>(gram, other.gram, rest.gram);
        return rest;
    }

    /// <summary>
    /// Λ_jj = strength (X'X)_jj / n: a prior that weighs as much as so many observations, whatever the features' units.
    /// </summary>
    public double[] Precisions(Func<int, double> strengthOf) =>
        [
            .. Enumerable
                .Range(0, features)
                .Select(feature =>
                    (strengthOf(feature) * gram[(feature * size) + feature] / Math.Max(observations, 1e-9)) + 1e-12
                ),
        ];

    /// <summary>
    /// The log of the marginal likelihood of n observations, up to a constant:
    ///   log p(y) = (log |Λ| - log |X'X + Λ| - n log r) / 2,  with r = y'y - y'X (X'X + Λ)⁻¹ X'y.
    /// </summary>
    public double LogLikelihood(double[] precisions)
    {
        var factor = Cholesky(precisions);
        return precisions
                .Select(
                    (precision, feature) => (Math.Log(precision) / 2) - Math.Log(factor[(feature * size) + feature])
                )
                .Sum() - (observations * Math.Log(factor[^1]));
    }

    /// <summary>The posterior mean, β = (X'X + Λ)⁻¹ X'y, by back substitution in L'β = L⁻¹X'y.</summary>
    public double[] Coefficients(double[] precisions)
    {
        var factor = Cholesky(precisions);
        var beta = factor[(features * size)..^1];
        for (var row = features - 1; row >= 0; row--)
        {
            beta[row] /= factor[(row * size) + row];
            TensorPrimitives.MultiplyAdd<double>(
                factor.AsSpan(row * size, row),
                -beta[row],
                beta.AsSpan(0, row),
                beta.AsSpan(0, row)
            );
        }

        return beta;
    }

    // LL' = X'X + Λ. With y as a last row, that row of the factor becomes L⁻¹X'y and then √r.
    private double[] Cholesky(double[] precisions)
    {
        double[] factor = [.. gram];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                var rest = factor[(row * size) + column];
                for (var inner = 0; inner < column; inner++)
                {
                    rest -= factor[(row * size) + inner] * factor[(column * size) + inner];
                }

                factor[(row * size) + column] =
                    column < row
                        ? rest / factor[(column * size) + column]
                        : Math.Sqrt(Math.Max(rest, 0) + (row < features ? precisions[row] : 1e-12));
            }
        }

        return factor;
    }
}
