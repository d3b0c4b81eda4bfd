using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Devices;

/// <summary>A battery behind a four-quadrant converter. Its ratings and its band of charge never give way.</summary>
internal sealed class BatteryDevice(LocalNetwork network, BatteryNodes nodes) : Device(network)
{
    public const double SocTolerance = 0.002;

    public Battery Battery => nodes.Battery;

    public string Id => Battery.Id;

    /// <summary>p, the discharge, which enters behind the loss resistance.</summary>
    public Input Active { get; } = network.Inputs.AddControl(nodes.Inner, Complex.One);

    /// <summary>q, the reactive injection at the bus.</summary>
    public Input Reactive { get; } = network.Inputs.AddControl(nodes.Bus, Complex.ImaginaryOne);

    public StateOfCharge Charge { get; } = new(nodes.Battery, network.Horizon);

    /// <summary>A battery that starts outside its band may stay there, but not move further out.</summary>
    public double LowestSoc => Math.Min(Battery.MinSoc, Battery.InitialSoc);

    /// <inheritdoc cref="LowestSoc"/>
    public double HighestSoc => Math.Max(Battery.MaxSoc, Battery.InitialSoc);

    private double LeastPu => -Battery.ChargeLimitKw / GridModel.BaseKva;

    private double MostPu => Battery.DischargeLimitKw / GridModel.BaseKva;

    public override void AddVariables(ProgramBuilder program, NetworkVariables variables, Point point)
    {
        variables[Active, point] = program.NewVariable();
        variables[Reactive, point] = program.NewVariable();
    }

    // p² + q² <= ratedKva², and -maxChargeKw <= p <= maxDischargeKw
    public override void LimitPower(ProgramBuilder program, NetworkVariables variables)
    {
        foreach (var point in variables.EachPoint())
        {
            program.LimitMagnitude(
                variables[Active, point],
                variables[Reactive, point],
                Battery.RatedKva / GridModel.BaseKva
            );
            if (Battery.ChargeLimitKw < Battery.RatedKva)
            {
                program.RequireNonnegative(variables[Active, point] - LeastPu);
            }

            if (Battery.DischargeLimitKw < Battery.RatedKva)
            {
                program.RequireNonnegative(MostPu - variables[Active, point]);
            }
        }
    }

    public override void LimitState(ProgramBuilder program, NetworkVariables variables) =>
        new ChargeLimits(this, program, variables).Add();

    public override void Trim(Schedule schedule)
    {
        var soc = new ByPoint<double>(Network.Horizon);
        foreach (var point in Network.Horizon.AllPoints())
        {
            var (before, hours) = (Charge.Before(soc, point), Network.Horizon.HoursOf(point));
            var drop = Charge.DropPerPu(hours);
            var active = Math.Clamp(schedule[Active, point], (before - HighestSoc) / drop, (before - LowestSoc) / drop);
            active = Math.Clamp(active, LeastPu, MostPu);
            var kva = double.Hypot(active, schedule[Reactive, point]) * GridModel.BaseKva;
            var overload = Math.Max(1, kva / Battery.RatedKva);
            schedule[Active, point] = active / overload;
            schedule[Reactive, point] /= overload;
            soc[point] = Charge.After(before, schedule[Active, point], hours);
        }
    }

    public override IEnumerable<Setting> AtFullPower(int direction) => [new(Active, direction > 0 ? MostPu : LeastPu)];

    public override IEnumerable<Breach> Check(bool checksFinalState)
    {
        var (horizon, soc) = (Network.Horizon, ScheduledSoc());
        foreach (var point in horizon.AllPoints())
        {
            var inBand = Math.Clamp(soc[point], Battery.MinSoc, Battery.MaxSoc);
            if (Math.Abs(soc[point] - inBand) > SocTolerance)
            {
                yield return new(Id, ViolationKinds.Soc, point, soc[point], inBand);
            }
        }

        // finalSoc is asked of the expectation, so a miss has no scenario of its own, and is filed under the first.
        var reached = ExpectedFinalSoc();
        if (checksFinalState && Battery.FinalSoc is { } wanted && Math.Abs(reached - wanted) > SocTolerance)
        {
            yield return new(Id, ViolationKinds.Soc, new(0, horizon.Steps - 1), reached, wanted);
        }
    }

    /// <summary>The mean over the scenarios, at the end of its schedule.</summary>
    public double ExpectedFinalSoc()
    {
        var soc = ScheduledSoc();
        return Network.Horizon.Mean(point => soc[point])[^1];
    }

    public override NetworkResult Report(NetworkResult result)
    {
        var (kw, kvar, soc) = (ScheduledKw(Active), ScheduledKw(Reactive), ScheduledSoc());
        foreach (var (index, scenario) in result.Scenarios.Index())
        {
            scenario.Batteries[Id] = new()
            {
                ActiveKw = kw.InScenario(index),
                ReactiveKvar = kvar.InScenario(index),
                Soc = soc.InScenario(index),
            };
        }

        return result with
        {
            Batteries = [.. result.Batteries ?? [], Battery],
        };
    }

    public override NetworkSetpoints Report(NetworkSetpoints setpoints)
    {
        setpoints.Batteries[Id] = new() { ActiveKw = PresentKw(Active), ReactiveKvar = PresentKw(Reactive) };
        return setpoints;
    }

    public override IEnumerable<Setting> AsPlanned(ScenarioResult scenario, int step) =>
        Settings(scenario.Batteries[Id].ActiveKw[step], scenario.Batteries[Id].ReactiveKvar[step]);

    public override IEnumerable<Setting> AsMeasured(Measurements measured) =>
        measured.Batteries?.GetValueOrDefault(Id) is { } output ? Settings(output.ActiveKw, output.ReactiveKvar) : [];

    public override IEnumerable<Setting> AsOrdered(NetworkSetpoints setpoints, Point point) =>
        Settings(setpoints.Batteries[Id].ActiveKw, setpoints.Batteries[Id].ReactiveKvar);

    public override Measurements Measure(Measurements measured, Point point) =>
        measured with
        {
            Soc = Put(measured.Soc, Id, Math.Clamp(Charge.Before(ScheduledSoc(), point), 0, 1)),
        };

    private Setting[] Settings(double kw, double? kvar) =>
        [Setting.OfKw(Active, kw), Setting.OfKw(Reactive, kvar ?? 0)];

    private ByPoint<double> ScheduledSoc() => Charge.Under(Network.Schedule.Of(Active));
}
