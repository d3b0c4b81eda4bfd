using Dispatch.Contracts;
using Dispatch.Planning.Metering;
using Dispatch.Series;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Days;

/// <summary>Shows a stored day.</summary>
internal sealed class DayRecords(DayRow day)
{
    private readonly Dictionary<string, double[]> measured = day.ReadMeasured();

    public DayPromise? Promise { get; } = day.ReadPromise();

    public DayRow Row => day;

    /// <summary>Those that a key's scope must cover. A participant is another owner's, which none does.</summary>
    public IEnumerable<string> Networks =>
        (Promise?.Networks ?? []).Union(
            Channels.Where(channel => channel.Quantity != Quantity.ConnectionKw).Select(channel => channel.Network)
        );

    private IEnumerable<Channel> Channels => measured.Keys.Select(Channel.Parse);

    /// <summary>Without its money.</summary>
    public DayRecord Show()
    {
        var ids = Channels.Select(channel => channel.Network).Order(StringComparer.Ordinal);
        DayNetwork[] networks =
        [
            .. new[] { day.NetworkId }.Union(Promise?.PlanKw.Keys.AsEnumerable() ?? []).Union(ids).Select(NetworkOf),
        ];
        var (top, plans, revisions) = (networks[0], Promise?.Plans ?? [], Promise?.Revisions ?? []);
        return new()
        {
            Network = day.NetworkId,
            Date = day.Date,
            Dispatch = plans.LastOrDefault()?.Dispatch,
            Start = LocalDay.InZone(day.Start, day.Zone),
            StepMinutes = day.StepMinutes,
            DayAheadKw = top.DayAheadKw,
            PlanKw = top.PlanKw,
            MeasuredKw = top.MeasuredKw,
            ImbalanceKwh =
                top.PlanKw.Zip(top.MeasuredKw, (plan, kw) => Math.Abs(kw - plan ?? 0)).Sum() * day.StepMinutes / 60,
            RevisedKwh = revisions.Sum(revision => revision.RevisedKwh) + plans.Sum(plan => plan.RevisedKwh),
            Revisions = revisions,
            Plans = plans,
            ScheduleVersion = Promise?.Version,
            Verdict = Promise?.Verdict,
            Converged = Promise?.Converged,
            DoubtedSteps = StepsWith(Quantity.Doubted),
            FallbackSteps = StepsWith(Quantity.Fallback),
            Networks = networks,
        };
    }

    /// <summary>The prices of one use of devices, each with the power that it is paid on.</summary>
    public IEnumerable<(double PerMwh, double[] Kw)> PricedUse(Quantity quantity) =>
        from price in Promise!.Pricing!.PerMwh
        where Channel.Parse(price.Key).Quantity == quantity
        select (price.Value, measured.GetValueOrDefault(price.Key, []));

    private double?[] ValuesOf(string network, Quantity quantity, string name = "") =>
        measured.TryGetValue(new Channel(network, quantity, name).Key, out var values)
            ? Array.ConvertAll(values, value => double.IsNaN(value) ? (double?)null : value)
            : new double?[day.Steps.Count];

    private int[] StepsWith(Quantity quantity) =>
        [.. ValuesOf(day.NetworkId, quantity).Index().Where(step => step.Item > 0).Select(step => step.Index)];

    private IEnumerable<string> NamesIn(string network, params Quantity[] quantities) =>
        Channels
            .Where(channel => channel.Network == network && quantities.Contains(channel.Quantity))
            .Select(channel => channel.Name)
            .Distinct()
            .Order(StringComparer.Ordinal);

    private DayNetwork NetworkOf(string id) =>
        new()
        {
            Network = id,
            DayAheadKw = Promise?.DayAheadKw.GetValueOrDefault(id) ?? [],
            PlanKw = Promise?.PlanKw.GetValueOrDefault(id) ?? [],
            MeasuredKw = ValuesOf(id, Quantity.ConnectionKw),
            Batteries =
            [
                .. NamesIn(id, Quantity.Soc, Quantity.OrderedKw, Quantity.BatteryKw)
                    .Select(battery => new DayBattery
                    {
                        Id = battery,
                        Soc = ValuesOf(id, Quantity.Soc, battery),
                        OrderedKw = ValuesOf(id, Quantity.OrderedKw, battery),
                        OrderedKvar = ValuesOf(id, Quantity.OrderedKvar, battery),
                        MeasuredKw = ValuesOf(id, Quantity.BatteryKw, battery),
                    }),
            ],
            Generators =
            [
                .. NamesIn(id, Quantity.CurtailedKw)
                    .Select(generator => new DayGenerator
                    {
                        Id = generator,
                        OrderedKw = ValuesOf(id, Quantity.OrderedCurtailmentKw, generator),
                        CurtailedKw = ValuesOf(id, Quantity.CurtailedKw, generator),
                    }),
            ],
        };
}
