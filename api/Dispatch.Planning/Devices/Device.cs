using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Devices;

/// <summary>A limit that is exceeded at one point, in the units of the result.</summary>
/// <param name="Kind">One of the <see cref="ViolationKinds"/>.</param>
internal readonly record struct Breach(string Element, string Kind, Point Point, double Value, double Limit);

/// <summary>
/// Something in a network whose power a dispatch decides. It adds its inputs to <see cref="LocalNetwork.Inputs"/> when
/// it is made, and the power flow, the slopes and the grid limits then follow them. A device overrides what it has.
/// </summary>
internal abstract class Device(LocalNetwork network)
{
    public LocalNetwork Network => network;

    /// <summary>Makes its controls variables at one point. An input that it leaves keeps its scheduled value.</summary>
    public virtual void AddVariables(ProgramBuilder program, NetworkVariables variables, Point point) { }

    /// <summary>Adds the limits that hold at each point by itself, such as a rating.</summary>
    public virtual void LimitPower(ProgramBuilder program, NetworkVariables variables) { }

    /// <summary>Adds the state that ties its steps together, and the limits on that.</summary>
    public virtual void LimitState(ProgramBuilder program, NetworkVariables variables) { }

    /// <summary>
    /// A solver keeps limits only to its tolerance. This trims the last traces, so that no schedule asks more than the
    /// device has.
    /// </summary>
    public virtual void Trim(Schedule schedule) { }

    /// <summary>
    /// Its controls at the most that it can inject (1) or draw (-1), where prices may drive it there.
    /// </summary>
    public virtual IEnumerable<Setting> AtFullPower(int direction) => [];

    /// <summary>Holds the network's schedule and AC state against those of its limits that can be exceeded.</summary>
    /// <param name="checksFinalState">
    /// Whether the schedule is a day's plan, and so must end where it was asked to.
    /// </param>
    public virtual IEnumerable<Breach> Check(bool checksFinalState) => [];

    /// <summary>Adds its schedule to a result that is being put together, whose collections it may add to.</summary>
    public virtual NetworkResult Report(NetworkResult result) => result;

    /// <summary>Adds the present step of its schedule to setpoints, in the same way.</summary>
    public virtual NetworkSetpoints Report(NetworkSetpoints setpoints) => setpoints;

    /// <summary>Its controls as it reported them for one step of a scenario.</summary>
    public virtual IEnumerable<Setting> AsPlanned(ScenarioResult scenario, int step) => [];

    /// <summary>Its controls as they are measured now. A control that it leaves out counts as idle.</summary>
    public virtual IEnumerable<Setting> AsMeasured(Measurements measured) => [];

    /// <summary>In a backtest: its controls when it obeys setpoints as far as it can.</summary>
    public virtual IEnumerable<Setting> AsOrdered(NetworkSetpoints setpoints, Point point) => [];

    /// <summary>In a backtest: adds what its meters read of its state at the start of a step.</summary>
    public virtual Measurements Measure(Measurements measured, Point point) => measured;

    /// <summary>A power in the network's schedule, in kW or kvar.</summary>
    protected ByPoint<double> ScheduledKw(Input input) =>
        network.Schedule.Of(input).Map(power => power * GridModel.BaseKva);

    /// <summary>The same at the present step.</summary>
    protected double PresentKw(Input input) => network.Schedule[input, Point.Present] * GridModel.BaseKva;

    /// <summary>Puts an entry into a result's dictionary, which is null until it has one.</summary>
    protected static Dictionary<string, T> Put<T>(Dictionary<string, T>? entries, string id, T value)
    {
        entries ??= [];
        entries[id] = value;
        return entries;
    }
}
