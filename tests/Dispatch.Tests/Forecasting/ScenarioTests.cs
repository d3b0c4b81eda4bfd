using Dispatch.Forecasting;
using Dispatch.Series;

namespace Dispatch.Tests.Forecasting;

public class ScenarioTests
{
    private static readonly DateOnly First = new(2025, 1, 1);
    private static readonly Network Site = Planning
        .OneBus.Case([
            [0],
        ])
        .Networks["mv"] with
    {
        TimeZone = "Europe/Zurich",
        Generators = null,
        Loads =
        [
            new()
            {
                Id = "load",
                Bus = "site",
                RatedKw = 500_000,
            },
        ],
    };
    private static readonly GenerateRequest Similar = new()
    {
        Date = new(2025, 6, 12),
        Method = ScenarioMethods.SimilarDays,
        Count = 3,
    };

    [Fact]
    public void On_real_series_similar_days_match_the_baseline_and_the_Bayesian_model_beats_them()
    {
        var folder = Needs.Reference("history/clean");
        var scores = ScoredSeries.All.Select(series => series.Score(folder)).ToList();
        double[] baseline = [125, 251, 2.00, 2.09, 377, 1682, 10_217];
        Check.Near(
            baseline.Select(_ => 1.0),
            scores.Zip(baseline, (score, crps) => score.SimilarDays.Crps / crps),
            0.02
        );
        var skills = scores.Select(score => 1 - (score.Bayesian.Crps / score.SimilarDays.Crps)).ToList();
        Assert.InRange(skills.Average(), 0.12, 1);
        Assert.InRange(skills.Min(), -0.03, 1);
        Assert.InRange(scores.Average(score => score.Bayesian.Energy / score.SimilarDays.Energy), 0, 1);
    }

    [Theory]
    [InlineData(ScenarioMethods.SimilarDays)]
    [InlineData(ScenarioMethods.Bayesian)]
    public void Nothing_after_knownUntil_is_used(string method)
    {
        var series = Numbered();
        var known = Index(series, new(2025, 6, 11));

        // A gap that reaches the boundary must not be bridged from beyond it.
        series.Values[known - 1] = double.NaN;
        var changed = series with { Values = [.. series.Values.Select((kw, index) => index >= known ? 3 * kw : kw)] };
        Assert.Equal(
            Check.Json(Generate(series, Similar with { Method = method })),
            Check.Json(Generate(changed, Similar with { Method = method }))
        );
    }

    [Fact]
    public void Similar_days_are_the_latest_of_the_type_and_a_holiday_is_a_Sunday()
    {
        Assert.Equal(
            [10, 9, 6],
            Generate(Numbered(), Similar).Scenarios.Select(scenario => scenario.ReferenceDate.Value.Day)
        );
        var set = Generate(Numbered(), Similar with { Country = "de" });
        Assert.Equal([10, 6, 5], set.Scenarios.Select(scenario => scenario.ReferenceDate.Value.Day));
        Assert.Equal((1000 * (100 + new DateOnly(2025, 6, 10).DayOfYear)) + 40, set.Scenarios[0].ActiveKw["load"][40]);
    }

    // Whit Monday is on 9 June 2025, and Corpus Christi on the 19th.
    [Theory]
    [InlineData("CH-ZH", 12, new[] { 10, 6, 5 })]
    [InlineData("ch-vs", 12, new[] { 10, 9, 6 })]
    [InlineData("DE-BY", 24, new[] { 20, 18, 17 })]
    [InlineData("DE-HH", 24, new[] { 20, 19, 18 })]
    [InlineData("AT", 24, new[] { 20, 18, 17 })]
    public void A_region_has_its_own_holidays(string country, int day, int[] workingDays)
    {
        var set = Generate(Numbered(), Similar with { Country = country, Date = new(2025, 6, day) });
        Assert.Equal(workingDays, set.Scenarios.Select(scenario => scenario.ReferenceDate.Value.Day));
        Assert.Empty(set.Warnings);
    }

    [Theory]
    [InlineData("CH", "CH-ZH")]
    [InlineData("de", "DE-BY")]
    [InlineData("GB", "GB-SCT")]
    [InlineData("ES", "under holidays")]
    public void A_country_whose_holidays_depend_on_the_region_says_so(string country, string remedy) =>
        Assert.Matches(
            $"depend on the region.*{remedy}",
            Assert.Single(Generate(Numbered(), Similar with { Country = country }).Warnings)
        );

