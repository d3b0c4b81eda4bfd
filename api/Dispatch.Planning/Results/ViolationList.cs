using Dispatch.Contracts;
using Dispatch.Planning.Devices;

namespace Dispatch.Planning.Results;

/// <summary>One network's violations. A grid far past its limits has millions, so only the worst are kept.</summary>
internal sealed class ViolationList(string network)
{
    private const int Listed = 10_000;

    private List<Violation> kept = [];

    public IReadOnlyList<Violation> Kept => kept;

    /// <summary>All violations, kept or not.</summary>
    public int Count { get; private set; }

    /// <summary>A state of charge outside its band harms no grid, and so fails no dispatch.</summary>
    public static bool IsOfGrid(Violation violation) => violation.Kind != ViolationKinds.Soc;

    /// <summary>As many as a result lists: those of the grid first, and the furthest past their limit first.</summary>
    public static IEnumerable<Violation> Worst(IEnumerable<Violation> violations) =>
        violations.OrderByDescending(IsOfGrid).ThenByDescending(ExcessOf).Take(Listed);

    /// <summary>How far it is past its limit, as a share of that.</summary>
    public static double ExcessOf(Violation violation) =>
        Math.Abs(violation.Value - violation.Limit) / Math.Max(Math.Abs(violation.Limit), 1);

    public void Add(Breach breach)
    {
        Count++;
        kept.Add(
            new()
            {
                Network = network,
                Element = breach.Element,
                Kind = breach.Kind,
                Scenario = breach.Point.Scenario,
                Step = breach.Point.Step,
                Value = breach.Value,
                Limit = breach.Limit,
            }
        );

        // Sorting is dear, so the list grows well past its length before it is cut.
        if (kept.Count >= 4 * Listed)
        {
            kept = [.. Worst(kept)];
        }
    }
}
