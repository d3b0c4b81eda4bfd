using System.Numerics;
using Dispatch.Grid;

namespace Dispatch.Planning.Model;

/// <summary>
/// A network's losses at one step, to second order in its inputs u around those u0 at which the slopes were taken:
///   losses = constant + slope . (u - u0) + (u - u0)' H (u - u0)
/// Each resistance loses r |i|², so H is the sum of r Re(di conj(di)'), which is convex.
/// </summary>
internal sealed class LossModel
{
    private readonly StepSlopes slopes;
    private readonly double[,] curvature;

    public LossModel(LocalNetwork network, StepSlopes slopes)
    {
        var inputs = network.Inputs.All;
        (this.slopes, curvature) = (slopes, new double[inputs.Length, inputs.Length]);
        var currents = new Complex[inputs.Length];
        foreach (var (end, resistance) in network.Grid.Resistances())
        {
            foreach (var input in inputs)
            {
                currents[input.Slot] = end.Current(slopes.To(input).Voltages);
                for (var other = 0; other <= input.Slot; other++)
                {
                    curvature[input.Slot, other] +=
                        resistance * (currents[input.Slot] * Complex.Conjugate(currents[other])).Real;
                }
            }
        }
    }

    /// <summary>How the import would change with an input if nothing were lost.</summary>
    public static double LosslessSlopeOf(Input input) => -input.Injection.Real;

    public double OriginOf(Input input) => slopes.Inputs[input];

    public double SlopeOf(Input input) => slopes.To(input).ConnectionPower.Real - LosslessSlopeOf(input);

    public double CurvatureOf(Input one, Input other) =>
        curvature[Math.Max(one.Slot, other.Slot), Math.Min(one.Slot, other.Slot)];
}
