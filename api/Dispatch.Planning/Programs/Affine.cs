using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Dispatch.Solver;

namespace Dispatch.Planning.Programs;

/// <summary>
/// A constant plus multiples of a program's variables, with the operators that let a constraint read like its equation.
/// </summary>
internal readonly struct Affine
{
    // Most expressions have one or two terms, which then need no array.
    private readonly FewTerms few;
    private readonly Term[]? many;
    private readonly int count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Affine(double constant, Term only) => (Constant, few[0], count) = (constant, only, 1);

    public Affine(double constant, ReadOnlySpan<Term> terms, ReadOnlySpan<Term> more = default)
    {
        (Constant, count) = (constant, terms.Length + more.Length);
        if (count > FewTerms.Length)
        {
            many = [.. terms, .. more];
            return;
        }

        for (var index = 0; index < count; index++)
        {
            few[index] = index < terms.Length ? terms[index] : more[index - terms.Length];
        }
    }

    /// <summary>Its value where all variables are zero.</summary>
    public double Constant { get; private init; }

    [UnscopedRef]
    public ReadOnlySpan<Term> Terms
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => many ?? ((ReadOnlySpan<Term>)few)[..count];
    }

    /// <summary>Whether it is given, and the solver has no say in it.</summary>
    public bool IsConstant => count == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Affine(double constant) => new() { Constant = constant };

    public static Affine operator +(in Affine left, in Affine right) =>
        new(left.Constant + right.Constant, left.Terms, right.Terms);

    public static Affine operator -(in Affine left, in Affine right) => left + (-1 * right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Affine operator +(in Affine left, double right) => left with { Constant = left.Constant + right };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Affine operator -(in Affine left, double right) => left with { Constant = left.Constant - right };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Affine operator *(double factor, in Affine value) =>
        value.count == 1 ? new(factor * value.Constant, Scaled(value.few[0], factor)) : Scaled(value, factor);

    /// <summary>Its value in a program's solution.</summary>
    public double In(double[] solution)
    {
        var value = Constant;
        foreach (var (variable, coefficient) in Terms)
        {
            value += coefficient * solution[variable];
        }

        return value;
    }

    private static Term Scaled(Term term, double factor) => new(term.Variable, factor * term.Coefficient);

    private static Affine Scaled(in Affine value, double factor)
    {
        var room = default(FewTerms);
        var scaled = value.many is null ? ((Span<Term>)room)[..value.count] : new Term[value.count];
        for (var index = 0; index < scaled.Length; index++)
        {
            scaled[index] = Scaled(value.Terms[index], factor);
        }

        return new(factor * value.Constant, scaled);
    }

    [InlineArray(Length)]
    private struct FewTerms
    {
        public const int Length = 2;

        private Term first;
    }
}
