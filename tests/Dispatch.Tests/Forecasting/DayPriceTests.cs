using Dispatch.Forecasting;
using Dispatch.Forecasting.Quality;
using Dispatch.Series;

namespace Dispatch.Tests.Forecasting;

public class DayPriceTests
{
    // Day 50 is the target, and day 49 not yet known when it is planned.
    private static readonly DateTimeOffset First = new(2025, 5, 1, 0, 0, 0, TimeSpan.FromHours(2));
    private static readonly Network Site = new()
    {
        Id = "mv",
        TimeZone = "Europe/Zurich",
        Connection = new() { Bus = "site" },
        Buses = [new() { Id = "site", NominalKv = 20 }],
        Loads =
        [
            new()
            {
                Id = "load",
                Bus = "site",
                RatedKw = 500,
            },
        ],
    };
    private static readonly GenerateRequest Request = new()
    {
        Date = new(2025, 6, 20),
        Method = ScenarioMethods.SimilarDays,
        Count = 3,
        ReduceTo = 2,
        Prices = new()
        {
            EnergySeries = "spot",
            ShortSeries = "lack",
            LongSeries = "surplus",
            PeakPerKw = 9,
            PeakSoFarKw = 300,
        },
    };

    [Fact]
    public void The_top_set_has_the_days_prices_and_the_mean_surcharges_of_30_known_days()
    {
        var sets = ScenarioGenerator.Generate(
            [History(), History() with { Network = Site with { Id = "lv" } }],
            Request,
            default
        );
        var prices = sets["mv"].Prices;
        Assert.Equal(Enumerable.Range(0, 96).Select(step => Spot(1200 + (step / 4))), prices.EnergyPerMwh);

        // A lack costs the day's number, and days 19 to 48 count.
        Check.Near(Enumerable.Repeat(33.5, 96), prices.ShortPerMwh, 1e-9);
        Assert.Equal(new double[96], prices.LongPerMwh);
        Assert.Equal(("DKK", 9, 300), (prices.Currency, prices.PeakPerKw, prices.PeakSoFarKw));
        Assert.Contains(
            "averages -2 DKK/MWh, and was raised to 0",
            Assert.Single(sets["mv"].Warnings.Except(sets["lv"].Warnings))
        );
        Assert.Null(sets["lv"].Prices);
    }

    [Fact]
    public void A_measured_day_has_the_real_surcharges_and_numbers_stay()
    {
        var real = MeasuredDay.Of([History()], Request with { StepMinutes = 120 }, Request.Date)["mv"].Prices;
        Check.Near(
            Enumerable.Range(600, 12).Select(step => (Spot(2 * step) + Spot((2 * step) + 1)) / 2),
            real.EnergyPerMwh,
            1e-9
        );
        Check.Near(
            [.. Enumerable.Repeat(50.0, 12), .. Enumerable.Repeat(-2.0, 12)],
            [.. real.ShortPerMwh, .. real.LongPerMwh],
            1e-9
        );
        ScenarioOptions numbers = new()
        {
            Prices = new()
            {
                EnergyPerMwh = -1,
                ShortPerMwh = 2,
                LongPerMwh = 3,
            },
        };
        var flat = MeasuredDay.Of([History()], numbers, Request.Date)["mv"].Prices;
        Assert.Equal(
            ("EUR", -1, 2, 3),
            (flat.Currency, flat.EnergyPerMwh[95], flat.ShortPerMwh[0], flat.LongPerMwh[9])
        );
    }

    [Fact]
    public void Few_and_old_days_are_warned_of_and_none_is_an_error()
    {
        var set = Generate(
            History(Hourly("lack", hour => hour / 24 is 10 or 14 ? Spot(hour) + (hour / 24) : double.NaN))
        );
        Assert.Equal(12, set.Prices.ShortPerMwh[0], 1e-9);
        Assert.Contains("rests on only 2 of 30 days", string.Concat(set.Warnings));
        Assert.Contains("end at 2025-05-16T00:00+02:00", string.Concat(set.Warnings));
        Check.Refused(ProblemCodes.InsufficientHistory, "\"lack\" has no price before 2025-06-19T00:00+02:00", () =>
            Generate(History(Hourly("lack", hour => hour / 24 >= 49 ? 1 : double.NaN)))
        );
    }

