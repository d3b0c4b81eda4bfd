using System.Runtime.CompilerServices;
using Dispatch.Planning;

namespace Dispatch.Tests.Planning;

public class PlanningRunTests
{
    [Fact]
    public void One_collection_frees_the_solvers_of_a_run_that_is_over()
    {
        var solver = SolverOfEndedRun();
        GC.Collect();
        Assert.False(solver.IsAlive);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference SolverOfEndedRun() =>
        new(new PlanningRun(Cases.Request()).NewSolver(), trackResurrection: true);
}
