using System.Numerics.Tensors;
using Dispatch.Solver.Kernels;
using Dispatch.Threading;

namespace Dispatch.Solver.Structured;

/// <summary>
/// A left-looking LDL' factorisation of a quasi-definite matrix, which runs the tasks of each phase in parallel.
/// </summary>
internal sealed class SupernodalFactor
{
    private const int RowsPerChunk = 96;

    // A factor with fewer entries is done before another thread has woken.
    private const int EntriesPerThread = 20_000;
    private readonly FactorStorage storage;
    private readonly PanelKernel kernel;
    private readonly Workspace[] workspaces;
    private readonly bool isShared;

    // By panel.
    private readonly bool[] isStale;
    private readonly ParallelLoop factorLoop,
        forwardLoop,
        backwardLoop;
    private (int From, int To)[] tasks = [];
    private double[] vector = [];
    private int factoredPhases;
    private CancellationToken cancellation;

    public SupernodalFactor(FactorPattern pattern, double[] signs, PanelKernel kernel)
    {
        (storage, this.kernel, isStale) = (new(pattern, signs), kernel, new bool[pattern.Panels.Length]);
        var threads = (int)Math.Clamp(pattern.Size / EntriesPerThread, 1, Workers.Threads);
        workspaces =
        [
            .. Enumerable
                .Range(0, Math.Min(threads, pattern.Phases.Max(phase => phase.Length)))
                .Select(_ => new Workspace(storage, kernel)),
        ];
        factorLoop = new(FactorTask);
        isShared = threads > 1;
        forwardLoop = new(thread =>
        {
            for (var (task, end) = ParallelLoop.Share(tasks.Length, thread, ThreadsInUse); task < end; task++)
            {
                kernel.Forward(
                    storage,
                    tasks[task].From,
                    tasks[task].To,
                    vector,
                    workspaces[thread].Spill,
                    workspaces[thread].Scratch
                );
            }
        });
        backwardLoop = new(thread =>
        {
            for (var (task, end) = ParallelLoop.Share(tasks.Length, thread, ThreadsInUse); task < end; task++)
            {
                kernel.Backward(storage, tasks[task].From, tasks[task].To, vector, workspaces[thread].Scratch);
            }
        });
    }

    public FactorPattern Pattern => storage.Pattern;

    private int ThreadsInUse => Math.Min(workspaces.Length, tasks.Length);

    /// <summary>Whether any change has been noted since it was factored.</summary>
    public bool IsStale { get; private set; }

    public bool IsAllStale { get; private set; }

    public void NoteAllChanged() => IsStale = IsAllStale = true;

    /// <summary>
    /// A change of a column's values reaches its own panel, and those above it in the elimination tree.
    /// </summary>
    public void NoteChange(int column)
    {
        IsStale = true;
        for (var panel = Pattern.PanelOf[column]; panel >= 0 && !isStale[panel]; panel = Pattern.ParentOf(panel))
        {
            isStale[panel] = true;
        }
    }

    /// <summary>
    /// Factors what has changed of the matrix with these values, in the order of its pattern's entries.
    /// </summary>
    /// <param name="phases">How many, from the first.</param>
    public void Factor(double[] values, int phases, CancellationToken token)
    {
        (vector, cancellation) = (values, token);
        IsAllStale |= storage.MakeRoom(phases) || phases > factoredPhases;
        foreach (var phase in Pattern.Phases.AsSpan(0, phases))
        {
            tasks = phase;
            factorLoop.Run(tasks.Length, isShared);
        }

        Array.Clear(isStale);
        (IsStale, IsAllStale, factoredPhases) = (false, false, phases);
    }

    /// <summary>Replaces x by the solution, both in elimination order.</summary>
    public void Solve(double[] x)
    {
        Forward(x, Pattern.Phases.Length);
        Backward(x, Pattern.Phases.Length);
    }

    /// <summary>A panel of L, column after column.</summary>
    public ReadOnlySpan<double> EntriesOf(in Panel panel) =>
        storage.Entries.AsSpan((int)panel.Offset, panel.Width * panel.Height);

    public ReadOnlySpan<double> PivotsOf(in Panel panel) => storage.Pivots.AsSpan(panel.First, panel.Width);

    /// <summary>Solves with the columns of L in the first phases.</summary>
    public void Forward(double[] x, int phases)
    {
        vector = x;
        foreach (var phase in Pattern.Phases.AsSpan(0, phases))
        {
            tasks = phase;
            forwardLoop.Run(ThreadsInUse);

            // What the tasks owe to later phases is added in a fixed order, so that the result does not depend on
            // timing.
            for (var thread = 0; thread < ThreadsInUse; thread++)
            {
                var last = Pattern.Panels[tasks[^1].To - 1];
                var spill = workspaces[thread].Spill.AsSpan(last.First + last.Width);
                var later = x.AsSpan(last.First + last.Width);
                TensorPrimitives.Add(later, spill, later);
                spill.Clear();
            }
        }
    }

    /// <summary>Solves with D L' in the first phases, once the rest of x is known.</summary>
    public void Backward(double[] x, int phases)
    {
        vector = x;
        for (var phase = phases - 1; phase >= 0; phase--)
        {
            tasks = Pattern.Phases[phase];
            backwardLoop.Run(ThreadsInUse);
        }
    }

    private void FactorTask(int task)
    {
        // Where there are more cores than tasks, the rows of a tall panel are shared out as well.
        var spare = Workers.Threads / tasks.Length;
        for (var panel = tasks[task].From; panel < tasks[task].To; panel++)
        {
            if (!IsAllStale && !isStale[panel])
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            var height = Pattern.Panels[panel].Height;
            kernel.Load(storage, panel, vector);
            if (spare > 1 && height >= 2 * RowsPerChunk && task < workspaces.Length)
            {
                workspaces[task].UpdateInChunks(panel, Math.Min(2 * spare, height / RowsPerChunk));
            }
            else
            {
                kernel.Update(storage, panel, 0, height);
            }

            kernel.Factor(storage, panel);
        }
    }

    /// <summary>What one thread needs for itself.</summary>
    private sealed class Workspace
    {
        private readonly ParallelLoop updateLoop;
        private int panel,
            chunks;

        public Workspace(FactorStorage storage, PanelKernel kernel)
        {
            (Spill, Scratch) = (new double[storage.Pivots.Length], new double[storage.Identity.Length]);
            updateLoop = new(chunk =>
            {
                var (from, to) = ParallelLoop.Share(storage.Pattern.Panels[panel].Height, chunk, chunks);
                kernel.Update(storage, panel, from, to);
            });
        }

        /// <summary>This thread's part of the forward solve on the columns of later phases.</summary>
        public double[] Spill { get; }

        public double[] Scratch { get; }

        public void UpdateInChunks(int target, int count)
        {
            (panel, chunks) = (target, count);
            updateLoop.Run(count);
        }
    }
}
