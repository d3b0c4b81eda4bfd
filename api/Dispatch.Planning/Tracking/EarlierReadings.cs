using Dispatch.Contracts;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Tracking;

/// <summary>What the profiles have read in the last hours, without the readings of broken meters.</summary>
internal sealed class EarlierReadings
{
    private readonly ILookup<(string Network, string Profile), Reading> byProfile;

    /// <param name="requests">None is after now.</param>
    public EarlierReadings(DispatchedDay dispatched, IEnumerable<SetpointRequest> requests, DateTimeOffset now)
    {
        var day = dispatched.Day;
        var since = (now > day.Start ? now : day.Start).AddHours(-DispatchedDay.EarlierHours);
        List<(string Network, string Profile, Reading Reading)> found = [];
        foreach (var request in requests.Where(request => request.Time >= since))
        {
            var step = (int)Math.Floor(Moment.Of(request.Time, day).Elapsed);
            if (ForecastStepOf(step, day) is { } forecastStep)
            {
                var screen = new ReadingScreen(dispatched, new(forecastStep), request);
                Doubts += screen.Doubts.Count(doubt => doubt.Path.Contains(".activeKw.", StringComparison.Ordinal));
                found.AddRange(
                    from network in screen.Trusted.Networks
                    from profile in network.Value.ActiveKw ?? []
                    select (network.Key, profile.Key, new Reading(step, forecastStep, profile.Value))
                );
            }
        }

        byProfile = found.ToLookup(one => (one.Network, one.Profile), one => one.Reading);
    }

    /// <summary>How many were left out.</summary>
    public int Doubts { get; }

    public bool IsEmpty => byProfile.Count == 0;

    /// <summary>The mean of each step's readings, the oldest first.</summary>
    public static Reading[] ByStep(Reading[] readings) =>
        [
            .. readings
                .GroupBy(reading => reading.Step)
                .OrderBy(step => step.Key)
                .Select(step => step.First() with { Value = step.Average(reading => reading.Value) }),
        ];

    public Reading[] Of(string network, string profile) => [.. byProfile[(network, profile)]];

    // The evening before has no forecast here. That of the planned day's own evening shows the same bias.
    private static int? ForecastStepOf(int step, Horizon day) =>
        step >= 0 ? step
        : day.Steps * day.StepHours is >= 23 and <= 25 ? day.Steps + step
        : null;
}
