using System.Text.Json;
using Dispatch.Contracts;

namespace Dispatch.Benchmarks.Releases;

/// <summary>What a dispatch of a case must find.</summary>
internal sealed record Reference(double CostKw2, Dictionary<string, Reference.Figures> Networks)
{
    public const double ToleranceKw = 0.5;
    private const double TolerancePercent = 0.5;

    /// <summary>
    /// From the case's expected.json, which has one by method, or null. ADMM must find the centralized optimum.
    /// </summary>
    public static Reference? Find(Sizes sizes, string name) =>
        sizes.Folder is not null && Path.Combine(sizes.Folder, name, "expected.json") is var file && File.Exists(file)
            ? JsonSerializer.Deserialize<Dictionary<string, Reference>>(File.ReadAllBytes(file), DispatchJson.Options)![
                DispatchMethods.Centralized
            ]
            : null;

    public static Reference Of(DispatchResult result) =>
        new(
            result.CostKw2,
            result.Networks.ToDictionary(one => one.Network, one => new Figures(one.MaxAbsErrorKw, one.PlanKw))
        );

    /// <summary>Whether all results converged by the structured solver and match, and how far off they are.</summary>
    public Finding Judge(IReadOnlyCollection<DispatchResult> results)
    {
        var kw = results.Max(result =>
            Networks.Max(network => network.Value.DistanceKw(Of(result).Networks[network.Key]))
        );
        var percent = results.Max(result => 100 * Math.Abs((result.CostKw2 / CostKw2) - 1));
        return results.All(result => result is { Converged: true, Solver: Solvers.Structured })
            ? new(kw <= ToleranceKw && percent <= TolerancePercent, $"{kw:0.00} kW, {percent:0.00} %")
            : new(false, "not converged, or solved by Clarabel");
    }

    internal sealed record Figures(double MaxAbsErrorKw, double[] PlanKw)
    {
        public double DistanceKw(Figures other) =>
            PlanKw
                .Select((kw, step) => Math.Abs(kw - other.PlanKw[step]))
                .Append(Math.Abs(MaxAbsErrorKw - other.MaxAbsErrorKw))
                .Max();
    }
}
