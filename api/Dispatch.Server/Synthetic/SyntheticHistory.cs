using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Series;

namespace Dispatch.Server.Synthetic;

/// <summary>Made-up measurements: daily shapes with slow random departures, and one sky over all networks.</summary>
internal static class SyntheticHistory
{
    private const int StepMinutes = 15;

    /// <param name="seed">Of the loads; each network should have its own.</param>
    /// <param name="sky">The seed of the clouds.</param>
    public static SeriesValues[] Of(Network network, DateOnly first, int days, int seed, int sky = 0)
    {
        var zone = LocalDay.FindZone(network.Zone)!;
        var calendar = Enumerable
            .Range(0, days)
            .Select(day => LocalDay.Of(first.AddDays(day), zone, StepMinutes))
            .ToList();
        var profiles = network.ActiveElements().GroupBy(element => element.ProfileName);
        return
        [
            .. profiles.Select(
                (profile, index) =>
                    new SeriesValues
                    {
                        Name = profile.Key,
                        Unit = "kW",
                        Start = calendar[0].Start,
                        StepMinutes = StepMinutes,
                        Values = [.. PowersOf(profile, calendar, loadSeed: (1000 * seed) + index + 500, sky)],
                    }
            ),
        ];
    }

    private static IEnumerable<double?> PowersOf(
        IGrouping<string, ProfiledElement> profile,
        List<LocalDay> calendar,
        int loadSeed,
        int sky
    )
    {
        var isSolar = profile.First() is Generator;
        var ratedKw = profile.Sum(element => element.RatedKw);
        var random = new Random(HashOf(isSolar ? sky : loadSeed));
        var departure = 0.0;
        foreach (var day in calendar)
        {
            var isWeekend = day.Date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;
            foreach (var slot in day.Slots)
            {
                // An autoregression of the first order, whose standard deviation is about 1.
                departure = (0.93 * departure) + (1.27 * (random.NextDouble() - 0.5));
                var hour = (slot + 0.5) * StepMinutes / 60;
                var share = isSolar
                    ? Sun(hour) * Math.Clamp(0.8 + (0.06 * departure), 0.1, 1)
                    : Demand(profile.Key == "works", hour, isWeekend) * (1 + (0.03 * departure));
                yield return Math.Round(ratedKw * share, 2);
            }
        }
    }

    // Neighbouring seeds would give related sequences.
    private static int HashOf(int seed) =>
        BitConverter.ToInt32(System.Security.Cryptography.SHA256.HashData(BitConverter.GetBytes(seed)));

    private static double Sun(double hour) => Math.Pow(Math.Max(0, Math.Sin(Math.PI * (hour - 6) / 15)), 1.5);

    private static double Demand(bool isWorks, double hour, bool isWeekend)
    {
        double Peak(double at, double width) => Math.Exp(-Math.Pow((hour - at) / width, 2));
        return isWorks
            ? 0.25 + ((isWeekend ? 0.1 : 0.5) * (Peak(10, 2.8) + Peak(15, 2.8)))
            : 0.18 + (0.14 * Peak(isWeekend ? 9 : 7.5, 1.5)) + (0.18 * Peak(12.5, 2.5)) + (0.28 * Peak(19.5, 2.4));
    }
}
