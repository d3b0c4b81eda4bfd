using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Forecasting;

/// <summary>What the optional fields of a request for scenarios mean when they are left out.</summary>
public static class ScenarioDefaults
{
    private const double VoltageSwingPu = 0.02;

    extension(ScenarioOptions options)
    {
        /// <summary>How many scenarios are made, before any reduction.</summary>
        public int ScenarioCount => (options as GenerateRequest)?.ReferenceDates?.Length ?? options.RequestedCount;

        public int RequestedCount => options.Count ?? 7;

        public int MinutesPerStep => options.StepMinutes ?? 15;

        /// <summary>The request for one day. By way of JSON, no option that is added later is forgotten.</summary>
        public GenerateRequest For(DateOnly date, DateTimeOffset knownUntil)
        {
            var fields = JsonSerializer.SerializeToNode(options, DispatchJson.Options)!;
            fields["date"] = JsonSerializer.SerializeToNode(date);
            fields["knownUntil"] = JsonSerializer.SerializeToNode(knownUntil);
            return fields.Deserialize<GenerateRequest>(DispatchJson.Options)!;
        }
    }

    extension(ConnectionVoltage? voltage)
    {
        /// <summary>An end that is left out lies 0.02 pu from the network's own connection voltage.</summary>
        /// <param name="path">Of the options in their request, for an error.</param>
        public (double LowestPu, double HighestPu) RangeAt(Network top, string path = "")
        {
            var lowest = voltage?.MinPu ?? top.ConnectionVoltagePu - VoltageSwingPu;
            var highest = voltage?.MaxPu ?? top.ConnectionVoltagePu + VoltageSwingPu;
            return lowest <= highest
                ? (lowest, highest)
                : throw new Fault(
                    $"{path}connectionVoltage.minPu",
                    FormattableString.Invariant(
                        $"must not be above maxPu, but they are {lowest:0.####} and {highest:0.####}"
                    )
                ).ToException(ProblemCodes.InvalidRequest);
        }
    }
}