    [Fact]
    public void Missing_and_excluded_hours_are_named_and_never_bridged()
    {
        var history = History(Hourly("spot", hour => hour is 1203 or >= 1222 ? double.NaN : 1)) with
        {
            Decisions =
            [
                new()
                {
                    Id = "a",
                    Series = "spot",
                    Action = DecisionActions.Exclude,
                    From = First.AddHours(1210),
                    To = First.AddHours(1211.5),
                },
            ],
        };
        const string Words =
            "prices.energySeries: series \"spot\" has no price on 2025-06-20 from 03:00 to 04:00, "
            + "10:00 to 12:00, 22:00 to 24:00 (Europe/Zurich)";
        Check.Refused(ProblemCodes.InsufficientHistory, Words, () => Generate(history));
        Check.Refused(ProblemCodes.InsufficientHistory, Words, () => MeasuredDay.Of([history], Request, Request.Date));
    }

    [Fact]
    public void The_hour_that_comes_twice_has_its_own_prices()
    {
        TimeSeries spot = new(
            "spot",
            "ct/kWh",
            new(2025, 10, 26, 0, 0, 0, TimeSpan.FromHours(2)),
            60,
            [.. Enumerable.Range(0, 25).Select(hour => (double)hour)]
        );
        var request = Request with
        {
            Date = new(2025, 10, 26),
            StepMinutes = 60,
            Prices = new()
            {
                EnergySeries = "spot",
                ShortPerMwh = 1,
                LongPerMwh = 1,
            },
        };
        Assert.Equal(spot.Values.Select(cents => 10 * cents), Generate(History(spot), request).Prices.EnergyPerMwh);
        spot.Values[2] = double.NaN;
        Check.Refused(ProblemCodes.InsufficientHistory, "02:00+02:00 to 02:00+01:00", () =>
            Generate(History(spot), request)
        );
    }

    [Theory]
    [InlineData("lack", "kW", ProblemCodes.InsufficientHistory, "prices.shortSeries: series \"lack\" has the unit kW")]
    [InlineData("lack", "$/MWh", ProblemCodes.InsufficientHistory, "such as USD/MWh")]
    [InlineData("lack", "EUR/MWh", ProblemCodes.InconsistentInputs, "is in EUR, but series \"spot\" is in DKK")]
    [InlineData("load", "EUR/MWh", ProblemCodes.InsufficientHistory, "\"load\" holds prices")]
    public void A_series_of_the_wrong_unit_is_refused(string name, string unit, string code, string words) =>
        Check.Refused(code, words, () => Generate(History(Hourly(name, Spot) with { Unit = unit })));

    [Fact]
    public void A_name_may_leave_out_its_unit_unless_two_would_fit()
    {
        var request = Request with { Prices = Request.Prices with { EnergySeries = "day" } };
        var (first, second) = (Hourly("day [DKK/MWh]", _ => 7), Hourly("day (DKK/kWh)", Spot));
        Assert.Equal(7, Generate(History(first, Hourly("dayAhead", Spot)), request).Prices.EnergyPerMwh[0]);
        Check.Refused(ProblemCodes.InsufficientHistory, "give the whole name", () =>
            Generate(History(first, second), request)
        );
    }

    [Fact]
    public void No_meter_check_applies_to_prices()
    {
        var prices = Hourly("spot", hour => hour switch
            {
                100 => 9999,
                200 => -500,
                300 => double.NaN,
                _ => hour % 24,
            });
        var review = new HistoryReview(Site, new Dictionary<string, string>());
        Assert.NotEmpty(review.Findings(prices with { Unit = "Hz" }, []));
        var report = review.Report(prices, []);
        Assert.Equal((0, 1, 1), (report.FindingCount, report.Gaps.Length, report.DaysWithGaps));
    }

    private static double Spot(int hour) => hour % 100 == 5 ? 9999.99 : (hour * 7 % 31) - 10;

    private static TimeSeries Hourly(string name, Func<int, double> price) =>
        new(name, "DKK/MWh", First, 60, [.. Enumerable.Range(0, 52 * 24).Select(price)]);

    private static NetworkHistory History(params TimeSeries[] replaced)
    {
        TimeSeries[] usual =
        [
            Hourly("load", hour => 200 + (hour % 24) + (hour % 5)) with
            {
                Unit = "kW",
            },
            Hourly("spot", Spot),
            Hourly("surplus", hour => Spot(hour) + 2),
            new(
                "lack",
                "DKK/MWh",
                First,
                30,
                [.. Enumerable.Range(0, 52 * 48).Select(half => Spot(half / 2) + (half / 48) + (half % 2) - 0.5)]
            ),
        ];
        return new(Site, replaced.Concat(usual).DistinctBy(series => series.Name).ToDictionary(series => series.Name));
    }

    private static ScenarioSet Generate(NetworkHistory history, GenerateRequest request = null) =>
        ScenarioGenerator.Generate([history], request ?? Request, default)["mv"];
}
