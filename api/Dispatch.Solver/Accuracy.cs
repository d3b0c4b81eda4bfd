namespace Dispatch.Solver;

/// <summary>What both solvers aim for.</summary>
public static class Accuracy
{
    /// <summary>
    /// The duality gap, absolute or relative. It is tight because a dispatch's cost is very flat along the plan.
    /// </summary>
    public const double Gap = 1e-9;

    /// <summary>The gap that is still accepted from a solve that stalls.</summary>
    public const double StalledGap = 1e-7;

    /// <summary>The primal and dual residuals, relative to the terms that make them.</summary>
    public const double Residual = 1e-8;

    /// <summary>
    /// The residual that is still accepted from a solve that stalls. With a larger one, a small gap no longer bounds
    /// the cost's error.
    /// </summary>
    public const double StalledResidual = 1e-7;

    /// <summary>The gap and the residuals at which a draft may stop. No result is ever taken from one.</summary>
    public const double Draft = 1e-4;

    public const int MaxIterations = 200;
}
