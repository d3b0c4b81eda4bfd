using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Series;

namespace Dispatch.Forecasting.Pricing;

/// <summary>A series of prices per MWh, with gaps where an operator has excluded them.</summary>
/// <param name="Path">Of the field that names it.</param>
internal sealed record PriceSource(string Path, TimeSeries Series, string Currency);

/// <summary>Finds the top network's series that price options name, or says why they cannot serve.</summary>
public sealed class PriceSources
{
    private readonly List<Fault> faults = [];
    private readonly NetworkHistory top;

    private PriceSources(NetworkHistory top, PriceOptions options, string path)
    {
        this.top = top;
        Energy = Find($"{path}.energySeries", options.EnergySeries);
        Short = Find($"{path}.shortSeries", options.ShortSeries);
        Long = Find($"{path}.longSeries", options.LongSeries);
        faults.ThrowIfAny(ProblemCodes.InsufficientHistory);
        PriceSource[] named = [.. new[] { Energy, Short, Long }.OfType<PriceSource>()];
        Currency = options.Currency ?? named.FirstOrDefault()?.Currency ?? NetworkDefaults.Currency;
        faults.AddRange(
            named
                .Where(source => source.Currency != Currency)
                .Select(source => new Fault(
                    source.Path,
                    $"{Sources.LabelOf(source.Series)} is in {source.Currency}, but "
                        + (options.Currency is null ? $"{Sources.LabelOf(named[0].Series)} is in" : "currency is")
                        + $" {Currency}, and nothing is converted"
                ))
        );
        faults.ThrowIfAny(ProblemCodes.InconsistentInputs);
    }

    internal string Currency { get; }

    /// <summary>Null where the options give one number, as for the next two.</summary>
    internal PriceSource? Energy { get; }

    internal PriceSource? Short { get; }

    internal PriceSource? Long { get; }

    /// <param name="path">Of the options in their request, for an error.</param>
    public static PriceSources Require(NetworkHistory top, PriceOptions options, string path = "prices") =>
        new(top, options, path);

    /// <summary>
    /// The stored series that a name may mean: itself, or those that add a unit, as in "spot [EUR/MWh]".
    /// </summary>
    public static string[] CandidatesFor(string? name, IReadOnlyCollection<string> stored) =>
        name is null ? []
        : stored.Contains(name) ? [name]
        :
        [
            .. stored
                .Where(one =>
                    one.StartsWith(name, StringComparison.Ordinal)
                    && one[name.Length..].TrimStart() is ['[', .., ']'] or ['(', .., ')']
                )
                .Order(StringComparer.Ordinal),
        ];

    private PriceSource? Find(string path, string? name)
    {
        if (name is null)
        {
            return null;
        }

        var candidates = CandidatesFor(name, [.. top.Series.Keys]);
        if (candidates is [var first, var second, ..])
        {
            faults.Add(new(path, $"\"{name}\" could be series \"{first}\" or \"{second}\"; give the whole name"));
            return null;
        }

        var series = candidates is [var only] ? top.Series[only] : null;
        if (series?.PriceUnit is { IsComplete: true, Currency: { } currency })
        {
            return new(path, WithoutExcluded(series.WithStoredPriceUnit()), currency);
        }

        faults.Add(
            new(
                path,
                series is null
                    ? $"no series \"{name}\" in network \"{top.Network.Id}\""
                    : $"series \"{name}\" has the unit {series.Unit}, and a price needs one such as "
                        + $"{series.PriceUnit?.Example ?? "EUR/MWh"}; if it holds prices, "
                        + $"{(series.Unit == "kW" ? "delete it and " : "")}upload it again with \"unit\""
            )
        );
        return null;
    }

    private TimeSeries WithoutExcluded(TimeSeries series)
    {
        double[] values = [.. series.Values];
        double Place(DateTimeOffset time) =>
            Math.Clamp((time - series.Start).TotalMinutes / series.StepMinutes, 0, values.Length);
        foreach (var decision in top.Decisions ?? [])
        {
            if (decision.Series == series.Name && decision.Action == DecisionActions.Exclude)
            {
                values.AsSpan((int)Place(decision.From)..(int)Math.Ceiling(Place(decision.To))).Fill(double.NaN);
            }
        }

        return series with
        {
            Values = values,
        };
    }
}
