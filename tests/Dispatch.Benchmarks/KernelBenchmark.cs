using Dispatch.Planning;
using Dispatch.Solver;
using Dispatch.Solver.Kernels;
using Dispatch.Solver.Structured;
using Dispatch.Testing;
using Dispatch.Threading;

namespace Dispatch.Benchmarks;

/// <summary>
/// The rate of one whole factorisation, assembly included, of a program with 20 LV grids and 15 scenarios.
/// </summary>
internal static class KernelBenchmark
{
    public static void Run()
    {
        ConeProgram? program = null;
        var request = Cases.Request() with { MaxPasses = 1 };
        Planner.Plan(
            Cases.Synthetic(20, 15, steps: 48),
            request,
            new(request) { Observe = (_, seen) => program = seen with { FewRowsBind = false } },
            null,
            default
        );
        Measure.Header("Kernel", "One thread, GFlop/s", "All threads, GFlop/s");

        // The widest come first, and the processor lacks those before its fastest.
        (string Name, PanelKernel Kernel)[] kernels =
        [
            ("Vector512", PanelKernel.Wide),
            ("Vector256", PanelKernel.Medium),
            ("Portable", PanelKernel.Portable),
        ];
        foreach (var (name, kernel) in kernels.SkipWhile(candidate => candidate.Kernel != PanelKernel.Fastest))
        {
            var solver = new StructuredSolver { Kernel = kernel };
            solver.Solve(program!, default);
            string Rate(int threads)
            {
                Workers.Threads = threads;
                return $"{solver.System!.Flops / Measure.Seconds(() => solver.System.Factor(default)) / 1e9:0.0}";
            }

            Measure.Row(name, Rate(1), Rate(Environment.ProcessorCount));
        }
    }
}
