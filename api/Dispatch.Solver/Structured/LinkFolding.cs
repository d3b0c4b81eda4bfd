namespace Dispatch.Solver.Structured;

/// <summary>
/// Takes the states that no bound holds out of the condensed system. Such a state has whatever value its link needs, so
/// the links on either side add up to one equation and have one multiplier, and those after a chain's last held state
/// have none. The unknowns that the factor's first phase leaves open are then T μ, for a far shorter μ.
/// </summary>
internal sealed class LinkFolding
{
    public const int None = -1;

    private readonly State[] states;
    private readonly int[] positions;

    private readonly int variables,
        firstOpen;

    // By position.
    private readonly bool[] isFree;

    // By state, during a solve: its link's right side, and the part of that link's multiplier which is known at once.
    private readonly double[] linkRhs,
        linkStart;

    private SparseMatrix rows = null!,
        columns = null!;

    public LinkFolding(State[] states, int variables, CondensedMatrix matrix)
    {
        (this.states, this.variables, positions, firstOpen) = (
            states,
            variables,
            matrix.Positions,
            matrix.Pattern.FirstOpen
        );
        (Unknowns, Shares) = (new int[positions.Length - firstOpen], new double[positions.Length - firstOpen]);
        (isFree, linkRhs, linkStart) = (
            new bool[positions.Length],
            new double[states.Length],
            new double[states.Length]
        );
    }

    /// <summary>By open position: its entry of μ, or <see cref="None"/>.</summary>
    public int[] Unknowns { get; }

    /// <summary>By open position: its entry of T.</summary>
    public double[] Shares { get; }

    public bool IsFree(int position) => isFree[position];

    /// <summary>Finds T for the rows that are held now, and returns the length of μ.</summary>
    public int Fold(SparseMatrix byRows, SparseMatrix byColumns, Cones cones)
    {
        (rows, columns) = (byRows, byColumns);
        Array.Fill(Shares, 1);
        Array.Clear(Unknowns);
        foreach (var state in states)
        {
            var isHeld = columns.Values[state.Entry] == 0;
            foreach (var row in columns.IndicesOf(state.Variable))
            {
                isHeld |= cones.Weights[row] != 0;
            }

            (isFree[positions[state.Variable]], Unknowns[OpenPlaceOf(state.Link)]) = (!isHeld, isHeld ? 0 : None);
        }

        var count = 0;
        foreach (ref var unknown in Unknowns.AsSpan())
        {
            unknown = unknown == None ? None : count++;
        }

        // A free state's own equation is a λ[link] + b λ[next] = 0.
        for (var index = states.Length - 1; index >= 0; index--)
        {
            if (states[index] is { Next: >= 0 } state && isFree[positions[state.Variable]])
            {
                var (link, next) = (OpenPlaceOf(state.Link), OpenPlaceOf(state.Next));
                Unknowns[link] = Unknowns[next];
                Shares[link] = -Shares[next] * columns.Values[state.Entry + 1] / columns.Values[state.Entry];
            }
        }

        return count;
    }

    /// <summary>
    /// Before a solve, from the end of each chain: gives each link the multiplier that leaves its free state nothing on
    /// the right side.
    /// </summary>
    public void Prepare(double[] x)
    {
        for (var index = states.Length - 1; index >= 0; index--)
        {
            var (state, own) = (states[index], positions[states[index].Variable]);
            (linkRhs[index], linkStart[index]) = (x[positions[variables + state.Link]], 0);
            if (isFree[own] && x[own] != 0)
            {
                linkStart[index] = x[own] / columns.Values[state.Entry];
                for (var k = rows.Starts[state.Link]; k < rows.Starts[state.Link + 1]; k++)
                {
                    x[positions[rows.Indices[k]]] -= linkStart[index] * rows.Values[k];
                }

                x[own] = 0;
            }
        }
    }

    /// <summary>After it, from the start of each chain: gives each free state the value that meets its link.</summary>
    public void Complete(double[] x)
    {
        for (var index = 0; index < states.Length; index++)
        {
            var (state, own) = (states[index], positions[states[index].Variable]);
            if (isFree[own])
            {
                (var rest, x[own]) = (linkRhs[index], 0);
                for (var k = rows.Starts[state.Link]; k < rows.Starts[state.Link + 1]; k++)
                {
                    rest -= rows.Values[k] * x[positions[rows.Indices[k]]];
                }

                x[own] = rest / columns.Values[state.Entry];
                x[positions[variables + state.Link]] += linkStart[index];
            }
        }
    }

    private int OpenPlaceOf(int link) => positions[variables + link] - firstOpen;
}
