using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Tracking;

/// <summary>
/// How far each step of a day stays from all limits with idle devices, in its worst scenario and as a share of the
/// flows. Where there is room, no limit can ask for charge, and the step need not be solved by itself.
/// </summary>
internal sealed class Headroom
{
    // What must be left, beyond the correction of the forecast.
    private const double Needed = 0.1;

    private readonly double[] shares;
    private readonly double[] highestImportKw;
    private readonly double sizeKw = 1;

    public Headroom(PlanningInputs inputs, Horizon day)
    {
        (shares, highestImportKw) = (new double[day.Steps], new double[day.Steps]);
        var area = new Area(inputs, day);

        // What a participant draws is not modelled here, and a power factor can bind at any flow.
        if (
            area.OuterPorts.Count > 0
            || area.Networks.Any(network => network.ReactiveRatio is not null)
            || !Flows(area)
        )
        {
            return;
        }

        Array.Fill(shares, 1);
        foreach (var network in area.Networks)
        {
            var ownSizeKw = SizeKwOf(network);
            foreach (var point in day.AllPoints())
            {
                var room = network
                    .Contract.At(point.Step)
                    .Select(limit => -limit.ExcessKw(KwAt(network, point)) / ownSizeKw);
                shares[point.Step] = room.Append(network.Limits.HeadroomAt(point)).Append(shares[point.Step]).Min();
            }
        }

        sizeKw = SizeKwOf(area.Top);
        highestImportKw = [.. shares.Select((_, step) => day.PointsAt(step).Max(point => KwAt(area.Top, point)))];
    }

    /// <param name="correction">Of the forecast at that step, as a share of the flows.</param>
    /// <param name="peakKw">The import above which a peak is charged, if one is.</param>
    public bool IsAmple(int step, double correction, double? peakKw) =>
        Math.Min(shares[step], (peakKw - highestImportKw[step]) / sizeKw ?? 1) > Needed + correction;

    private static double KwAt(LocalNetwork network, Point point) => network.Connection[point].Real * GridModel.BaseKva;

    private static double SizeKwOf(LocalNetwork network) =>
        1 + network.Horizon.AllPoints().Max(point => Math.Abs(KwAt(network, point)));

    private static bool Flows(Area area)
    {
        try
        {
            area.Flow(CancellationToken.None);
            return true;
        }
        catch (DispatchException exception) when (exception.Code == ProblemCodes.PowerFlowDiverged)
        {
            return false;
        }
    }
}
