using Dispatch.Grid;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Helping;

/// <summary>
/// A participant's rest of the day as the series of an offer: by scenario and step, and summed over its devices.
/// </summary>
/// <param name="future">By block, with the schedules that it would have unasked.</param>
internal sealed class LaterCourse(Area future)
{
    private readonly Blocks blocks = future.Horizon.Blocks!;

    public List<BatteryDevice> Batteries { get; } =
    [.. future.Networks.SelectMany(network => network.Devices.OfType<BatteryDevice>())];

    public List<CurtailableGenerator> Generators { get; } =
    [.. future.Networks.SelectMany(network => network.Devices.OfType<CurtailableGenerator>())];

    /// <summary>Within a block, the import has the shape of the plan.</summary>
    /// <param name="planKw">For the steps that are left.</param>
    public double[] OwnKw(double[] planKw)
    {
        var meanKw = blocks.Means(planKw);
        return ByStep((point, step) => ImportKwAt(future, point) + planKw[step] - meanKw[point.Step]);
    }

    /// <summary>How far it is to the imports of another solve.</summary>
    /// <param name="direction">1 for more import, -1 for less.</param>
    public double[] RangeKw(Area furthest, int direction, double capKw) =>
        ByStep(
            (point, _) => Math.Clamp(direction * (ImportKwAt(furthest, point) - ImportKwAt(future, point)), 0, capKw)
        );

    /// <summary>What its batteries hold above their lowest charge, or can take below their highest.</summary>
    /// <inheritdoc cref="RangeKw"/>
    /// <param name="shiftedKwh">What it takes in beyond these schedules in the present step.</param>
    public double[] RoomKwh(int direction, double shiftedKwh, double capKwh)
    {
        var charges = Batteries.ConvertAll(battery =>
            battery.Charge.Under(battery.Network.Schedule.Of(battery.Active))
        );
        double RoomOf(BatteryDevice battery, ByPoint<double> soc, Point point, int step)
        {
            var passed = (step + 1.0 - blocks.FirstStepOf(point.Step)) / blocks.SpanOf(point.Step);
            var then = double.Lerp(battery.Charge.Before(soc, point), soc[point], passed);
            return battery.Battery.CapacityKwh * (direction > 0 ? battery.HighestSoc - then : then - battery.LowestSoc);
        }

        double TotalAt(Point point, int step) =>
            Batteries.Zip(charges, (battery, soc) => RoomOf(battery, soc, point, step)).Sum();
        return ByStep((point, step) => Math.Clamp(TotalAt(point, step) - (direction * shiftedKwh), 0, capKwh));
    }

    /// <summary>Null without a curtailable generator.</summary>
    public double[]? CurtailableKw(double capKw)
    {
        static double LeftKw(CurtailableGenerator unit, Point point) =>
            (unit.AvailableAt(point) - unit.Network.Schedule[unit.Curtailed, point]) * GridModel.BaseKva;
        return Generators.Count == 0
            ? null
            : ByStep((point, _) => Math.Clamp(Generators.Sum(unit => LeftKw(unit, point)), 0, capKw));
    }

    private static double ImportKwAt(Area area, Point point) =>
        area.Top.ModelledConnection[point].Real * GridModel.BaseKva;

    private double[] ByStep(Func<Point, int, double> valueAt) =>
        [
            .. from scenario in Enumerable.Range(0, future.Horizon.Scenarios)
            from step in Enumerable.Range(0, blocks.Length)
            select ConnectionPowers.ToWatts(valueAt(new(scenario, blocks.At(step)), step)),
        ];
}
