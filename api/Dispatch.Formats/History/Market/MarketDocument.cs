using Dispatch.Contracts;

namespace Dispatch.Formats.History.Market;

/// <summary>What a period's prices are.</summary>
/// <param name="Name">Of their series, such as dayAhead.</param>
/// <param name="Area">Its EIC code, or empty.</param>
/// <param name="Unit">Null if the document names none.</param>
internal sealed record PriceKind(string Name, string Area, Unit? Unit);

/// <summary>A period, and whether its document says which auction it is of.</summary>
internal sealed record MarketPeriod(PriceKind Kind, PricePeriod Period, bool HasSequence = false);

/// <summary>Reads the periods of one of ENTSO-E's documents of day-ahead or imbalance prices (IEC 62325-451).</summary>
internal sealed class MarketDocument(string? fileName, List<string> warnings)
{
    public const string DayAhead = "dayAhead",
        Short = "imbalanceShort",
        Long = "imbalanceLong";
    private const string Publication = "Publication_MarketDocument",
        Balancing = "Balancing_MarketDocument",
        Acknowledgement = "Acknowledgement_MarketDocument",
        Excess = "A04",
        Insufficient = "A05";
    private static readonly Dictionary<string, string> OtherTypes = new()
    {
        ["A25"] = "allocation results",
        ["A26"] = "capacity",
        ["A61"] = "transfer capacity",
        ["A65"] = "total load",
        ["A69"] = "wind and solar forecast",
        ["A75"] = "generation",
        ["A81"] = "contracted reserves",
        ["A83"] = "activated balancing quantities",
        ["A84"] = "activated balancing prices",
        ["A86"] = "imbalance volume",
        ["A89"] = "reserve prices",
    };
    private readonly List<(Dictionary<string, Field> Fields, List<PricePeriod> Periods)> series = [];
    private Dictionary<string, Field> header = [];
    private string root = "";

    public static bool Holds(ArraySegment<byte> file) =>
        XmlText.RootOf(file).EndsWith("_MarketDocument", StringComparison.Ordinal);

    public List<MarketPeriod> Read(ArraySegment<byte> file)
    {
        ElementCursor.Walk(file, ReadRoot);
        switch (header.GetValueOrDefault("docStatus").Text)
        {
            case "A09" or "A13":
                throw FileFaults.NoTable("file", "is a document that was cancelled or withdrawn (docStatus)");
            case "A01":
                warnings.Add("The document is marked as intermediate, so its prices may still change.");
                break;
        }

        var periods = series.Where(one => IsWanted(one.Fields)).SelectMany(one => PeriodsOf(one.Fields, one.Periods));
        return periods.ToList() is { Count: > 0 } found
            ? found
            : throw FileFaults.NoTable(
                "file",
                string.Join(
                    ' ',
                    [$"is a {root} without day-ahead or imbalance prices.", .. warnings.Distinct().Take(3)]
                )
            );
    }

    private static Unit? UnitOf(Dictionary<string, Field> fields)
    {
        var per = fields.GetValueOrDefault("price_Measure_Unit.name").Text
            ?? fields.GetValueOrDefault("price_Measurement_Unit.name").Text;
        return !fields.TryGetValue("currency_Unit.name", out var currency) || per is null ? null
            : Unit.Parse($"{currency.Text}/{per}") is { Price.IsComplete: true } unit ? unit
            : throw currency.Fault($"per {FileFaults.Quote(per)} is no ISO currency per MWH or KWH");
    }

    private void ReadRoot(ElementCursor cursor)
    {
        root = cursor.Name;
        var (type, amount) = root switch
        {
            Publication => ("A44", "price.amount"),
            Balancing => ("A85", "imbalance_Price.amount"),
            _ => (null, ""),
        };
        string? stated = null;
        header = cursor.Fields(name =>
        {
            // The type comes first, so the series of another kind of document are not judged as prices.
            if (name == "type")
            {
                stated = cursor.Read().Text;
            }
            else if (name == "TimeSeries" && type is not null && (stated ?? type) == type)
            {
                ReadSeries(cursor, amount);
                return true;
            }

            return name == "type";
        });
        if (type is null || stated != type)
        {
            throw Refusal(stated);
        }
    }

