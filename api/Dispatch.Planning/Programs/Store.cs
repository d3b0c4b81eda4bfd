using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Programs;

/// <summary>A battery's charge in one program.</summary>
/// <param name="Energy">What it has gained since the start, in MW for one step.</param>
/// <param name="EnergyAt">The same for a state of charge.</param>
internal sealed record Store(BatteryDevice Device, ByPoint<Affine> Energy, Func<double, double> EnergyAt);
