using Dispatch.Forecasting;
using Dispatch.Forecasting.Quality;
using Dispatch.Series;

namespace Dispatch.Tests.Forecasting;

/// <summary>
/// Faults are put into synthetic series of six weeks in quarter hours, from Monday 5 May 2025 in UTC.
/// </summary>
public class MeterCheckTests
{
    private const int Day = 96,
        Days = 42;
    private static readonly DateTimeOffset Start = new(2025, 5, 5, 0, 0, 0, default);

    [Fact]
    public void On_real_series_few_days_are_left_out_and_the_known_faults_are_among_them()
    {
        var reports = ScoredSeries.All.ToDictionary(
            series => series.Title,
            series => series.Quality(Needs.Reference("history/clean"))
        );
        Assert.All(reports.Values, report => Assert.InRange(report.DaysLeftOut, 0, 0.02 * report.UsableDays));
        Assert.Equal(
            ["2018-05-08", "2018-05-10", "2018-11-04", "2020-02-28", "2020-03-17"],
            reports["Stentaway load"].Findings.Select(finding => $"{finding.From:yyyy-MM-dd}")
        );
        Assert.Equal(FindingKinds.Stuck, Assert.Single(reports["NL 435 load"].Findings).Kind);

        // Neither a works' holidays, a lockdown nor sun behind a load is a fault.
        Assert.All(["AEW B load", "AEW B PV", "NL 287 load", "Zurich load"], title =>
            Assert.Empty(reports[title].Findings)
        );
    }

    [Fact]
    public void Sound_series_have_no_findings() => Check.ForSeeds(20, seed =>
        {
            Assert.Empty(Review(Load(seed)).Findings);
            Assert.Empty(Review(Sun(seed), SeriesKind.Generation).Findings);

            // A works that is off at night and at weekends, and a feeder with more sun than load.
            Assert.Empty(
                Review([
                    .. Load(seed).Select((kw, index) => index / Day % 7 < 5 && index % Day is > 28 and < 70 ? kw : 0),
                ]).Findings
            );
            Assert.Empty(Review([.. Load(seed).Zip(Sun(seed), (load, sun) => load - (1.5 * sun))]).Findings);
            Assert.Empty(
                Review([.. Load(seed).Zip(Sun(seed), (load, sun) => Math.Max(0, load - (1.5 * sun)))]).Findings
            );
        });

    [Theory]
    [InlineData(FindingKinds.Sentinel, 9999, 1)]
    [InlineData(FindingKinds.Sentinel, 999, 30)]
    [InlineData(FindingKinds.Sentinel, -999 * 4, 3)]
    [InlineData(FindingKinds.Sentinel, 65.535 * 1000, 2)]
    [InlineData(FindingKinds.Spike, 1500, 1)]
    [InlineData(FindingKinds.Spike, -1500, 2)]
    [InlineData(FindingKinds.Spike, 5e8, 6)]
    [InlineData(FindingKinds.Dropout, 0, 1)]
    [InlineData(FindingKinds.Dropout, 0.3, 50)]
    [InlineData(FindingKinds.Dropout, 15, 48)]
    [InlineData(FindingKinds.Dropout, -99, 24)]
    [InlineData(FindingKinds.Stuck, 401.5, 40)]
    [InlineData(FindingKinds.Stuck, 0, 39 * Day)]
    [InlineData(FindingKinds.Stuck, 0, 3 * Day)]
    [InlineData(FindingKinds.Stuck, 401.5, 25 * Day)]
    public void Just_the_bad_values_are_left_out_wherever_they_are(string kind, double value, int length) =>
        Assert.All(
            new[] { 20, (15 * Day) + 20, (Days * Day) - length }.Where(from => from + length <= Days * Day),
            from =>
            {
                var (values, good) = (Load(1), Load(1));
                Array.Fill(values, value, from, length);
                Array.Fill(good, double.NaN, from, length);
                var review = Review(values);
                var finding = Assert.Single(review.Findings);
                Assert.Equal(
                    (kind, FindingTreatments.LeftOut, At(from), At(from + length)),
                    (finding.Kind, finding.Treatment, finding.From, finding.To)
                );
                Assert.Equal(good, review.Series.Values);
                Assert.Equal(value, values[from]);
            }
        );

