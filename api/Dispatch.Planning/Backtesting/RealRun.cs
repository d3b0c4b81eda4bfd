using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;
using Dispatch.Planning.Results;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Backtesting;

/// <summary>How one network ran through a real day.</summary>
/// <param name="Report">With the day as its only scenario, at each reading.</param>
/// <param name="ImportKw">The mean of each step of the plan, which is what is settled.</param>
/// <param name="Violations">Each limit counts once in a step.</param>
internal sealed record RealRun(NetworkReport Report, double[] ImportKw, int Violations)
{
    public NetworkResult Result => Report.Result;

    /// <summary>Whether no power flow was found.</summary>
    public bool IsUnsolved => Report.Grid is null;

    /// <summary>Each network of an area that has had its AC power flow.</summary>
    /// <param name="isIdle">
    /// An idle battery that starts outside its band stays there, which says nothing of the grid.
    /// </param>
    public static RealRun[] Of(Area area, DispatchedDay plan, bool isIdle)
    {
        var perStep = area.Horizon.Steps / plan.Day.Steps;
        RealRun RunOf(Goal goal)
        {
            // A real day is not asked to end at finalSoc: only the plan's expectation is.
            var report = NetworkReport.Of(goal, checksFinalState: false);
            var counted = report
                .Violations.Where(violation => !isIdle || ViolationList.IsOfGrid(violation))
                .DistinctBy(violation =>
                    (violation.Element, violation.Kind, violation.Limit, violation.Step / perStep)
                );
            var unlisted = (report.ViolationCount - report.Violations.Count) / perStep;
            return new(report, StepMeans(report.Result, plan.Day), counted.Count() + unlisted);
        }

        return [.. Goal.Alone(area, new(plan.Options), tariff: null).Select(RunOf)];
    }

    /// <summary>With idle devices. Where no power flow is found, every step counts as a violation.</summary>
    public static RealRun[] Idle(PlanningInputs real, DispatchedDay plan, CancellationToken cancellation)
    {
        var area = new Area(real, Horizon.Of(real.LeadingSet()!));
        return area.TryFlow(cancellation) ? Of(area, plan, isIdle: true) : Unsolved(real, plan.Day);
    }

    /// <summary>Where no power flow is found: idle devices and no losses, and a violation in every step.</summary>
    public static RealRun[] Unsolved(PlanningInputs real, Horizon day) =>
        [.. WithoutFlow(real).Select(report => new RealRun(report, StepMeans(report.Result, day), day.Steps))];

    /// <summary>Each network's net load in place of its import, with the mean as its plan.</summary>
    public static NetworkReport[] WithoutFlow(PlanningInputs inputs)
    {
        var horizon = Horizon.Of(inputs.LeadingSet()!);
        NetworkReport Report(string id)
        {
            var import = NetLoad.Below(id, inputs, horizon).Map(kw => new Complex(kw / GridModel.BaseKva, 0));
            return NetworkReport.OfRemote(id, horizon, import, tariff: null, withinLimits: false);
        }

        return [.. NetworkTree.Below(inputs.Top, inputs.Networks).Select(Report)];
    }

    private static double[] StepMeans(NetworkResult result, Horizon day) =>
        day.StepMeans(result.Scenarios[0].ConnectionKw);
}
