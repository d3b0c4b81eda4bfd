using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Admm;

/// <summary>One of the quantities that a connection shares, as a program has it.</summary>
/// <param name="KwPerUnit">What brings it to the scale of the shared vector.</param>
internal sealed record SharedQuantity(ByPoint<Affine> Values, double KwPerUnit);

/// <summary>
/// What one connection shares, as one vector in kW on which the iterations work: the series of P, of Q, and of the
/// voltage, scaled so that one penalty suits all three.
/// </summary>
/// <param name="KwPerVoltagePu">The voltage's scale.</param>
internal sealed record SharedValues(double KwPerVoltagePu)
{
    public const int Quantities = 3;

    // The size of a grid that the usual scale suits.
    private const double UsualKva = 1000;

    /// <summary>That of version 1 of the protocol, and of all but small grids.</summary>
    public static SharedValues Usual { get; } = new(GridLimits.VoltageScale * GridModel.BaseKva);

    /// <summary>
    /// In a smaller grid a kW moves the voltage further, and the voltage's penalty would hold every power back. The
    /// scale follows by whole halvings, which tell participants little of the size.
    /// </summary>
    public static SharedValues ForGridOf(double sizeKva) =>
        new(Math.ScaleB(Usual.KwPerVoltagePu, Math.Min(0, Math.ILogB(sizeKva / UsualKva))));

    public double[] ToVector(ConnectionSeries series) =>
        [.. series.ActiveKw, .. series.ReactiveKvar, .. series.VoltagePu.Select(voltage => voltage * KwPerVoltagePu)];

    public ConnectionSeries ToSeries(double[] vector, Horizon horizon)
    {
        var series = horizon.Split(vector);
        return new()
        {
            ActiveKw = series[0].ToArray(),
            ReactiveKvar = series[1].ToArray(),
            VoltagePu = series[2].Map(kw => kw / KwPerVoltagePu).ToArray(),
        };
    }

    /// <summary>In the order of the vector.</summary>
    public SharedQuantity[] InOrder(ConnectionVariables variables) =>
        [
            new(variables.Active, GridModel.BaseKva),
            new(variables.Reactive, GridModel.BaseKva),
            new(variables.Voltage, KwPerVoltagePu),
        ];

    /// <summary>The vector that a program's solution gives.</summary>
    public double[] In(ConnectionVariables variables, Solution solution) =>
        Vectors.Concatenate(
            InOrder(variables)
                .Select(quantity =>
                    quantity.Values.Map(value => value.In(solution.Values) * quantity.KwPerUnit).ToArray()
                )
        );
}
