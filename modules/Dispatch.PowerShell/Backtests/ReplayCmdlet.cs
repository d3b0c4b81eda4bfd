using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>A cmdlet that replays past days.</summary>
public abstract class ReplayCmdlet : PlanningCmdlet
{
    /// <summary>
    /// How to make each day's scenarios, as in @{ method = 'similarDays'; count = 5 } or
    /// @{ prices = @{ energySeries = 'dayAhead'; shortPerMwh = 30; longPerMwh = 20 } }.
    /// </summary>
    [Parameter]
    public object? Scenarios { get; set; }

    /// <summary>
    /// What the controller knows: earlier readings (causal, the default), or each step's mean (ideal).
    /// </summary>
    [Parameter]
    [ValidateSet(ControlModes.Causal, ControlModes.Ideal)]
    public string? Control { get; set; }

    /// <summary>The local time on the day before at which a day is planned, as in '12:00'. Default: 00:00.</summary>
    [Parameter]
    public string? PlanAt { get; set; }

    /// <summary>
    /// Revise the plans: @{} for each hour and an hour ahead, or as in @{ leadMinutes = 30; windowMinutes = 15 }.
    /// </summary>
    [Parameter]
    public object? Revisions { get; set; }

    private protected BacktestRequest RequestFor(string network, DateTime from, DateTime to, string[] methods) =>
        WithOptions(
            new BacktestRequest
            {
                Network = network,
                From = DateOnly.FromDateTime(from),
                To = DateOnly.FromDateTime(to),
                Methods = [.. methods.Select(method => method.ToLowerInvariant())],
                Scenarios = Records.Optional<ScenarioOptions>(Scenarios),
                Control = Control?.ToLowerInvariant(),
                PlanAt = PlanAt,
                Revisions = Records.Optional<RevisionOptions>(Revisions),
            }
        );
}
