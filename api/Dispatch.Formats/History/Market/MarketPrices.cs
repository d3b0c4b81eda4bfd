using Dispatch.Contracts;
using Dispatch.Formats.History.Layouts;
using Dispatch.Formats.History.Values;
using Dispatch.Series;

namespace Dispatch.Formats.History.Market;

/// <summary>
/// Gathers the market documents of one upload, and names their series. That takes all of them, since two files of a
/// ZIP may be of two areas.
/// </summary>
internal sealed class MarketPrices(HistoryOptions options, IntervalBudget budget, List<string> warnings)
{
    // One point may hold for years, so the steps are bounded by the size of the documents: these, and one per byte.
    private const int FreeSteps = 500_000;
    private const int MostSeries = 1000;
    private const string SecondAuction = MarketDocument.DayAhead + "2";
    private readonly List<MarketPeriod> periods = [];
    private long allowedSteps = FreeSteps;

    public FileReading Add(string? name, ArraySegment<byte> file, List<string> noted)
    {
        periods.AddRange(new MarketDocument(name, noted).Read(file));
        allowedSteps += file.Count;
        return new() { Format = "entsoe", Encoding = TextDecoding.Detect(file).Encoding.WebName };
    }

    /// <param name="mustHaveColumn">False if another file of the upload has the wanted series.</param>
    public List<TimeSeries> Series(bool mustHaveColumn)
    {
        if (periods.Count == 0)
        {
            return [];
        }

        WarnOfUnusedParameters();
        var byKind = periods.ToLookup(period => period.Kind);
        var all =
            byKind.Count <= MostSeries
                ? byKind.SelectMany(CurvesOf).ToList()
                : throw FileFaults.Exceeded("file", "has more series of prices", MostSeries);
        List<PriceKind> kinds = [.. all.Select(one => one.Kind)];
        var nameAmongAll = Namer(kinds);
        var chosen = all.FindAll(one =>
            options.Column is null
            || ((string[])[nameAmongAll(one.Kind), one.Kind.Name, one.Kind.Area]).Any(name =>
                SheetLayouts.Matches(name, options.Column)
            )
        );
        if (chosen.Count == 0 && mustHaveColumn)
        {
            var names = FileFaults.List(kinds.Select(kind => FileFaults.Quote(nameAmongAll(kind))));
            throw FileFaults.NoTable("column", $"no series {FileFaults.Quote(options.Column!)}; there are {names}");
        }

        kinds = chosen.ConvertAll(one => one.Kind);
        WarnOfSeveral(kinds);
        var (nameOf, units) = (Namer(kinds), new UnitChoice(options, warnings));
        return chosen.ConvertAll(one =>
        {
            var name = nameOf(one.Kind);
            var unit = units.Of(name, one.Kind.Unit ?? Unit.Of(new(name, null, null)), null, 1);
            return InGivenStep(
                unit.Price is null
                    ? throw FileFaults.Unreadable("unit", "must be that of a price, such as EUR/MWh")
                    : one.Curve.ToSeries(name, unit, warnings)
            );
        });
    }

    // The area and the unit are part of a name only where the upload has several.
    private static Func<PriceKind, string> Namer(List<PriceKind> kinds)
    {
        var hasAreas = kinds.DistinctBy(kind => kind.Area).Count() > 1;
        var alike = kinds.ToLookup(kind => (kind.Name, kind.Area));
        return kind =>
            kind.Name
            + (hasAreas ? $" {kind.Area}".TrimEnd() : "")
            + (alike[(kind.Name, kind.Area)].Count() > 1 ? $" {kind.Unit?.Written}".TrimEnd() : "");
    }

    private IEnumerable<(PriceKind Kind, PriceCurve Curve)> CurvesOf(IGrouping<PriceKind, MarketPeriod> alike)
    {
        var curve = new PriceCurve(alike.Select(one => one.Period), Claim);
        if (curve.Clash is null || alike.Key.Name != MarketDocument.DayAhead || alike.Any(one => one.HasSequence))
        {
            return [(alike.Key, curve)];
        }

        // Documents without sequences tell the two auctions of a day apart by their resolution alone.
        var sides = alike
            .GroupBy(one => (one.Period.Start, one.Period.End), one => one.Period)
            .Select(day => (Periods: day, Longest: day.Max(period => period.StepMinutes)))
            .SelectMany(day => day.Periods.Select(period => (period, IsFiner: period.StepMinutes < day.Longest)))
            .ToLookup(one => one.IsFiner, one => one.period);
        var second = alike.Key with { Name = SecondAuction };
        if (sides.Count < 2 || periods.Exists(period => period.Kind == second))
        {
            return [(alike.Key, curve)];
        }

        warnings.Add(
            "Some days have different prices in two resolutions, and no sequence. The longer steps were taken for "
                + $"\"{MarketDocument.DayAhead}\", and the shorter for a second auction."
        );
        return [(alike.Key, new(sides[false], Claim)), (second, new(sides[true], Claim))];
    }

    private void Claim(long steps)
    {
        if ((allowedSteps -= steps) < 0 || steps > TimeSeries.MaxIntervals)
        {
            throw FileFaults.Unreadable(
                "file",
                "its periods span far more steps than it has prices; check their dates, or upload it in parts"
            );
        }

        budget.Take(steps);
    }

    private TimeSeries InGivenStep(TimeSeries series)
    {
        if (options.StepMinutes is not { } step || step == series.StepMinutes || series.Values.Length == 0)
        {
            return series;
        }

        var sinceMidnight = LocalDay.InZone(series.Start, options.NetworkZone).TimeOfDay.TotalMinutes;
        var start = series.Start.AddMinutes(-(sinceMidnight % step));
        var steps = (long)Math.Ceiling((series.End - start).TotalMinutes / step);
        Claim(steps);
        warnings.Add(Paces.Restepping.PriceWarning(step));
        return new TimeSeries(
            series.Name,
            series.Unit,
            start,
            step,
            series.Resample(start, step, (int)steps)
        ).Trimmed();
    }

    private void WarnOfSeveral(List<PriceKind> kinds)
    {
        if (kinds.DistinctBy(kind => kind.Area).Count() > 1)
        {
            warnings.Add(
                "The prices are of several areas, so each name ends in its area's code. \"column\" picks one."
            );
        }

        if (options.Column is null && kinds.Exists(kind => kind.Name == SecondAuction))
        {
            warnings.Add(
                $"\"{SecondAuction}\" is a second auction, such as EXAA's in Germany and Austria. The coupled market "
                    + (
                        kinds.Exists(kind => kind.Name == MarketDocument.DayAhead)
                            ? $"is \"{MarketDocument.DayAhead}\"."
                            : "is not in this upload."
                    )
            );
        }
    }

    private void WarnOfUnusedParameters()
    {
        (string Name, string? Value)[] parameters =
        [
            ("timeZone", options.TimeZone),
            ("stamps", options.Stamps),
            ("dateOrder", options.DateOrder),
            ("decimalMark", options.DecimalMark),
            ("encoding", options.Encoding),
            ("readings", options.Readings),
        ];
        warnings.AddRange(
            parameters
                .Where(parameter => parameter.Value is not null)
                .Select(parameter => $"\"{parameter.Name}\" was not used for market documents, which lay it down.")
        );
    }
}
