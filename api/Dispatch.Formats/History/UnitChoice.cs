using Dispatch.Series;

namespace Dispatch.Formats.History;

/// <summary>Settles a series' unit between what the user and the file say, and warns of what stays in doubt.</summary>
internal sealed class UnitChoice(HistoryOptions options, List<string> warnings)
{
    /// <summary>
    /// The user's, else the column's own, else the title's. Among several columns, the user's is not meant for those
    /// that name another kind, such as weather.
    /// </summary>
    public Unit Of(string name, Unit? own, Unit? inTitle, int seriesCount)
    {
        var given = options.Unit is null ? null : Unit.Stated(options.Unit);
        if ((own ?? Unit.HintedBy(name)) is { Price: { } price } && !IsOverruled(name, price, given, seriesCount))
        {
            if (given is { Price: null } && seriesCount == 1)
            {
                throw FileFaults.Unreadable(
                    "unit",
                    $"the file has prices in {price.Written}, which cannot be read in {given.Written}"
                );
            }

            return ChoosePriceUnit(name, price, given?.Price ?? (price.Factor is null ? inTitle?.Price : null));
        }

        var unit =
            given is not null && (own is null || seriesCount == 1 || own.Stored == given.Stored)
                ? given
                : own ?? inTitle ?? Unit.Unknown;
        if (unit.Stored == TimeSeries.UnknownUnit)
        {
            warnings.Add(
                $"{FileFaults.Quote(name)} has no unit. "
                    + "It is stored as it is, and cannot serve as a profile until it is uploaded with \"unit\"."
            );
        }
        else if (unit != own && (own is not null || given is null))
        {
            warnings.Add(
                $"{FileFaults.Quote(name)} was read in {unit.Written}, "
                    + $"{(own is null ? "as the title says" : $"although the file says {own.Written}")}."
            );
        }
        else if (own is null && given?.Price is not null && seriesCount > 1)
        {
            warnings.Add(
                $"{FileFaults.Quote(name)} was read as a price in {unit.Written} too. \"column\" picks one series."
            );
        }

        WarnOfCurrency(name, unit.Price);
        return unit;
    }

    // A name that merely sounds like a price may be of something else. Money per energy is not.
    private bool IsOverruled(string name, PriceUnit price, Unit? given, int seriesCount) =>
        price.Factor is null
        && given is { Price: null }
        && (seriesCount == 1 || options.StoredPowerFor(name) is not null);

    // Of "SpotPriceDKK" and "SpotPriceEUR", each keeps its currency, and takes only the scale that is given.
    private Unit ChoosePriceUnit(string name, PriceUnit own, PriceUnit? given)
    {
        var chosen =
            given is null ? own
            : own is { Currency: { } currency, IsAssumed: false } && currency != given.Currency
                ? (
                    own.IsComplete || given.Factor is not (1 or 1000)
                        ? own
                        : new($"{currency}/{given.Written.Split('/')[^1]}", currency, given.Factor)
                )
            : given;
        if (given is not null && chosen != given && chosen.IsComplete)
        {
            warnings.Add($"{FileFaults.Quote(name)} was read in {chosen.Written}, since the file names that currency.");
        }
        else if (own.Factor is not null && own.Factor != chosen.Factor)
        {
            warnings.Add(
                $"{FileFaults.Quote(name)} was read in {chosen.Written}, although the file says {own.Written}."
            );
        }

        WarnOfCurrency(name, chosen);
        return Unit.Of(chosen);
    }

    private void WarnOfCurrency(string name, PriceUnit? price)
    {
        if (price is { IsComplete: false })
        {
            warnings.Add(
                $"{FileFaults.Quote(name)} "
                    + (
                        price.Factor is null
                            ? "has no full unit"
                            : $"is in {price.Written}, which names no one currency"
                    )
                    + ". It is stored as it is, and cannot serve as a price until it is uploaded with a \"unit\" "
                    + $"such as {price.Example}."
            );
        }
        else if (price is { IsAssumed: true })
        {
            warnings.Add(
                $"{FileFaults.Quote(name)} is in {price.Written}, which was taken for hundredths of {price.Currency}. "
                    + "A \"unit\" such as USD ct/kWh names another currency."
            );
        }
    }
}
