using Dispatch.Contracts;
using Dispatch.Planning.Admm;

namespace Dispatch.Server.Participants;

/// <summary>What an aggregator's server and a participant's must agree on.</summary>
internal static class CoordinationProtocol
{
    public const int Version = ProtocolVersions.Latest;

    public static string PathOf(string coordination) => $"/v1/coordinations/{coordination}";

    /// <summary>
    /// Carries the options of a dispatch into the request that opens a coordination, and back out. Each is named, since
    /// a participant of an earlier release refuses a field that it does not know.
    /// </summary>
    public static T WithOptionsOf<T>(this T target, PlanningOptions source)
        where T : PlanningOptions =>
        target with
        {
            Objective = source.Objective == Objectives.Tracking ? null : source.Objective,
            Solver = source.Solver,
            DownstreamWeight = source.DownstreamWeight,
            BatteryEffort = source.BatteryEffort,
            PowerFactor = source.PowerFactor,
            RelaxationWeight = source.RelaxationWeight,
        };
}
