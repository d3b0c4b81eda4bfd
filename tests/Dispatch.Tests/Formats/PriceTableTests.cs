using Dispatch.Formats.History;
using Dispatch.Series;
using static Dispatch.Tests.Formats.Exports;

namespace Dispatch.Tests.Formats;

public class PriceTableTests
{
    private static readonly DateTimeOffset Midnight = new(Friday, TimeSpan.FromHours(1));

    [Theory]
    [InlineData("Day-ahead Price [EUR/MWh]", "EUR", 1)]
    [InlineData("Deutschland/Luxemburg [\u20ac/MWh] Originalaufl\u00f6sungen", "EUR", 1)]
    [InlineData("Spot \u20ac / MWh", "EUR", 1)]
    [InlineData("Euro/MWh", "EUR", 1)]
    [InlineData("Price (EUR/MWhe)", "EUR", 1)]
    [InlineData("day_ahead_eur_mwh", "EUR", 1)]
    [InlineData("Day Ahead Eur Mwh", "EUR", 1)]
    [InlineData("Preis [Ct/K Wh]", "EUR", 10)]
    [InlineData("PriceEurPerMWh", "EUR", 1)]
    [InlineData("Preis in ct/kWh", "EUR", 10)]
    [InlineData("Price per kWh (Cent/kWh)", "EUR", 10)]
    [InlineData("Tarif Rp./kWh", "CHF", 10)]
    [InlineData("Unit rate (p/kWh)", "GBP", 10)]
    [InlineData("SSP \u00a3/MWh", "GBP", 1)]
    [InlineData("SEK_per_kWh", "SEK", 1000)]
    [InlineData("NO1 NOK \u00f8re/kWh", "NOK", 10)]
    [InlineData("PTF (TRY/MWh)", "TRY", 1)]
    public void A_header_gives_prices_per_MWh(string header, string currency, double factor)
    {
        var upload = Read(Table($"time,{header}", 15, -999, 0, 9999.99));
        Assert.Equal($"{currency}/MWh", upload.Series[0].Unit);
        Holds(upload.Series[0], "00:00", 15, -999 * factor, 0, 9999.99 * factor);
        Assert.DoesNotContain("like -999", string.Concat(upload.Warnings));
    }

    [Theory]
    [InlineData("all_kwh")]
    [InlineData("TOP kWh")]
    [InlineData("Sek kWh")]
    [InlineData("Trafo sek kWh")]
    [InlineData("Hall-Euro kWh")]
    [InlineData("ISK_kWh")]
    [InlineData("Lucena [kWh]")]
    [InlineData("CAPRICE_P_kWh")]
    [InlineData("Low price (kWh)")]
    [InlineData("Phase C kWh")]
    [InlineData("Price Street (kWh)")]
    [InlineData("Use (kWh) at 25 ct/kWh")]
    [InlineData("Consumption at high price (kWh)")]
    public void A_name_that_sounds_like_money_stays_an_energy(string header) =>
        Holds(Read(Table($"time,{header}", 15, 3, 1, 2)).Series.Single(one => one.Unit == "kW"), "00:00", 15, 12, 4, 8);

    [Theory]
    [InlineData("RRP ($/MWh)", "USD/MWh", "AUD/MWh", 1)]
    [InlineData("Pris \u00f8re/kWh", "NOK \u00f8re/kWh", "DKK \u00f8re/kWh", 10)]
    [InlineData("kr/kWh", "NOK/kWh", "SEK/kWh", 1000)]
    [InlineData("price_per_mwh", "EUR/MWh", "PLN/MWh", 1)]
    [InlineData("SpotPriceEUR", "EUR/MWh", "EUR/MWh", 1)]
    public void An_open_unit_is_neither_guessed_nor_a_total_and_can_be_named_later(
        string header,
        string advice,
        string unit,
        double factor
    )
    {
        double[] rising = [.. Enumerable.Range(0, 60).Select(hour => 100.0 + (hour * hour))];
        var table = Table($"time,{header}", 60, rising.Cast<object>());
        var open = Read(table);
        Holds(open.Series[0], "00:00", 60, rising);
        Warns(open, advice);
        var named = SeriesMerge.Of(open.Series[0], Read(table, Berlin with { Unit = unit }).Series[0], false).Series;
        Assert.Equal($"{unit[..3]}/MWh", named.Unit);
        Holds(named, "00:00", 60, rising.Select(price => price * factor));
    }

