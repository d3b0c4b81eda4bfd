using Dispatch.Contracts;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Tracking;

/// <summary>
/// What is settled is a step's mean, so the rest of a step must make up for the part that has passed.
/// </summary>
public static class StepTarget
{
    // In this last share of a step the correction fades out. It would otherwise grow without bound.
    private const double FadingShare = 1.0 / 16;

    /// <summary>The request with these energies, by network, where it has none of its own.</summary>
    public static SetpointRequest WithEnergy(SetpointRequest request, Dictionary<string, double>? stepEnergyKwh)
    {
        var networks = new Dictionary<string, Measurements>(request.Networks);
        foreach (var (id, kwh) in stepEnergyKwh ?? [])
        {
            var measured = networks.GetValueOrDefault(id) ?? new();
            networks[id] = measured with { StepEnergyKwh = measured.StepEnergyKwh ?? kwh };
        }

        return request with
        {
            Networks = networks,
        };
    }

    /// <summary>
    /// What to import beyond the plan for the rest of the step: the missing energy over the time left.
    /// </summary>
    internal static double CatchUpKw(double planKw, double stepEnergyKwh, Moment now, Horizon day) =>
        SpreadOverRest((planKw * now.Passed) - (stepEnergyKwh / day.StepHours), now.Passed);

    /// <summary>
    /// The power that makes up for what a step's mean is missing, once a share of the step has passed.
    /// </summary>
    internal static double SpreadOverRest(double missingKw, double passed) =>
        missingKw * (1 - passed) / Math.Pow(Math.Max(1 - passed, FadingShare), 2);
}
