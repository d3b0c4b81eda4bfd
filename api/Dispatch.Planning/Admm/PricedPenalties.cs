using System.Numerics.Tensors;
using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;

namespace Dispatch.Planning.Admm;

/// <summary>
/// The penalties under a tariff. A linear cost has no curvature for them to match, so each is a price over a power: the
/// participant's swing, which is as far as it goes from its idle flow. That shows only in its answers.
/// </summary>
/// <param name="topKva">The size of the top network's flows.</param>
internal sealed class PricedPenalties(Horizon horizon, double? givenRho, double topKva, double[][] idle)
{
    // rho swing, in kW² per kW.
    private const double PullAtSwing = 1.5 * Tariff.ScaleKw2PerKw;

    // The mean over scenarios carries the price of energy, so it needs far more than under tracking.
    private const double MeanShare = 0.3;

    // ADMM converges only once the penalties rest.
    private const int ReviewEvery = 5;
    private const int LastReview = 30;
    private const double ChangeWorthMaking = 2;

    // Of the first guess: a participant without devices has no swing.
    private const double LeastSwingShare = 0.2;

    // Of the top network's size, among all participants: a battery alone has no idle flow.
    private const double LeastShareOfTop = 0.1;

    public Penalty First(int participant) => At(FirstSwingKw(participant), new(horizon, 0, null, null));

    /// <summary>The penalty that suits a participant's answer in an iteration.</summary>
    public Penalty Reviewed(Penalty penalty, int participant, double[] answer, int iteration)
    {
        if (iteration > LastReview || iteration % ReviewEvery != 0)
        {
            return penalty;
        }

        var swingKw = answer.ActiveKw(horizon).Zip(idle[participant], (kw, idleKw) => Math.Abs(kw - idleKw)).Max();
        var suited = At(Math.Max(swingKw, LeastSwingShare * FirstSwingKw(participant)), penalty);
        var change = Math.Max(suited.Rho / penalty.Rho, penalty.Rho / suited.Rho);
        return change >= ChangeWorthMaking ? suited : penalty;
    }

    private double FirstSwingKw(int participant) =>
        Math.Max(
            Math.Abs(TensorPrimitives.MaxMagnitude<double>(idle[participant].ActiveKw(horizon).ToArray())),
            LeastShareOfTop * topKva / idle.Length
        );

    private Penalty At(double swingKw, Penalty penalty)
    {
        var rho = givenRho ?? (PullAtSwing / swingKw);
        return penalty with { Rho = rho, RhoMean = MeanShare * rho };
    }
}