    [Fact]
    public void The_unit_parameter_changes_no_currency_and_makes_no_energy_of_a_price()
    {
        string[] Units(string header, string unit) =>
            [.. Read(Table(header, 60, "1,2", "3,4"), Berlin with { Unit = unit }).Series.Select(one => one.Unit)];
        Assert.Equal(["DKK/MWh", "EUR/MWh"], Units("time,SpotPriceDKK,SpotPriceEUR", "EUR/MWh"));
        Assert.Equal(["kW", "kW"], Units("time,Trafo Sek/kWh,Lucena", "kWh"));
        Assert.Equal(["kW", "unknown"], Units("time,load,price", "kWh"));
        Assert.Equal(["kW", "EUR/MWh"], Units("time,load [kW],spot", "ct/kWh"));
        Check.Refused(ProblemCodes.UnreadableFile, "cannot be read in MWh", () =>
            Read(Table("time,EUR/MWh", 60, 1, 2), Berlin with { Unit = "MWh" })
        );
    }

    [Theory]
    [InlineData("Day-ahead prices in ct/kWh\ntime,DE", "", "EUR/MWh")]
    [InlineData("time,DE\n,ct/kWh", "", "EUR/MWh")]
    [InlineData("time,DE,unit", ",ct/kWh", "EUR/MWh")]
    [InlineData("Tariff 25 ct/kWh\ntime,DE", "", "unknown")]
    [InlineData("Consumption in kWh and prices in ct/kWh\ntime,DE", "", "kW")]
    public void A_title_or_a_row_or_column_of_units_may_name_it(string head, string cell, string unit) =>
        Assert.Equal(unit, Read(Table(head, 60, $"5{cell}", $"3{cell}", $"4{cell}")).Series.Single().Unit);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Hours_that_go_on_in_quarters_lose_nothing_in_one_file(bool hasEmptyRows)
    {
        double[] truth = [.. Enumerable.Range(0, 192).Select(step => step < 96 ? (step / 4) - 5.0 : step % 7)];
        var rows = Table(
                "time,load [kW],spot [EUR/MWh]",
                15,
                truth.Select(
                    (price, step) => step < 96 && step % 4 > 0 ? "1," : FormattableString.Invariant($"1,{price}")
                )
            )
            .Split('\n');
        var upload = Read(string.Join('\n', rows.Where(row => hasEmptyRows || !row.EndsWith(','))));
        Holds(upload.Series[1], "00:00", 15, truth);
    }

    // Each file has the prices -5, 7 and 9 for the first three local hours of 14 March 2025.
    [Theory]
    [InlineData(
        "HourUTC;HourDK;SpotPriceEUR\n2025-03-13 23:00;2025-03-14 00:00;-5,0\n"
            + "2025-03-14 00:00;2025-03-14 01:00;7,0\n2025-03-14 01:00;2025-03-14 02:00;9,0",
        "EUR/MWh",
        "EUR"
    )]
    [InlineData(
        "Prices in EUR/MWh\n;Hours;SYS\n14-03-2025;00 - 01;\u20135,0\n14-03-2025;01 - 02;7,0\n14-03-2025;02 - 03;9,0",
        null,
        "EUR"
    )]
    [InlineData(
        "start,Price [EUR/MWh],Currency\n2025-03-14 00:00,-5,PLN\n2025-03-14 01:00,7,PLN\n2025-03-14 02:00,9,PLN",
        null,
        "PLN"
    )]
    public void An_exchanges_table_gives_its_prices_at_their_hours(string table, string? unit, string currency)
    {
        var series = Assert.Single(Read(table, Berlin with { Unit = unit }).Series);
        Assert.Equal(
            ($"{currency}/MWh", new DateTimeOffset(2025, 3, 14, 0, 0, 0, TimeSpan.FromHours(1))),
            (series.Unit, series.Start)
        );
        Assert.Equal([-5, 7, 9], series.Values);
    }

    [Fact]
    public void A_row_per_day_may_have_the_hours_3A_and_3B()
    {
        static string Hours(int from, int count) => string.Join(',', Enumerable.Range(from, count));
        var table =
            "Delivery day,Hour 1,Hour 2,Hour 3A,Hour "
            + $"3B,{string.Join(',', Enumerable.Range(4, 21).Select(hour => $"Hour {hour}"))},Baseload\n"
            + $"28/10/2024,{Hours(25, 3)},,{Hours(28, 21)},36.5\n27/10/2024,{Hours(0, 25)},12";
        var series = Assert.Single(Read(table, Berlin with { Unit = "EUR/MWh" }).Series);
        Assert.Equal(new(2024, 10, 27, 0, 0, 0, TimeSpan.FromHours(2)), series.Start);
        Assert.Equal(Enumerable.Range(0, 49).Select(hour => (double)hour), series.Values);
    }

