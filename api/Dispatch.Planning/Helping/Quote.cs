using System.Numerics;
using Dispatch.Contracts;

namespace Dispatch.Planning.Helping;

/// <summary>What a participant has offered at one time.</summary>
/// <param name="Own">What it would draw unasked, with what it has to make up for in this step.</param>
/// <param name="SteadyKw">The same without that. Given energy counts from it.</param>
/// <param name="CentreKw">The same with only its own error made up for. The owner's cap counts from it.</param>
/// <param name="Reach">What else it can draw.</param>
public sealed record Quote(
    DateTimeOffset Time,
    ConnectionPower Own,
    double SteadyKw,
    double CentreKw,
    ConnectionPower[] Reach,
    ChargeBand[] Reserve
)
{
    // Of the aggregator's solver and of rounding.
    private const double ToleranceKw = 0.01;

    /// <summary>Whether a request goes no further in any direction than the offer.</summary>
    public bool Covers(HelpRequest request)
    {
        var asked = new Complex(request.ConnectionKw, request.ConnectionKvar);
        return (Bounded(asked, stretch: 1, capKw: null) - asked).Magnitude <= ToleranceKw;
    }

    /// <summary>An import in kW and kvar, within a multiple of its reach, and within a cap.</summary>
    internal Complex Bounded(Complex import, double stretch, double? capKw)
    {
        double Part(double wanted, Func<ConnectionPower, double> of, double centre)
        {
            double[] ends = [of(Own), .. Reach.Select(corner => double.Lerp(of(Own), of(corner), stretch))];
            var reached = Math.Clamp(wanted, ends.Min(), ends.Max());
            return capKw is { } cap ? Math.Clamp(reached, centre - cap, centre + cap) : reached;
        }

        return new(
            Part(import.Real, power => power.ActiveKw, CentreKw),
            Part(import.Imaginary, power => power.ReactiveKvar, Own.ReactiveKvar)
        );
    }
}
