using Dispatch.Contracts;

namespace Dispatch.Planning.Results;

internal static class StrictLimits
{
    /// <summary>Fails with the worst violation of each element. A battery on its way back into its band is no error.</summary>
    public static DispatchResult Enforce(DispatchResult result)
    {
        List<(string, string)> faults =
        [
            .. result
                .Violations.Where(violation => violation.Kind != ViolationKinds.Soc)
                .GroupBy(violation => (violation.Network, violation.Element, violation.Kind))
                .Select(element => element.MaxBy(violation => Math.Abs(violation.Value - violation.Limit))!)
                .Select(worst =>
                    (
                        $"networks.{worst.Network}",
                        FormattableString.Invariant(
                            $"\"{worst.Element}\" has {worst.Kind} {worst.Value:G4} against a limit of {worst.Limit:G4} in scenario {worst.Scenario}, step {worst.Step}"
                        )
                    )
                ),
            .. result
                .Networks.Where(network => network is { Remote: true, Verdict: Verdicts.LimitsViolated })
                .Select(network => ($"networks.{network.Network}", "the participant cannot keep its limits")),
        ];
        return faults.Count == 0 ? result : throw new DispatchException(ProblemCodes.LimitsViolated, faults);
    }
}
