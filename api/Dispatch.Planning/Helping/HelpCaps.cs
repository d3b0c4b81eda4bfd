namespace Dispatch.Planning.Helping;

/// <summary>How far an owner lets its import be moved. Without a cap, each is infinite.</summary>
/// <param name="MaxKw">From its own course, also to make up for something, and in kvar too.</param>
/// <param name="Kwh">What is left to be asked.</param>
public sealed record HelpCaps(double MaxKw, double Kwh)
{
    /// <summary>For some hours.</summary>
    internal double KwFor(double hours) => Math.Min(MaxKw, Kwh / hours);
}
