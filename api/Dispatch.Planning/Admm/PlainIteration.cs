using Dispatch.Contracts;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Admm;

/// <summary>
/// The paper's form: x = participants(z - y), z = aggregator(x + y), y += x - z. Its tolerances and its adaptive
/// penalty are those of Boyd et al. (2011), sections 3.3 and 3.4.
/// </summary>
internal sealed class PlainIteration(
    Horizon horizon,
    AdmmOptions options,
    double toleranceKw,
    PlanningRun run,
    double[][] idle
) : Iteration(horizon, toleranceKw, run, idle)
{
    // While one residual is this many times the other, rho changes by the factor.
    private const double ResidualRatio = 10;
    private const double RhoFactor = 2;
    private const double RelativeTolerance = 1e-4;

    // y: the prices, divided by rho.
    private double[][] duals = Combine(0, idle, 0, idle);
    private double rho = options.Rho ?? 0.1;

    // The larger of the two residuals, each over its tolerance.
    private double relativeResidual = double.PositiveInfinity;

    // Along the plan the cost curves by 2 effort, so an iteration covers only 2 effort / rho of the way.
    protected override double RemainingDistanceFactor => Math.Max(1, rho / (8 * Effort));

    public override bool ResidualsAreWithin(double tolerances) => relativeResidual <= tolerances;

    public override void ScalePenalties(double factor)
    {
        var scaled = Math.Clamp(rho * factor, 1e-6, 1e6);
        (duals, rho) = (Combine(rho / scaled, duals, 0, duals), scaled);
    }

    public override AdmmIteration Advance(Side participants, Side aggregator)
    {
        var (penalties, before) = (Copies.Select(_ => new Penalty(Horizon, rho, null, null)).ToList(), Copies);
        Answers = participants(penalties, Combine(1, Copies, -1, duals));
        Copies = aggregator(penalties, Combine(1, Answers, 1, duals));
        var residual = Combine(1, Answers, -1, Copies);
        duals = Combine(1, duals, 1, residual);
        var step = new AdmmIteration
        {
            PrimalResidualKw = Norm(residual),
            DualResidualKw = rho * Norm(Combine(1, Copies, -1, before)),
            Rho = rho,
        };

        // The weights of each shared quantity sum to 1, so they count once each towards the dimension.
        var absolute = ToleranceKw * Math.Sqrt(SharedValues.Quantities * Math.Max(1, Copies.Length));
        relativeResidual = Math.Max(
            step.PrimalResidualKw / (absolute + (RelativeTolerance * Math.Max(Norm(Answers), Norm(Copies)))),
            step.DualResidualKw / (absolute + (RelativeTolerance * rho * Norm(duals)))
        );
        var change =
            step.PrimalResidualKw > ResidualRatio * step.DualResidualKw ? RhoFactor
            : step.DualResidualKw > ResidualRatio * step.PrimalResidualKw ? 1 / RhoFactor
            : 1;
        ScalePenalties(change);
        return step;
    }
}
