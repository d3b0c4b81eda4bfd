using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Planning.Helping;

/// <summary>Between the model's powers and those that cross the wire, which are rounded to a watt.</summary>
internal static class ConnectionPowers
{
    public static double ToWatts(double kw) => Math.Round(kw, 3);

    public static Complex InPu(this ConnectionPower power) =>
        new Complex(power.ActiveKw, power.ReactiveKvar) / GridModel.BaseKva;

    public static ConnectionPower InKw(this Complex power) =>
        new()
        {
            ActiveKw = ToWatts(power.Real * GridModel.BaseKva),
            ReactiveKvar = ToWatts(power.Imaginary * GridModel.BaseKva),
        };
}
