using System.Numerics.Tensors;
using Dispatch.Solver;
using MathNet.Numerics.LinearAlgebra;

namespace Dispatch.Planning.Admm;

/// <summary>Anderson acceleration: the next iterate is the mix of the last few whose residuals cancel best.</summary>
internal sealed class Anderson
{
    private const int Memory = 10;
    private const double AllowedGrowth = 1.5;
    private const double Regularisation = 1e-8;
    private const double LongestStep = 100;

    // From each iterate to the next.
    private readonly List<Change> changes = [];
    private Iterate? last;

    /// <param name="images">
    /// Where the plain iteration would go: for each participant a vector, all of one length.
    /// </param>
    /// <param name="residual">Its step, in coordinates where the iteration contracts.</param>
    public double[][] Extrapolate(double[][] images, double[] residual)
    {
        var next = Extrapolate(Vectors.Concatenate(images), residual);
        return [.. images.Select((image, index) => next.AsSpan(index * image.Length, image.Length).ToArray())];
    }

    private double[] Extrapolate(double[] image, double[] residual)
    {
        var length = TensorPrimitives.Norm<double>(residual);
        if (
            last is { } before
            && changes.Count > 0
            && length > AllowedGrowth * TensorPrimitives.Norm<double>(before.Residual)
        )
        {
            // The last mix led astray, so take the plain step that it replaced.
            changes.Clear();
            last = null;
            return before.Image;
        }

        if (last is { } previous)
        {
            var change = Difference(residual, previous.Residual);
            var products = changes
                .Select(earlier => earlier.Residual)
                .Append(change)
                .Select(other => Vectors.Dot(change, other));
            changes.Add(new(Difference(image, previous.Image), change, [.. products]));
            changes.RemoveRange(0, Math.Max(0, changes.Count - Memory));
        }

        last = new(image, residual);
        if (changes.Count == 0 || length == 0)
        {
            return image;
        }

        // weights = argmin |residual - sum weight_k change_k.Residual|, and next = image - sum weight_k change_k.Image.
        // The ridge keeps the weights bounded where the residual hardly changes.
        var gram = Matrix<double>.Build.Dense(changes.Count, changes.Count, (row, column) =>
            changes[Math.Max(row, column)].Products[^(1 + Math.Abs(row - column))]
        );
        gram.SetDiagonal((gram.Diagonal() * (1 + Regularisation)) + Math.Pow(length / LongestStep, 2));
        var weights = gram.Solve(
            Vector<double>.Build.Dense(changes.Count, row =>
                TensorPrimitives.Dot<double>(changes[row].Residual, residual)
            )
        );
        double[] next = [.. image];
        foreach (var (change, weight) in changes.Zip(weights))
        {
            TensorPrimitives.MultiplyAdd(change.Image, -weight, next, next);
        }

        return next;
    }

    private static double[] Difference(double[] first, double[] second)
    {
        var difference = new double[first.Length];
        TensorPrimitives.Subtract<double>(first, second, difference);
        return difference;
    }

    private sealed record Iterate(double[] Image, double[] Residual);

    /// <param name="Products">Of its residual with that of each earlier change, and last with itself.</param>
    private sealed record Change(double[] Image, double[] Residual, double[] Products);
}
