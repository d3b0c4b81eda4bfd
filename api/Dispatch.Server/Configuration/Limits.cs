using System.Runtime.CompilerServices;
using Dispatch.Contracts;

namespace Dispatch.Server.Configuration;

/// <summary>The section "Dispatch:Limits" of the configuration: how much work the server accepts.</summary>
internal sealed class Limits
{
    public int MaxJsonMegabytes { get; set; } = 128;

    public int MaxUploadMegabytes { get; set; } = 256;

    public int MaxBuses { get; set; } = 20_000;

    public int MaxRegulators { get; set; } = 500;

    public int MaxNetworks { get; set; } = 500;

    public int MaxLevels { get; set; } = 4;

    public int MaxScenarios { get; set; } = 1000;

    public int MaxSteps { get; set; } = 1500;

    public int MaxMemoryMegabytes { get; set; } = (int)(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 >> 20);

    public int MaxConcurrentJobs { get; set; } = Environment.ProcessorCount;

    public int MaxQueuedJobs { get; set; } = 1000;

    public double MaxDispatchSeconds { get; set; } = 3600;

    public int MaxBacktestDays { get; set; } = 1100;

    public int MaxRequestsPerSecond { get; set; } = 500;

    public int MaxInterruptions { get; set; } = 3;

    /// <param name="setting">The limit's name, which the compiler takes from the argument.</param>
    public static void Require(
        double found,
        string what,
        double limit,
        [CallerArgumentExpression(nameof(limit))] string setting = ""
    )
    {
        if (found > limit)
        {
            throw new DispatchException(
                ProblemCodes.LimitExceeded,
                FormattableString.Invariant(
                    $"{found:0.#} {what} are more than the limit of {limit} (Dispatch:Limits:{setting.Split('.')[^1]})."
                )
            );
        }
    }

    public void RequireMemory(double megabytes) => Require(megabytes, "MB of estimated memory", MaxMemoryMegabytes);
}
