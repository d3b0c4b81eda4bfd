using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Devices;

namespace Dispatch.Planning;

/// <summary>What a dispatch will take, from its sizes alone. The constants err high on the benchmark's cases.</summary>
public static class MemoryEstimate
{
    // All in bytes.
    private const double Base = 30e6;
    private const double PerVariable = 1500;
    private const double PerCoefficient = 120;
    private const double PerComplex = 24;
    private const double PerFactorEntry = 24;

    public static int Megabytes(
        IReadOnlyCollection<Network> networks,
        int scenarios,
        int steps,
        string method,
        string? objective = null
    )
    {
        var together = method == DispatchMethods.Centralized;

        // Each regulator of a network may be in a mesh with the others.
        var places = networks.Max(network => network.Transformers?.Count(unit => unit.Regulator is not null)) ?? 0;
        var corners = places > 0 ? Corner.Of(places).Length : 0;
        var bytes = Base + networks.Sum(network => OfModel(network, scenarios, steps, corners));
        var isPriced = objective is not (null or Objectives.Tracking);
        bytes += isPriced ? networks.Sum(network => OfPrices(network, scenarios, steps)) : 0;

        // The peak of each scenario ties its steps together, as a state of charge does.
        var peaks = isPriced ? 1 : 0;

        // What all scenarios of a step share is each network's plan, and in ADMM the mean of each port's three values.
        bytes += together
            ? OfFactor(networks.Sum(StatesOf) + peaks, 2 * networks.Count, scenarios, steps)
            : networks.Sum(network =>
                OfFactor(StatesOf(network) + peaks, 2 + (3 * PortsOf(network)), scenarios, steps)
            );
        return (int)Math.Min(int.MaxValue, bytes / (1 << 20));
    }

    private static int StatesOf(Network network) => DeviceKinds.All.Sum(kind => kind.CountIn(network).States);

    private static double InputsOf(Network network) => 1 + DeviceKinds.All.Sum(kind => kind.CountIn(network).Inputs);

    private static int PortsOf(Network network) => network.Downstream?.Length ?? 0;

    // At each point: the variables, the dense rows of P0, Q0 and each port's voltage, the AC voltages and the profiles.
    // At each step: the slopes. Dead bands add a state for each corner, and taps at their ends further slopes.
    private static double OfModel(Network network, double scenarios, double steps, int corners)
    {
        var inputs = InputsOf(network);
        var profiles = network.LoadsAndGenerators.DistinctBy(element => element.ProfileName).Count();
        var states = 1 + corners;
        var perPoint =
            (PerVariable * (inputs + StatesOf(network) + 2))
            + (PerCoefficient * inputs * (PortsOf(network) + 2))
            + (PerComplex * ((states * network.Buses.Length) + (2 * profiles)));
        return (scenarios * steps * perPoint) + (states * steps * inputs * network.Buses.Length * PerComplex);
    }

    // At each point: the kinks of imbalance and wear, the limits that full power meets, and the losses' curvature.
    private static double OfPrices(Network network, double scenarios, double steps)
    {
        var inputs = InputsOf(network);
        return scenarios * steps * ((PerVariable * (StatesOf(network) + 5)) + (PerCoefficient * inputs * inputs / 2));
    }

    // The solver's dense part: a band of the states, or their coupling to all that is shared, whichever is smaller.
    private static double OfFactor(double states, double shared, double scenarios, double steps)
    {
        var width = (scenarios * states) + shared;
        return PerFactorEntry * Math.Min(steps * width * width, steps * steps * shared * width);
    }
}
