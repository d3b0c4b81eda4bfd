using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Devices;

/// <summary>How much a network's devices of one kind add to each point of a program.</summary>
/// <param name="States">Values that carry over from step to step, as a state of charge does.</param>
internal readonly record struct DeviceCount(int Inputs, int States = 0);

/// <summary>
/// Finds a network's devices of one kind, and answers for them where there is only the user's record of the network and
/// no model yet. The defaults suit a kind that has no readings of its own.
/// </summary>
internal abstract class DeviceKind
{
    /// <summary>Those that are in service. The network's schedule and AC state do not exist yet.</summary>
    public abstract IEnumerable<Device> DevicesIn(LocalNetwork network);

    /// <summary>For the estimate of memory, and so it may err high.</summary>
    public abstract DeviceCount CountIn(Network network);

    /// <summary>Readings that name a device which the network lacks, by their path within the measurements.</summary>
    public virtual IEnumerable<Fault> UnknownReadings(Network network, Measurements measured) => [];

    /// <summary>Readings that setpoints need, and that are missing or out of range.</summary>
    public virtual IEnumerable<Fault> UnusableReadings(Network network, Measurements measured) => [];

    /// <summary>
    /// What each device can add to the import or take from it, by which a connection's meter is judged.
    /// </summary>
    public virtual IEnumerable<double> RatingsKva(Network network) => [];

    /// <summary>By how much each device, as measured, raises the import above one scenario's, in kW or kvar.</summary>
    public virtual IEnumerable<double> ImportAbovePlan(
        ScenarioResult planned,
        int step,
        Measurements measured,
        bool reactive
    ) => [];

    /// <summary>The network with its devices in the state that was measured, for the rest of the day.</summary>
    public virtual Network StartFrom(Measurements measured, Network network) => network;

    /// <summary>Orders every device to rest. Those in service then give their own orders.</summary>
    public virtual NetworkSetpoints OrderRest(Network network, NetworkSetpoints setpoints) => setpoints;
}
