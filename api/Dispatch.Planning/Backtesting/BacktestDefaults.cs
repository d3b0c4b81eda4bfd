using Dispatch.Contracts;
using Dispatch.Series;

namespace Dispatch.Planning.Backtesting;

/// <summary>What the optional fields of a request for a backtest mean.</summary>
public static class BacktestDefaults
{
    extension(BacktestRequest request)
    {
        public string ControlMode => request.Control ?? ControlModes.Causal;

        /// <summary>Null if it is not written as HH:mm.</summary>
        public TimeOnly? PlanningTime => LocalDay.ParseTime(request.PlanAt ?? "00:00");

        /// <summary>A network with its batteries at the request's scale.</summary>
        internal Network Scaled(Network network) =>
            request.BatteryScale switch
            {
                null or 1 => network,
                0 => network with { Batteries = null },
                { } scale => network with
                {
                    Batteries = network.Batteries?.Select(one => Scaled(one, scale)).ToArray(),
                },
            };
    }

    private static Battery Scaled(Battery battery, double scale) =>
        battery with
        {
            RatedKva = scale * battery.RatedKva,
            MaxChargeKw = scale * battery.MaxChargeKw,
            MaxDischargeKw = scale * battery.MaxDischargeKw,
            CapacityKwh = scale * battery.CapacityKwh,
        };
}
