using Dispatch.Planning.Model;

namespace Dispatch.Planning.Tracking;

/// <summary>
/// What is settled is a step's mean, so the rest of a step must make up for the part that has passed.
/// </summary>
internal static class StepTarget
{
    // In this last share of a step the correction fades out. It would otherwise grow without bound.
    private const double FadingShare = 1.0 / 16;

    /// <summary>
    /// What to import beyond the plan for the rest of the step: the missing energy over the time left.
    /// </summary>
    public static double CatchUpKw(double planKw, double stepEnergyKwh, Moment now, Horizon day)
    {
        var (missingKw, left) = ((planKw * now.Passed) - (stepEnergyKwh / day.StepHours), 1 - now.Passed);
        return missingKw * left / Math.Pow(Math.Max(left, FadingShare), 2);
    }
}
