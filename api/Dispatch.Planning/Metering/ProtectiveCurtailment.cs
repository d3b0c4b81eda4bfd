using Dispatch.Contracts;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Planning.Results;

namespace Dispatch.Planning.Metering;

/// <summary>
/// Setpoints without a plan or a solver: batteries rest, and all generators are turned down by the least share that
/// relieves the limits.
/// </summary>
internal static class ProtectiveCurtailment
{
    private const int Shares = 20;

    // Any injection moves every voltage a little, which is no reason to give up generation.
    private const double LeastRelief = 0.1;

    /// <summary>Gives the present step these schedules, and their AC state.</summary>
    /// <param name="present">With the devices as they run now.</param>
    public static void Apply(Area present, CancellationToken cancellation)
    {
        // A generator that is not measured has at least what is being held back.
        var generators = (
            from network in present.Networks
            from generator in network.Devices.OfType<CurtailableGenerator>()
            let heldBack = network.Schedule[generator.Curtailed, Point.Present]
            select (network, generator.Curtailed, Most: Math.Max(generator.AvailableAt(Point.Present), heldBack))
        ).ToList();
        void Run(int share)
        {
            present.Networks.ForEach(network => network.Schedule = network.Schedule.Idle());
            present.Networks.ForEach(network => network.DeadBand.Forget(Point.Present));
            generators.ForEach(one => one.network.Schedule[one.Curtailed, Point.Present] = one.Most * share / Shares);
        }

        var (trials, most) = (new List<Trial>(), generators.Count == 0 ? 0 : Shares);
        for (var share = 0; share <= most; share++)
        {
            Run(share);
            if (!present.TryFlow(cancellation))
            {
                continue;
            }

            var excesses = ViolationsIn(present)
                .ToLookup(one => (one.Network, one.Element, one.Kind), ViolationList.ExcessOf);
            if (excesses.Count == 0)
            {
                return;
            }

            trials.Add(new(share, excesses));
        }

        Run(trials.Count == 0 ? 0 : Best(trials).Share);
        present.Flow(cancellation);
    }

    public static IEnumerable<Violation> ViolationsIn(Area present) =>
        LimitCheck.ViolationsIn(present, checksFinalState: false).Where(ViolationList.IsOfGrid);

    // A violation that no share relieves counts only as far as it gets worse, so that it hides no other.
    private static Trial Best(List<Trial> trials)
    {
        var stubborn = trials[0]
            .Excesses.Where(first =>
                trials.TrueForAll(trial => trial.Excesses[first.Key].Sum() > (1 - LeastRelief) * first.Sum())
            )
            .ToDictionary(first => first.Key, first => first.Sum());
        return trials.MinBy(trial =>
            trial.Excesses.Sum(one => Math.Max(0, one.Sum() - stubborn.GetValueOrDefault(one.Key)))
        )!;
    }

    private sealed record Trial(int Share, ILookup<(string Network, string Element, string Kind), double> Excesses);
}
