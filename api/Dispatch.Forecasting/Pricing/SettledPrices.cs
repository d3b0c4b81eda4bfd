using Dispatch.Contracts;
using Dispatch.Series;

namespace Dispatch.Forecasting.Pricing;

/// <summary>The prices that a day is settled at.</summary>
public static class SettledPrices
{
    /// <summary>Null until every series that the options name covers the day.</summary>
    public static Prices? Find(NetworkHistory top, PriceOptions options, LocalDay day)
    {
        try
        {
            return new DayPrices(top, options, day).AsSettled();
        }
        catch (DispatchException)
        {
            return null;
        }
    }
}