    [Theory]
    [InlineData(0, 0.02)]
    [InlineData(1, 2)]
    [InlineData(8, 30)]
    [InlineData(400, 0.1)]
    public void A_meter_that_hovers_is_stuck(double level, double noise)
    {
        var (values, random) = (Load(2), new Random(1));
        Change(values, 38, 41, _ => level + (noise * (random.NextDouble() - 0.5)));
        values[(39 * Day) + 5] = double.NaN;
        Assert.Equal(
            ["Left out of x for a stuck meter: 2025-06-12, 2025-06-13, 2025-06-14."],
            Review(values).Warnings("x", Start, At(Days * Day))
        );
    }

    [Fact]
    public void A_works_that_rests_at_weekends_is_still_stuck_in_mid_week()
    {
        double[] values = [.. Load(3).Select((kw, index) => index / Day % 7 < 5 ? kw : 0)];
        Change(values, 22, 24, _ => 0);
        Assert.Equal(At(22 * Day), Assert.Single(Review(values).Findings).From);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(16)]
    public void A_works_that_is_shut_has_no_new_level_either_then_or_on_its_first_day_back(int days) =>
        Assert.All([Days - 1, Days], end =>
        {
            double[] values =
            [
                .. Load(3)
                    .Select(
                        (kw, index) => index / Day % 7 < 5 && index % Day is > 28 and < 70 ? 1.2 * kw : 130 + (kw / 20)
                    ),
            ];
            var random = new Random(1);
            Change(values, 39 - days, 39, _ => 55 + (8 * random.NextDouble()));
            Assert.Empty(Review(values[..((end - 2) * Day)]).Findings);
        });