    private void ReadSeries(ElementCursor cursor, string amount)
    {
        List<PricePeriod> periods = [];
        var fields = cursor.Fields(name =>
        {
            periods.AddRange(name == "Period" ? [PricePeriod.Read(cursor, amount)] : []);
            return name == "Period";
        });
        series.AddRange(periods.Count > 0 ? [(fields, periods)] : []);
    }

    private DispatchException Refusal(string? type)
    {
        var reason = header.GetValueOrDefault("Reason").Text ?? "no reason";
        var kind = type is null
            ? "without a type"
            : $"of the type {FileFaults.Quote(type)}{(OtherTypes.TryGetValue(type, out var name) ? $" ({name})" : "")}";
        return FileFaults.NoTable(
            "file",
            root == Acknowledgement
                ? $"is an {Acknowledgement}, which the platform sends when it has no prices for a query. It says: "
                    + FileFaults.QuoteUpTo(reason, 300)
                : $"is a {FileFaults.Quote(root)} {kind}; only day-ahead prices ({Publication}, A44) and "
                    + $"imbalance prices ({Balancing}, A85) are read"
        );
    }

    private bool IsWanted(Dictionary<string, Field> fields)
    {
        (string Name, string Wanted, string Meaning)[] marks =
        [
            ("businessType", root == Publication ? "A62" : "A19", "other prices"),
            ("contract_MarketAgreement.type", "A01", "another market than the day-ahead one"),
            ("cancelledTS", "A02", "cancelled prices"),
        ];
        foreach (var (name, wanted, meaning) in marks)
        {
            if (fields.TryGetValue(name, out var field) && field.Text != wanted)
            {
                warnings.Add($"Series of {meaning} ({name} {FileFaults.Quote(field.Text)}) were left out.");
                return false;
            }
        }

        return true;
    }

    private IEnumerable<MarketPeriod> PeriodsOf(Dictionary<string, Field> fields, List<PricePeriod> periods)
    {
        var curve = fields.GetValueOrDefault("curveType");
        var hold = curve.Text is null or "A01" or "A03"
            ? curve.Text == "A03"
            : throw curve.Fault("is not read; prices come in blocks, as A01 or A03");
        var area = fields.GetValueOrDefault("in_Domain.mRID").Text
            ?? header.GetValueOrDefault("area_Domain.mRID").Text
            ?? header.GetValueOrDefault("controlArea_Domain.mRID").Text;
        PriceKind kind = new(DayAhead, area ?? "", UnitOf(fields));
        var placed = periods.Select(period => period with { PointsHold = hold, File = fileName });
        if (root == Balancing)
        {
            return placed.SelectMany(period => BySide(kind, period));
        }

        var sequence = fields.GetValueOrDefault("classificationSequence_AttributeInstanceComponent.position");
        var suffix =
            int.TryParse(sequence.Text ?? "1", null, out var auction) && auction > 0
                ? (auction == 1 ? "" : $"{auction}")
                : throw sequence.Fault("is no whole number from 1");
        return placed.Select(period => new MarketPeriod(
            kind with
            {
                Name = DayAhead + suffix,
            },
            period,
            HasSequence: sequence.Text is not null
        ));
    }

    private IEnumerable<MarketPeriod> BySide(PriceKind kind, PricePeriod period)
    {
        var categories = period.Points.Where(point => !double.IsNaN(point.Price)).Select(point => point.Category);
        foreach (var category in categories.Distinct().Where(one => one is not (Excess or Insufficient)).Take(10))
        {
            warnings.Add(
                category is null
                    ? $"Imbalance prices without a category were taken for both {Short} and {Long}."
                    : $"Prices of the category {FileFaults.Quote(category)} were left out, since it is neither "
                        + $"{Excess} (long) nor {Insufficient} (short)."
            );
        }

        // Where the categories take turns, one's point ends the other's. Side by side, each is a curve of its own.
        var takeTurns = period.Points.DistinctBy(point => point.Position).Count() == period.Points.Count;
        foreach (var (name, category) in new[] { (Short, Insufficient), (Long, Excess) })
        {
            bool IsOwn(PricePoint point) => (point.Category ?? category) == category;
            var points = takeTurns
                ? period.Points.ConvertAll(point => IsOwn(point) ? point : point with { Price = double.NaN })
                : period.Points.FindAll(IsOwn);
            if (points.Exists(point => !double.IsNaN(point.Price)))
            {
                yield return new(kind with { Name = name }, period with { Points = points });
            }
        }
    }
}
