using Dispatch.Planning.Programs;

namespace Dispatch.Planning.Admm;

/// <summary>The largest values that one side of a coordination sends the other.</summary>
public static class RoundBounds
{
    /// <summary>Any price, in kW² per kW.</summary>
    public const double Price = LimitPrices.RaisedFactor * LimitPrices.Highest;
}
