using Dispatch.Contracts;
using Dispatch.Series;

namespace Dispatch.Forecasting;

/// <summary>A network and its stored series by name. In a list, the top network is first.</summary>
public sealed record NetworkHistory(Network Network, IReadOnlyDictionary<string, TimeSeries> Series)
{
    /// <summary>What operators have decided about those series.</summary>
    public HistoryDecision[]? Decisions { get; init; }
}
