using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Programs;

namespace Dispatch.Planning.Admm;

/// <summary>What one connection shares, as one vector in kW: P at every point, then Q, then the scaled voltage.</summary>
internal static class SharedValues
{
    public const int Quantities = 3;
    private const double KwPerPu = GridLimits.VoltageScale * GridModel.BaseKva;

    public static ConnectionSeries Of(Complex[] powerPu, double[] voltagePu) =>
        new()
        {
            ActiveKw = [.. powerPu.Select(power => power.Real * GridModel.BaseKva)],
            ReactiveKvar = [.. powerPu.Select(power => power.Imaginary * GridModel.BaseKva)],
            VoltagePu = voltagePu,
        };

    public static Complex[] PowerPu(this ConnectionSeries series) =>
        [.. series.ActiveKw.Zip(series.ReactiveKvar, (kw, kvar) => new Complex(kw, kvar) / GridModel.BaseKva)];

    public static double[] ToVector(this ConnectionSeries series) =>
        [.. series.ActiveKw, .. series.ReactiveKvar, .. series.VoltagePu.Select(voltage => voltage * KwPerPu)];

    public static ConnectionSeries ToSeries(this double[] vector)
    {
        var points = vector.Length / Quantities;
        return new()
        {
            ActiveKw = vector[..points],
            ReactiveKvar = vector[points..(2 * points)],
            VoltagePu = [.. vector[(2 * points)..].Select(kw => kw / KwPerPu)],
        };
    }

    /// <summary>kW per unit of a quantity, as a program has it.</summary>
    public static double ScaleOf(int quantity) => quantity == 2 ? KwPerPu : GridModel.BaseKva;

    public static double[] In(this Quantity[][] shared, double[] solution) =>
        [.. shared.SelectMany((byPoint, quantity) => byPoint.Select(value => value.In(solution) * ScaleOf(quantity)))];
}