    [Theory]
    [InlineData(-0.3, 0)]
    [InlineData(8, 0)]
    [InlineData(0, 2)]
    [InlineData(300, 0)]
    public void Solar_that_is_stuck_is_left_out_also_where_its_nights_are_empty(double level, double noise)
    {
        var (values, random) = (Sun(8).Select(kw => kw == 0 ? double.NaN : kw).ToArray(), new Random(1));
        Change(values, 36, Days, _ => level + (noise * (random.NextDouble() - 0.5)));
        var review = Review(values, SeriesKind.Generation);
        Assert.Equal([FindingKinds.EmptyNights, FindingKinds.Stuck], review.Findings.Select(finding => finding.Kind));
        Assert.Equal(Sun(8).Select((kw, index) => index < 36 * Day ? kw : double.NaN), review.Series.Values);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0)]
    public void A_generator_that_has_given_little_for_a_week_is_warned_of(double factor)
    {
        var values = Load(12);
        Change(values, 33, Days, kw => factor * kw);
        var review = Review(values, SeriesKind.Generation);
        Assert.Equal(
            (FindingTreatments.Warned, At(33 * Day)),
            Assert.Single(review.Findings.Select(one => (one.Treatment, one.From)))
        );
        Assert.Equal(values, review.Series.Values);
    }

    [Theory]
    [InlineData(800, 14)]
    [InlineData(700, 4)]
    public void A_load_may_run_for_hours_at_its_rating_or_a_set_point(double kw, int everyDays) =>
        Assert.Empty(
            Review([
                .. Load(14)
                    .Select(
                        (usual, index) => index / Day % everyDays == 3 && index % Day is > 32 and < 72 ? kw : usual / 5
                    ),
            ]).Findings
        );

    [Fact]
    public void A_generator_may_stay_at_its_rating() =>
        Assert.Empty(
            Review([.. Load(13).Select((kw, index) => index / Day % 9 == 4 ? 800 : kw)], SeriesKind.Generation).Findings
        );

    [Fact]
    public void A_real_peak_within_the_rating_stays()
    {
        var values = Load(4);
        values[(30 * Day) + 70] = 790;
        Assert.Empty(Review(values).Findings);
        Assert.Equal(
            FindingKinds.Spike,
            Assert.Single(Review([.. values.Select(kw => kw == 790 ? 900 : kw)]).Findings).Kind
        );
    }

    [Theory]
    [InlineData(1.6, 0, 40)]
    [InlineData(0.5, 0, 38)]
    [InlineData(1, 200, 37)]
    [InlineData(1.4, 0, 15)]
    public void A_new_level_is_followed(double factor, double added, int since)
    {
        var values = Load(5);
        Change(values, since, Days, kw => (factor * kw) + added);
        var review = Review(values);
        Assert.Equal(
            (FindingKinds.LevelChange, FindingTreatments.Corrected, At(since * Day)),
            Assert.Single(review.Findings.Select(one => (one.Kind, one.Treatment, one.From)))
        );
        Check.Near(
            Load(5).Select(_ => 1.0),
            review.Series.Values.Zip(Load(5), (now, old) => now / ((factor * old) + added)),
            0.06
        );
    }

    [Fact]
    public void The_day_in_whose_middle_the_level_changed_is_not_learnt_from()
    {
        double[] values = [.. Load(5).Select((kw, index) => index >= 37.5 * Day ? 1.5 * kw : kw)];
        var learnt = Review(values).Series.Values;
        Assert.Equal([37], Enumerable.Range(0, Days).Where(day => double.IsNaN(learnt[day * Day])));
        Assert.InRange(learnt.Where(double.IsFinite).Max(), 0, 1.05 * 1.5 * Load(5).Max());
    }

    [Theory]
    [InlineData(1.7, 20, 24, FindingKinds.LevelChange)]
    [InlineData(1.7, 41, 42, FindingKinds.LevelChange)]
    [InlineData(1000, 35, 42, FindingKinds.Size)]
    [InlineData(0.001, 35, 42, FindingKinds.Stuck)]
    [InlineData(-1, 20, 22, FindingKinds.ReversedSign)]
    [InlineData(-1, 30, 42, FindingKinds.ReversedSign)]
    public void Days_at_a_passing_level_in_a_wrong_unit_or_with_a_reversed_sign_are_left_out(
        double factor,
        int from,
        int to,
        string kind
    )
    {
        var (values, good) = (Load(6), Load(6));
        Change(values, from, to, kw => factor * kw);
        Change(good, from, to, _ => double.NaN);
        Assert.Equal(kind, Assert.Single(Review(values).Findings).Kind);
        Assert.Equal(good, Review(values).Series.Values);
    }

    [Theory]
    [InlineData(4, "does not fit the rating of 800 kW")]
    [InlineData(0.001, "does not fit the rating of 800 kW")]
    [InlineData(-1, "sign is probably reversed")]
    public void A_whole_load_that_looks_wrong_is_used_with_a_warning(double factor, string words)
    {
        double[] values = [.. Load(7).Select(kw => factor * kw)];
        Assert.Contains(words, Assert.Single(Review(values).Findings).Message);
        Assert.Equal(values, Review(values).Series.Values);
    }

    [Fact]
    public void Solar_is_zero_in_its_empty_nights_but_not_where_it_failed_by_day()
    {
        var (values, good) = (Sun(8).Select(kw => kw == 0 ? double.NaN : kw).ToArray(), Sun(8));
        foreach (var series in new[] { values, good })
        {
            Array.Fill(series, double.NaN, (10 * Day) + 50, (2 * Day) - 50);
        }

        var review = Review(values, SeriesKind.Generation);
        Assert.Equal(FindingKinds.EmptyNights, Assert.Single(review.Findings).Kind);
        Assert.Equal(good, review.Series.Values);
    }

    [Fact]
    public void Solar_with_a_reversed_sign_is_turned_from_that_day_on()
    {
        var values = Sun(9);
        Change(values, 30, Days, kw => -kw);
        var review = Review(values, SeriesKind.Generation);
        Assert.Equal(
            (FindingKinds.ReversedSign, At(30 * Day)),
            Assert.Single(review.Findings.Select(one => (one.Kind, one.From)))
        );
        Assert.Equal(Sun(9), review.Series.Values);
    }

    [Fact]
    public void Solar_without_output_for_days_is_stuck_and_any_other_generator_may_rest()
    {
        var (sun, engine) = (Sun(10), Load(10));
        Change(sun, 30, 35, _ => 0);
        Change(engine, 30, 35, _ => 0);
        Assert.Equal(FindingKinds.Stuck, Assert.Single(Review(sun, SeriesKind.Generation).Findings).Kind);
        Assert.Empty(Review(engine, SeriesKind.Generation).Findings);
    }

    [Fact]
    public void Weather_loses_only_what_is_no_reading()
    {
        double[] air =
        [
            .. Load(11)
                .Select(
                    (kw, index) =>
                        index == 500 ? -999
                        : index / Day == 20 ? 0
                        : kw / 30
                ),
        ];
        Assert.Equal(
            (FindingKinds.Sentinel, At(500)),
            Assert.Single(Review(air, SeriesKind.Other).Findings.Select(one => (one.Kind, one.From)))
        );
    }

    [Fact]
    public void No_check_fails_on_odd_series() => Check.ForSeeds(300, seed =>
        {
            var random = new Random(seed);
            double[] pool = random.GetItems([0, 0, 1, -1, 999, 1e15, -1e15, 1e-300, double.NaN, 400, 401], 3);
            var step = random.GetItems([1, 7, 15, 60, 360, 1440], 1)[0];
            double[] values =
            [
                1,
                .. Enumerable
                    .Range(0, random.Next(30))
                    .SelectMany(_ =>
                        Enumerable.Repeat(random.GetItems(pool, 1)[0], 1 + random.Next(random.Next(1, 200)))
                    ),
            ];
            var series = new TimeSeries("x", "kW", Start.AddMinutes(random.Next(400_000)), step, values);
            var zone = LocalDay.FindZone(random.GetItems(["UTC", "Europe/Zurich", "America/Santiago"], 1)[0]);
            var review = CheckedSeries.ToLearnFrom(
                series,
                new(
                    (SeriesKind)random.Next(3),
                    random.GetItems<double?>([null, 0, 500], 1)[0],
                    zone,
                    DayTypes.ByWeekday,
                    []
                ),
                null
            );
            Assert.DoesNotContain(review.Series.Values, double.IsInfinity);
            Assert.All(review.Findings, finding => Assert.True(finding.From < finding.To));
            Assert.Equal(review.Findings.Count(), review.Findings.DistinctBy(finding => finding.Id).Count());
        });

    private static DateTimeOffset At(int index) => Start.AddMinutes(15 * index);

    private static CheckedSeries Review(double[] values, SeriesKind kind = SeriesKind.Load) =>
        CheckedSeries.ToLearnFrom(
            new("x", "kW", Start, 15, values),
            new(kind, kind == SeriesKind.Other ? null : 800, LocalDay.FindZone("UTC"), DayTypes.ByWeekday, []),
            until: null
        );

    private static void Change(double[] values, int fromDay, int toDay, Func<double, double> change) =>
        values[(fromDay * Day)..(toDay * Day)].Select(change).ToArray().CopyTo(values, fromDay * Day);

    // From 220 to 540 kW, and a fifth less at weekends.
    private static double[] Load(int seed)
    {
        var random = new Random(seed);
        return
        [
            .. Enumerable
                .Range(0, Days * Day)
                .Select(index =>
                    (400 - (110 * Math.Cos(2 * Math.PI * (index - 16) / Day)))
                    * (index / Day % 7 < 5 ? 1 : 0.8)
                    * (0.95 + (0.1 * random.NextDouble()))
                ),
        ];
    }

    // From 5:00 to 19:00, and from dull to clear.
    private static double[] Sun(int seed)
    {
        var random = new Random(seed);
        return
        [
            .. Enumerable
                .Range(0, Days)
                .Select(_ => 0.1 + (0.9 * random.NextDouble()))
                .SelectMany(sky =>
                    Enumerable
                        .Range(0, Day)
                        .Select(slot =>
                            slot is > 20 and < 76
                                ? 600 * sky * Math.Sin(Math.PI * (slot - 20) / 56) * (0.8 + (0.2 * random.NextDouble()))
                                : 0
                        )
                ),
        ];
    }
}