    [Fact]
    public void Every_calendar_gives_each_year_or_names_the_one_that_it_lacks()
    {
        Check.Refused(ProblemCodes.InvalidRequest, "country: the holidays of TR are not known for 2077", () =>
            Generate(Numbered(), Similar with { Country = "TR", Date = new(2077, 12, 1) })
        );
        Assert.Contains("CH-ZH", HolidayCalendars.FaultOf("CH-XX"));
        var codes = HolidayCalendars.Codes.Where(code => code != "TR").ToList();
        Assert.InRange(codes.Count, 130, 1000);
        Assert.All(codes, code =>
            Assert.All([1900, 2025, 2077, 2200], year => Assert.NotEmpty(HolidayCalendars.Of(code, year)))
        );
    }

    [Theory]
    [InlineData(ScenarioMethods.SimilarDays)]
    [InlineData(ScenarioMethods.Bayesian)]
    public void Each_series_that_is_more_than_a_day_behind_is_named(string method)
    {
        var network = Site with
        {
            Loads = [.. ((string[])["week", "day", "fresh"]).Select(id => Site.Loads[0] with { Id = id })],
        };
        TimeSeries Until(string name, int day) =>
            Numbered().Between(null, new(2025, 6, day, 0, 0, 0, TimeSpan.FromHours(2))) with
            {
                Name = name,
            };
        var voltage = Until("busbar", 9) with { Unit = "pu", Values = [.. Until("busbar", 9).Values.Select(_ => 1.0)] };
        var history = new[] { Until("week", 4), Until("day", 10), Until("fresh", 11), voltage }.ToDictionary(series =>
            series.Name
        );
        Assert.Collection(
            ScenarioGenerator
                .Generate(
                    [new(network, history)],
                    Similar with
                    {
                        Method = method,
                        ConnectionVoltage = new() { Series = "busbar" },
                    },
                    default
                )["mv"]
                .Warnings,
            warning =>
                Assert.Contains(
                    "series \"week\" of network \"mv\" ends at 2025-06-04T00:00+02:00, 7 days before knownUntil",
                    warning
                ),
            warning => Assert.Contains("series \"busbar\" ends at 2025-06-09T00:00+02:00, 2 days", warning)
        );
    }

    [Theory]
    [InlineData("2025-03-30", 92, 12)]
    [InlineData("2025-10-26", 100, 8)]
    [InlineData("2025-04-06", 96, 8)]
    [InlineData("2025-11-02", 96, 8)]
    public void Clock_change_days_work_as_target_and_as_reference(string date, int steps, int ninthSlot)
    {
        var request = Similar with { Date = DateOnly.Parse(date, null) };
        var values = Generate(Numbered(), request).Scenarios[0].ActiveKw["load"];
        Check.Near([steps, ninthSlot, 95], [values.Length, values[8] % 1000, values[^1] % 1000], 1e-6);
        Assert.All(Generate(Numbered(), request with { Method = null }).Scenarios, scenario =>
            Assert.Equal(steps, scenario.ActiveKw["load"].Count(double.IsFinite))
        );
    }

    [Fact]
    public void Short_gaps_are_bridged_and_days_with_long_ones_or_a_stuck_meter_are_named()
    {
        var series = Numbered();
        Array.Fill(series.Values, double.NaN, Index(series, new(2025, 6, 10)) + 20, 3);
        Array.Fill(series.Values, double.NaN, Index(series, new(2025, 6, 9)) + 20, 9);
        Array.Fill(series.Values, 257_000, Index(series, new(2025, 6, 6)) + 20, 60);
        var set = Generate(series, Similar);
        Assert.Equal([10, 5, 4], set.Scenarios.Select(scenario => scenario.ReferenceDate.Value.Day));
        Assert.Equal(21, set.Scenarios[0].ActiveKw["load"][21] % 1000, 1e-6);
        Assert.Collection(
            set.Warnings,
            warning => Assert.Contains("over an hour: 2025-06-09", warning),
            warning => Assert.Contains("stuck meter: 2025-06-06", warning)
        );
    }

    [Fact]
    public void A_load_that_is_always_flat_is_no_stuck_meter() =>
        Assert.All(
            Generate(
                Numbered() with
                {
                    Values = [.. Numbered().Values.Select(_ => 42.0)],
                },
                Similar with
                {
                    Method = null,
                }
            )
                .Scenarios.SelectMany(scenario => scenario.ActiveKw["load"]),
            kw => Assert.Equal(42, kw, 1e-6)
        );

    [Fact]
    public void Too_little_history_says_how_much_is_needed() =>
        Check.Refused(
            ProblemCodes.InsufficientHistory,
            "series \"load\" of network \"mv\" has 2 complete working days before knownUntil, and 3 are needed",
            () => Generate(Numbered(), Similar with { Date = new(2025, 1, 6), Holidays = [new(2025, 1, 1)] })
        );

