namespace Dispatch.Planning.Model;

/// <summary>How a network runs: the value of each input at each point, in per unit.</summary>
internal sealed class Schedule(NetworkInputs inputs, Horizon horizon) : InputTable<double>(inputs, horizon)
{
    public void Apply(Point point, IEnumerable<Setting> settings)
    {
        foreach (var (input, value) in settings)
        {
            this[input, point] = value;
        }
    }

    public Schedule Copy()
    {
        var copy = new Schedule(Inputs, Horizon);
        copy.Restore(Values);
        return copy;
    }

    /// <summary>A copy with every control at zero: idle batteries, and no curtailment.</summary>
    public Schedule Idle()
    {
        var idle = Copy();
        foreach (var point in Horizon.AllPoints())
        {
            foreach (var input in Inputs.All)
            {
                idle[input, point] = input.IsControl ? 0 : this[input, point];
            }
        }

        return idle;
    }

    /// <summary>Moves every value a share of the way to another schedule's.</summary>
    public void MoveTowards(Schedule other, double share)
    {
        for (var slot = 0; slot < Values.Length; slot++)
        {
            Values[slot] = double.Lerp(Values[slot], other.Values[slot], share);
        }
    }

    /// <summary>Takes the present step from a schedule of the same network over another horizon.</summary>
    public void CopyPresentFrom(Schedule other) => other.Values.AsSpan(0, Inputs.All.Length).CopyTo(Values);

    /// <summary>Takes every scenario's controls from a schedule of the same network with one scenario.</summary>
    public void CopyControlsFrom(Schedule other)
    {
        foreach (var point in Horizon.AllPoints())
        {
            foreach (var input in Inputs.All)
            {
                this[input, point] = input.IsControl ? other[input, point with { Scenario = 0 }] : this[input, point];
            }
        }
    }

    /// <summary>The form in which a checkpoint stores it.</summary>
    public double[] Save() => [.. Values];

    public void Restore(double[] saved) => saved.CopyTo(Values, 0);
}
