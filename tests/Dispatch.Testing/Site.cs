using Dispatch.Client;
using Dispatch.Contracts;

namespace Dispatch.Testing;

/// <summary>
/// A load and a battery behind a resistive cable, simulated without any of the product's code. Its meter reads what
/// the closed form of that circuit gives.
/// </summary>
public sealed class Site
{
    public const string Id = "mv";
    public const double CapacityKwh = 6000;
    private const double Kv = 10,
        Ohm = 2;
    private DateTimeOffset? orderedAt;

    public static TimeZoneInfo Zone { get; } = TimeZoneInfo.FindSystemTimeZoneById("Europe/Zurich");

    public static Network Network { get; } =
        new()
        {
            TimeZone = Zone.Id,
            Connection = new() { Bus = "station" },
            Buses = [new() { Id = "station", NominalKv = Kv }, new() { Id = "site", NominalKv = Kv }],
            Lines =
            [
                new()
                {
                    Id = "cable",
                    From = "station",
                    To = "site",
                    LengthKm = 1,
                    ResistanceOhmPerKm = Ohm,
                    ReactanceOhmPerKm = 0,
                },
            ],
            Loads =
            [
                new()
                {
                    Id = "load",
                    Bus = "site",
                    RatedKw = 800,
                },
            ],
            Batteries =
            [
                new()
                {
                    Id = "bess",
                    Bus = "site",
                    RatedKva = 400,
                    CapacityKwh = CapacityKwh,
                    MinSoc = 0.1,
                    MaxSoc = 0.9,
                    InitialSoc = 0.5,
                },
            ],
        };

    public static Routine Routine { get; } =
        new()
        {
            PlanAt = "12:00",
            Scenarios = new()
            {
                StepMinutes = 60,
                Count = 3,
                ConnectionVoltage = new() { MinPu = 1, MaxPu = 1 },
            },
            Schedule = new()
            {
                Sender = "11XEXAMPLE-DSO-D",
                Receiver = "11XEXAMPLE-TSO-7",
                Area = "11YEXAMPLE-AREAQ",
            },
        };

    public double Soc { get; set; } = 0.5;

    public double BatteryKw { get; private set; }

    /// <summary>Beyond the load that the history shows.</summary>
    public double ExtraKw { get; set; }

    /// <summary>A local time. It must not be one that the clocks skip or repeat.</summary>
    public static DateTimeOffset At(DateOnly date, double hour = 0)
    {
        var local = date.ToDateTime(default).AddHours(hour);
        return new(local, Zone.GetUtcOffset(local));
    }

    /// <summary>A smooth day, with a slow wave that makes no two days alike.</summary>
    public static double UsualKw(DateTimeOffset time)
    {
        var hours = (time - DateTimeOffset.UnixEpoch).TotalHours;
        return 500 - (150 * Math.Cos(Math.Tau * hours / 24)) + (20 * Math.Sin(Math.Tau * hours / 37));
    }

    /// <summary>P = V0 I, where the site draws p = (V0 - R I) I.</summary>
    public static double ImportKw(double drawnKw)
    {
        var siteKv = (Kv + Math.Sqrt((Kv * Kv) - (4 * Ohm * drawnKw / 1000))) / 2;
        return drawnKw * Kv / siteKv;
    }

    /// <summary>The network, its history until a day, and a routine if one is given.</summary>
    public static async Task StoreAsync(
        IDispatchApi api,
        DateOnly until,
        Routine? routine,
        int days = 21,
        int stepMinutes = 15
    )
    {
        await api.PutNetworkAsync(Id, Network);
        var (start, count) = (At(until).AddDays(-days), days * 1440 / stepMinutes);
        double?[] values =
        [
            .. Enumerable.Range(0, count).Select(index => UsualKw(start.AddMinutes((index + 0.5) * stepMinutes))),
        ];
        await api.ImportHistoryValuesAsync(
            Id,
            new()
            {
                Series =
                [
                    new()
                    {
                        Name = "load",
                        Unit = "kW",
                        Start = start,
                        StepMinutes = stepMinutes,
                        Values = values,
                    },
                ],
            }
        );
        await (routine is null ? Task.CompletedTask : api.PutRoutineAsync(Id, routine));
    }

    public double LoadKw(DateTimeOffset time) => UsualKw(time) + ExtraKw;

    public double ConnectionKw(DateTimeOffset time) => ImportKw(LoadKw(time) - BatteryKw);

    /// <summary>Only the connection and the battery are metered.</summary>
    public SetpointRequest Read(DateTimeOffset time) =>
        new()
        {
            Time = time,
            Networks = new()
            {
                [Id] = new()
                {
                    ConnectionKw = ConnectionKw(time),
                    Batteries = new() { ["bess"] = new() { ActiveKw = BatteryKw } },
                    Soc = new() { ["bess"] = SocAt(time) },
                },
            },
        };

    public void Obey(DateTimeOffset time, Setpoints setpoints) =>
        (Soc, orderedAt, BatteryKw) = (SocAt(time), time, setpoints.Networks[0].Batteries["bess"].ActiveKw);

    /// <summary>Posts a reading, and follows the answer.</summary>
    public async Task<Setpoints> PostAsync(IDispatchApi api, DateTimeOffset time)
    {
        var setpoints = await api.PostReadingAsync(Id, Read(time));
        Obey(time, setpoints);
        return setpoints;
    }

    private double SocAt(DateTimeOffset time) =>
        Soc - (BatteryKw * (time - (orderedAt ?? time)).TotalHours / CapacityKwh);
}