    [Fact]
    public void Rows_that_are_missing_by_turns_are_gaps()
    {
        var rows = Table("time,EUR/MWh", 60, Enumerable.Range(0, 60).Cast<object>()).Split('\n');
        var upload = Read(string.Join('\n', rows.Where((_, row) => row is < 20 or > 40 || row % 2 == 0)));
        Assert.Equal(10, upload.Series[0].Summary().Gaps);
    }

    [Fact]
    public void An_hour_erases_no_quarters_and_a_changed_price_is_named()
    {
        TimeSeries quarters = new("spot", "EUR/MWh", Midnight, 15, [100, 101, 102, 103]);
        TimeSeries Hour(double price) => quarters with { StepMinutes = 60, Values = [price] };
        Check.Refused(ProblemCodes.Conflict, "contradict", () => SeriesMerge.Of(quarters, Hour(102.4), false));
        Assert.Equal(quarters.Values, SeriesMerge.Of(quarters, Hour(101.5), false).Series.Values);
        Assert.Empty(SeriesMerge.Of(quarters, quarters, false).Warnings);
        Assert.Contains("changes 1 stored prices", SeriesMerge.Of(Hour(5), Hour(99), false).Warnings.Single());
    }

    [Fact]
    public void A_step_with_a_missing_price_is_a_gap() =>
        Holds(
            Read(
                Table("time,EUR/MWh", 5, Enumerable.Range(0, 36).Select(step => step == 17 ? "" : $"{step}")),
                Berlin with
                {
                    StepMinutes = 60,
                }
            ).Series[0],
            "00:00",
            60,
            5.5,
            double.NaN,
            29.5
        );

    [Fact]
    public void Later_uploads_refine_the_step_correct_whole_hours_and_keep_the_currency()
    {
        TimeSeries hours = new("spot", "EUR/MWh", Midnight, 60, [10, double.NaN, -20]);
        var finer = SeriesMerge.Of(hours, new("spot", "EUR/MWh", Midnight.AddHours(3), 30, [1, 2]), false).Series;
        Holds(finer, "00:00", 30, 10, 10, double.NaN, double.NaN, -20, -20, 1, 2);
        var corrected = SeriesMerge.Of(finer, hours with { Values = [11, 12, double.NaN, 1.5] }, false).Series;
        Holds(corrected, "00:00", 30, 11, 11, 12, 12, -20, -20, 1, 2);
        Check.Refused(ProblemCodes.Conflict, "contradict", () =>
            SeriesMerge.Of(finer, hours with { Values = [1, 1, 1, 9] }, false)
        );
        Check.Refused(ProblemCodes.Conflict, "has the unit EUR/MWh, and the upload has DKK/MWh", () =>
            SeriesMerge.Of(finer, hours with { Unit = "DKK/MWh" }, false)
        );
    }

    [Theory]
    [InlineData("spot", "ct/kWh")]
    [InlineData("spot [ct/kWh]", "unknown")]
    public void Prices_that_the_first_release_stored_go_on(string name, string unit)
    {
        TimeSeries stored = new(name, unit, Midnight, 60, [1.5]);
        var merged = SeriesMerge.Of(stored, new(name, "EUR/MWh", Midnight.AddHours(1), 60, [20]), false).Series;
        Assert.Equal("EUR/MWh", merged.Unit);
        Holds(merged, "00:00", 60, 15, 20);
    }

    [Fact]
    public void Two_real_years_give_the_reference_surcharges()
    {
        var file = File.ReadAllBytes(Needs.Reference("market/dk2-2019-2020-hourly.csv"));
        var read = HistoryFile.Read(file, Berlin).Series.Select(series => series.Summary()).ToList();
        Assert.All(read, series => Assert.Equal(("EUR/MWh", 60, 0), (series.Unit, series.StepMinutes, series.Gaps)));
        Check.Near([6.18, 5.17], [read[1].Mean - read[0].Mean, read[0].Mean - read[2].Mean], 0.005);
    }
}
