using Dispatch.Contracts;
using Dispatch.Planning;

namespace Dispatch.Benchmarks;

/// <summary>The answers to a call for setpoints in each step of a dispatch, and their times.</summary>
internal sealed record SetpointDay(List<Setpoints> Answers, List<double> Seconds)
{
    public double MedianSeconds => Measure.Median(Seconds);

    /// <summary>One scenario plays the real day, and the states of charge follow the setpoints.</summary>
    public static async Task<SetpointDay> RunAsync(
        TimedServer server,
        PlanningInputs inputs,
        Timed<DispatchResult> planned,
        int scenario
    )
    {
        var (day, result) = (new SetpointDay([], []), planned.Read());
        var batteries = inputs.Networks.ToDictionary(network => network.Key, network => network.Value.Batteries![0]);
        var soc = batteries.ToDictionary(battery => battery.Key, battery => battery.Value.InitialSoc);
        for (var step = 0; step < result.Networks[0].PlanKw.Length; step++)
        {
            var request = new SetpointRequest
            {
                Time = result.Start.AddMinutes(step * result.StepMinutes),
                Networks = inputs.ScenarioSets.ToDictionary(
                    set => set.Key,
                    set => new Measurements
                    {
                        ActiveKw = set
                            .Value.Scenarios[scenario]
                            .ActiveKw.ToDictionary(profile => profile.Key, profile => profile.Value[step]),
                        Soc = new() { [batteries[set.Key].Id] = soc[set.Key] },
                    }
                ),
            };
            var call = await server.PostAsync<Setpoints>($"dispatches/{planned.JobId}/setpoints", request);
            var answer = call.Read();
            if (answer.Fallback)
            {
                throw new InvalidOperationException($"Step {step} got a fallback. {answer.Warnings[^1]}");
            }

            day.Answers.Add(answer);
            day.Seconds.Add(call.Seconds);
            foreach (var network in answer.Networks)
            {
                var battery = batteries[network.Network];
                soc[network.Network] -=
                    network.Batteries[battery.Id].ActiveKw * result.StepMinutes / 60 / battery.CapacityKwh;
            }
        }

        return day;
    }
}