    [Fact]
    public void Given_reference_dates_and_the_seed_settle_the_set()
    {
        var own = Generate(Numbered(), Similar with { Method = null, Seed = 5 });
        Assert.Equal(
            Check.Json(own),
            Check.Json(
                Generate(
                    Numbered(),
                    Similar with
                    {
                        Method = null,
                        Seed = 5,
                        ReferenceDates = [.. own.Scenarios.Select(scenario => scenario.ReferenceDate.Value)],
                    }
                )
            )
        );
        Assert.NotEqual(
            own.Scenarios[0].ConnectionVoltagePu,
            Generate(Numbered(), Similar with { Seed = 6 }).Scenarios[0].ConnectionVoltagePu
        );
        Assert.All(own.Scenarios[0].ConnectionVoltagePu, voltage => Assert.InRange(voltage, 0.98, 1.02));
    }

    [Fact]
    public void Solar_without_history_follows_irradiance_and_voltage_its_series()
    {
        var load = Numbered();
        TimeSeries Constant(string name, string unit, double value) =>
            new(name, unit, load.Start, 60, [.. Enumerable.Repeat(value, 8000)]);
        var network = Site with
        {
            Generators =
            [
                new()
                {
                    Id = "roof",
                    Bus = "site",
                    RatedKw = 50,
                },
            ],
        };
        Scenario Under(double watts) =>
            ScenarioGenerator
                .Generate(
                    [
                        new(
                            network,
                            new[] { load, Constant("sun", "W/m2", watts), Constant("busbar", "kV", 20.2) }.ToDictionary(
                                series => series.Name
                            )
                        ),
                    ],
                    Similar with
                    {
                        Weather = new() { Ghi = "sun" },
                        ConnectionVoltage = new() { Series = "busbar" },
                    },
                    default
                )["mv"]
                .Scenarios[0];
        Check.Near(
            [30, 50, 1.01],
            [Under(600).ActiveKw["roof"][0], Under(1100).ActiveKw["roof"][0], Under(0).ConnectionVoltagePu[0]],
            1e-9
        );

        // The series is shared by scaled ratings, so a plant that is scaled to nothing must add nothing to it.
        network = network with
        {
            Generators =
            [
                network.Generators[0],
                network.Generators[0] with
                {
                    Id = "off",
                    Profile = "roof",
                    Scaling = 0,
                },
            ],
        };
        Assert.Equal(30, Under(600).ActiveKw["roof"][0], 1e-9);
    }

    [Fact]
    public void Reduction_gives_a_dropped_scenario_to_the_nearest_kept_one() =>
        Assert.Equal(
            [(2, 0.8), (4, 0.2)],
            Selection.Reduce(
                [
                    [
                        [0],
                        [1],
                        [2],
                        [3],
                        [20],
                    ],
                ],
                5,
                2
            )
        );

    [Fact]
    public void Resampling_keeps_the_energy() => Check.ForSeeds(20, seed =>
        {
            var random = new Random(seed);
            int[] lengths = [5, 10, 15, 20, 30, 60];
            var (from, to) = (random.GetItems(lengths, 1)[0], random.GetItems(lengths, 1)[0]);
            var series = new TimeSeries(
                "load",
                "kW",
                DateTimeOffset.UnixEpoch,
                from,
                [.. Enumerable.Range(0, 180 / from).Select(_ => random.NextDouble())]
            );
            Assert.Equal(series.Values.Sum() * from, series.Resample(series.Start, to, 180 / to).Sum() * to, 1e-9);
        });

    private static int Index(TimeSeries series, DateOnly date) =>
        (int)((LocalDay.StartOf(date, LocalDay.FindZone(Site.TimeZone)) - series.Start).TotalMinutes / 15);

    // Each value is 1000 times (100 plus the day of the year), plus the quarter hour by the wall clock.
    private static TimeSeries Numbered()
    {
        var days = Enumerable
            .Range(0, 330)
            .Select(day => LocalDay.Of(First.AddDays(day), LocalDay.FindZone(Site.TimeZone), 15))
            .ToList();
        return new(
            "load",
            "kW",
            days[0].Start,
            15,
            [.. days.SelectMany(day => day.Slots.Select(slot => (1000.0 * (100 + day.Date.DayOfYear)) + slot))]
        );
    }

    private static ScenarioSet Generate(TimeSeries load, GenerateRequest request) =>
        ScenarioGenerator.Generate(
            [new(Site, new Dictionary<string, TimeSeries> { ["load"] = load })],
            request,
            default
        )["mv"];
}
