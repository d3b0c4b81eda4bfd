using Dispatch.Contracts;

namespace Dispatch.Grid;

/// <summary>One thing that is wrong with a user's input.</summary>
/// <param name="Path">Where: a field such as <c>lines[3].from</c>, a parameter, or a place in a file.</param>
public sealed record Fault(string Path, string Message)
{
    public DispatchException ToException(string code) => new(code, [(Path, Message)]);
}

/// <summary>Makes faults, and turns them into the exception that reports them all at once.</summary>
public static class Faults
{
    public static DispatchException ToException(this IEnumerable<Fault> faults, string code) =>
        new(code, faults.Select(fault => (fault.Path, fault.Message)));

    /// <summary>A fault for each name under a field that is not among the known ones.</summary>
    public static IEnumerable<Fault> Unknown(
        string field,
        IEnumerable<string>? named,
        IEnumerable<string> known,
        string noun
    ) => (named ?? []).Except(known).Select(name => new Fault($"{field}.{name}", $"no {noun} \"{name}\""));

    public static void ThrowIfAny(this IReadOnlyCollection<Fault> faults, string code)
    {
        if (faults.Count > 0)
        {
            throw faults.ToException(code);
        }
    }
}
