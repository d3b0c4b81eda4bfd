using Dispatch.Grid;
using Dispatch.Planning.Helping;
using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Devices;

/// <summary>
/// One battery's charge in one program. Its variable is the energy gained since the start, in MW for one step, which
/// is of the size of the powers beside it however large the battery is.
/// </summary>
internal sealed class ChargeLimits(BatteryDevice device, ProgramBuilder program, NetworkVariables variables)
{
    // Of a battery's rating: how far it may take the connection off a promised plan to return to its band.
    private const double ReturnShare = 0.01;

    // A battery in a network without a weight of its own still returns.
    private const double LeastReturnWeight = 1e-3;

    // An energy below this is the solver's tolerance, and no reason to return.
    private const double NegligibleEnergy = 1e-7;

    private readonly Horizon horizon = variables.Horizon;
    private readonly double socPerEnergy = device.Charge.DropPerPu(variables.Horizon.StepHours);
    private readonly ByPoint<Affine> energy = new(variables.Horizon);

    public void Add()
    {
        var goal = variables.Goal;
        KeepInBand();
        variables.Stores.Add(
            new(energy, EnergyAt(device.Battery.MinSoc), EnergyAt(device.Battery.MaxSoc), checkpoint =>
                EnergyAt(
                    checkpoint.PlannedSoc.GetValueOrDefault((device.Network.Id, device.Id), device.Battery.MiddleSoc)
                )
            )
        );
        if (
            goal.Reserve?.FirstOrDefault(one => (one.Network, one.Battery) == (device.Network.Id, device.Id)) is
            { } band
        )
        {
            EndPresentStepIn(band);
        }

        if (goal.FixedPlan is null)
        {
            var price = LimitPrices.StateShare * variables.LimitPrice;
            ReturnToBand(price, slackPrice => variables.NewSlackKw(slackPrice));
            ReachFinalSoc(price);
        }
        else if (!goal.IsCorrection)
        {
            // A promised plan comes first, and already holds the energy for finalSoc. So the return is a wish and no
            // limit: weight e² gives way to a price up to an error of e = price / (2 weight). Against surcharges it
            // counts no more than wear.
            var ownWeight =
                goal.TrackingWeight > 0 ? goal.TrackingWeight : Math.Max(goal.Run.DownstreamWeight, LeastReturnWeight);
            var price = goal.Tariff is { } tariff
                ? tariff.Weigh(tariff.MostWear)
                : 2 * ReturnShare * device.Battery.RatedKva;
            ReturnToBand((goal.LeastWeight ?? ownWeight) * price, slackPrice => program.NewSlackKw(slackPrice));
        }
    }

    private double EnergyAt(double soc) => (soc - device.Battery.InitialSoc) / socPerEnergy;

    // lowest <= soc[t] <= highest, where soc follows StateOfCharge
    private void KeepInBand()
    {
        var (lowest, highest) = (EnergyAt(device.LowestSoc), EnergyAt(device.HighestSoc));
        foreach (var point in variables.EachPoint())
        {
            energy[point] = program.NewVariable();
            var before = point.Previous is { } previous ? energy[horizon.DecidedAt(previous)] : 0;
            var drop = device.Charge.DropPerPu(horizon.HoursOf(point)) / socPerEnergy * variables[device.Active, point];
            program.RequireEqual(energy[point] + drop, before);
            program.RequireNonnegative(energy[point] - lowest);
            program.RequireNonnegative(highest - energy[point]);
        }
    }

    // It ranks above any plan or request, and below the grid's limits of now.
    private void EndPresentStepIn(ChargeBand band)
    {
        program.Stage = horizon.StageOf(Point.Present);
        var slack =
            ProgramRows.PuPerKw * program.NewSlackKw(LimitPrices.StateShare * variables.LimitPrice / horizon.Length);
        program.RequireNonnegative(energy[Point.Present] - EnergyAt(band.Lowest) + slack);
        program.RequireNonnegative(EnergyAt(band.Highest) - energy[Point.Present] + slack);
    }

    // A battery that starts outside its band pays at every step for the distance that is left to the nearer edge.
    private void ReturnToBand(double price, Func<double, Affine> newSlackKw)
    {
        var battery = device.Battery;
        var edge = EnergyAt(Math.Clamp(battery.InitialSoc, battery.MinSoc, battery.MaxSoc));
        if (Math.Abs(edge) < NegligibleEnergy)
        {
            return;
        }

        foreach (var point in variables.EachPoint())
        {
            var slackKw = newSlackKw(price * horizon.WeightOf(point) / horizon.Length);
            program.RequireNonnegative((Math.Sign(edge) * (energy[point] - edge)) + (ProgramRows.PuPerKw * slackKw));
        }
    }

    // sum over scenarios of probability soc[last step] = finalSoc. In each scenario it would leave no room to track.
    private void ReachFinalSoc(double price)
    {
        // Under a tariff, a free end would sell the charge that tomorrow needs.
        var middle = variables.Goal.Tariff is null ? (double?)null : device.Battery.MiddleSoc;
        if ((device.Battery.FinalSoc ?? middle) is not { } finalSoc)
        {
            return;
        }

        program.Stage = Stage.Global;
        var missing = ProgramRows.PuPerKw * variables.NewSlackKw(price / horizon.Steps);
        var surplus = ProgramRows.PuPerKw * variables.NewSlackKw(price / horizon.Steps);
        program.RequireZero(missing - surplus - EnergyAt(finalSoc) + variables.Expected(energy, horizon.Steps - 1));
    }
}
