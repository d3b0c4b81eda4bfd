using Dispatch.Contracts;
using Dispatch.Planning.Metering;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Helping;

/// <summary>A call of a participant's own SCADA, from which it answers its aggregator.</summary>
/// <param name="Orders">The setpoints that it was given.</param>
/// <param name="Running">Those that the devices followed when it was measured, if they are known.</param>
/// <param name="IsReading">Whether it came as a reading, and so follows the networks as they are stored now.</param>
public sealed record KeptReading(
    SetpointRequest Request,
    NetworkSetpoints[] Orders,
    NetworkSetpoints[]? Running,
    bool IsReading
)
{
    // Meters that are read this soon after each other show the same setpoints.
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(5);

    /// <summary>The setpoints that the devices follow at some time, if they are known.</summary>
    public NetworkSetpoints[]? RunningAt(DateTimeOffset time) => IsBefore(time) ? Orders : Running;

    /// <summary>What is believed of it, with each charge as the orders have moved it by some later time.</summary>
    /// <param name="dispatched">The day that it was made under.</param>
    public SetpointRequest At(DateTimeOffset time, DispatchedDay dispatched)
    {
        var fitted = ReadingFit.To(dispatched.Inputs, Request);
        var trusted = new ReadingScreen(dispatched, Tracking.Moment.Of(Request.Time, dispatched.Day), fitted).Trusted;
        var hours = Math.Max(0, (time - Request.Time).TotalHours);
        return new()
        {
            Time = time,
            Networks = trusted.Networks.ToDictionary(
                one => one.Key,
                one => Advanced(one.Value, dispatched.Inputs.Networks[one.Key], hours)
            ),
        };
    }

    /// <summary>The import at some later time, if its own setpoints have changed that since it was measured.</summary>
    internal ConnectionPower? DrawnAt(DateTimeOffset time) =>
        IsBefore(time)
            ? new()
            {
                ActiveKw = ConnectionPowers.ToWatts(Orders[0].ExpectedConnectionKw),
                ReactiveKvar = ConnectionPowers.ToWatts(Orders[0].ExpectedConnectionKvar),
            }
            : null;

    private bool IsBefore(DateTimeOffset time) => time - Request.Time > Moment;

    private Measurements Advanced(Measurements measured, Network network, double hours)
    {
        var (ordered, running) = (
            Orders.FirstOrDefault(one => one.Network == network.Id),
            Running?.FirstOrDefault(one => one.Network == network.Id)
        );
        double SocOf(Battery battery, double soc)
        {
            var kwh = hours * (ordered?.Batteries.GetValueOrDefault(battery.Id)?.ActiveKw ?? 0);
            return Math.Clamp(
                soc - (kwh / battery.CapacityKwh),
                Math.Min(soc, battery.MinSoc),
                Math.Max(soc, battery.MaxSoc)
            );
        }

        // Without a connection's meter, outputs that are not measured only say what it draws now.
        var isMetered = Request.Networks.Values.Any(one => one.ConnectionKw is not null);
        return measured with
        {
            StepEnergyKwh = null,
            Soc = measured.Soc?.ToDictionary(
                soc => soc.Key,
                soc => SocOf(network.Batteries!.First(battery => battery.Id == soc.Key), soc.Value)
            ),
            Batteries = measured.Batteries ?? (isMetered ? null : running?.Batteries),
            CurtailedKw = measured.CurtailedKw ?? (isMetered ? null : running?.CurtailedKw),
        };
    }
}
