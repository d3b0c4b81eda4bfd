using System.Numerics;
using System.Runtime.CompilerServices;
using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Planning.Model;

/// <summary>What a network's loads and generators inject at each point.</summary>
internal sealed class Profiles(GridModel grid, ScenarioSet? set)
{
    private readonly (int Node, Complex Power)[] fixedPowers =
    [
        .. grid
            .Network.ActiveElements()
            .Where(element => element.Fixed == true)
            .Select(element =>
                (
                    grid.NodeOf(element.Bus),
                    new Complex(element.RatedKw, element.KvarAt(element.RatedKw)) * ProfileShare.InjectionPerKw(element)
                )
            ),
    ];

    /// <summary>Every load and generator that follows a series, profile by profile.</summary>
    public ProfileShare[] Elements { get; } =
    [
        .. grid
            .Network.ProfileFollowers()
            .GroupBy(element => element.ProfileName)
            .SelectMany(profile => SharesOf(profile, grid, set!)),
    ];

    /// <summary>On the day itself: consumption that only the connection's meter has seen.</summary>
    public UnmeteredLoad? Unmetered { get; set; }

    /// <summary>The upstream voltage in a scenario, which need not give one.</summary>
    public static double ConnectionVoltageOf(Network network, Scenario? scenario, int step) =>
        scenario?.ConnectionVoltagePu?[step] ?? network.ConnectionVoltagePu;

    /// <summary>
    /// The reactive power of one profile's elements by step: as the scenario gives it, or else as it goes with their
    /// active power.
    /// </summary>
    public static double[] KvarOf(IGrouping<string, ProfiledElement> profile, Scenario scenario)
    {
        var shareOf = ShareWithin(profile);
        double KvarAt(double kw) => profile.Sum(element => element.KvarAt(kw * shareOf(element)));
        return scenario.ReactiveKvar?.GetValueOrDefault(profile.Key)
            ?? [.. scenario.ActiveKw[profile.Key].Select(KvarAt)];
    }

    /// <summary>Adds a multiple of the point's injections, in per unit by node.</summary>
    public void AddTo(Span<Complex> injections, Point point, double factor)
    {
        foreach (var element in Elements)
        {
            injections[element.Node].AddScaled(element.InjectionAt(point), factor);
        }

        foreach (var (node, power) in fixedPowers)
        {
            injections[node] += power * factor;
        }

        foreach (var (node, share) in Unmetered?.Shares ?? [])
        {
            injections[node] -= Unmetered!.Power * (share * Unmetered.Fade[point.Step] * factor);
        }
    }

    // Elements without any rating share their profile evenly.
    private static Func<ProfiledElement, double> ShareWithin(IGrouping<string, ProfiledElement> profile)
    {
        var weightKw = profile.WeightKw();
        var (totalKw, evenly) = (profile.Sum(weightKw), 1.0 / profile.Count());
        return element => totalKw > 0 ? weightKw(element) / totalKw : evenly;
    }

    private static IEnumerable<ProfileShare> SharesOf(
        IGrouping<string, ProfiledElement> profile,
        GridModel grid,
        ScenarioSet set
    )
    {
        var shareOf = ShareWithin(profile);
        double[][] active = [.. set.Scenarios.Select(scenario => scenario.ActiveKw[profile.Key])];
        double[]?[] reactive =
        [
            .. set.Scenarios.Select(scenario => scenario.ReactiveKvar?.GetValueOrDefault(profile.Key)),
        ];
        return profile.Select(element => new ProfileShare(
            element,
            grid.NodeOf(element.Bus),
            shareOf(element),
            active,
            reactive
        ));
    }
}

/// <summary>A load or generator with its share of a profile, whose series are by scenario.</summary>
internal sealed class ProfileShare(
    ProfiledElement element,
    int node,
    double share,
    double[][] activeKw,
    double[]?[] reactiveKvar
)
{
    // Without a reactive series: kvar = fixedKvar + kvarPerKw kw
    private readonly double fixedKvar = element.KvarAt(0);
    private readonly double kvarPerKw = element.KvarAt(1) - element.KvarAt(0);
    private readonly double injectionPerKw = InjectionPerKw(element);

    public ProfiledElement Element => element;

    public int Node => node;

    /// <summary>In per unit.</summary>
    public static double InjectionPerKw(ProfiledElement element) => (element is Load ? -1 : 1) / GridModel.BaseKva;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double KwAt(Point point) => share * activeKw[point.Scenario][point.Step];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex InjectionAt(Point point)
    {
        var kw = KwAt(point);
        var kvar = reactiveKvar[point.Scenario] is { } given ? share * given[point.Step] : fixedKvar + (kvarPerKw * kw);
        return new(kw * injectionPerKw, kvar * injectionPerKw);
    }
}

/// <summary>A power, in per unit, that is spread over nodes and fades from step to step.</summary>
internal sealed record UnmeteredLoad(NodeShare[] Shares, double[] Fade, Complex Power);

internal readonly record struct NodeShare(int Node, double Share);
