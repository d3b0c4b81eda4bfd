using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Admm;

/// <summary>A connection's powers, to and from the forms in which the sides share them.</summary>
internal static class ConnectionValues
{
    public static ConnectionSeries Of(ByPoint<Complex> powerPu, ByPoint<double> voltagePu) =>
        new()
        {
            ActiveKw = powerPu.Map(power => power.Real * GridModel.BaseKva).ToArray(),
            ReactiveKvar = powerPu.Map(power => power.Imaginary * GridModel.BaseKva).ToArray(),
            VoltagePu = voltagePu.ToArray(),
        };

    public static ByPoint<Complex> PowerPu(this ConnectionSeries series, Horizon horizon) =>
        new(
            horizon,
            [.. series.ActiveKw.Zip(series.ReactiveKvar, (kw, kvar) => new Complex(kw, kvar) / GridModel.BaseKva)]
        );

    /// <summary>The series of P in a vector of <see cref="SharedValues"/>.</summary>
    public static ByPoint<double> ActiveKw(this double[] vector, Horizon horizon) => horizon.Split(vector)[0];
}
