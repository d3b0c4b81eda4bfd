using Dispatch.Contracts;

namespace Dispatch.Planning.Results;

internal static class StrictLimits
{
    /// <summary>Fails with the worst violation of each element. A state of charge is no grid limit, and so no error.</summary>
    /// <param name="participants">The remote ones that cannot keep their grid limits.</param>
    public static void Enforce(IEnumerable<NetworkReport> networks, IEnumerable<string> participants)
    {
        List<(string, string)> faults =
        [
            .. LimitCheck
                .Worst(networks.SelectMany(network => network.Violations))
                .Where(violation => violation.Kind != ViolationKinds.Soc)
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
            .. participants.Select(id => ($"networks.{id}", "the participant cannot keep its limits")),
        ];
        if (faults.Count > 0)
        {
            throw new DispatchException(ProblemCodes.LimitsViolated, faults);
        }
    }
}
