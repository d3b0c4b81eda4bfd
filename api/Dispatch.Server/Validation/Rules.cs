using System.Globalization;
using System.Linq.Expressions;
using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Series;
using FluentValidation;

namespace Dispatch.Server.Validation;

/// <summary>The bounds, tests and wordings that the rules of several resources share.</summary>
internal static partial class Rules
{
    public const string IdForm =
        "must be 1 to 64 letters, digits, points, hyphens or underscores, starting with a letter or digit";
    public const string ZoneForm = "must be a time zone such as Europe/Zurich";
    public const string DateForm = "must be a date such as 2025-06-21";
    public const string TimeOfDayForm = "must be a time of day as HH:mm, such as 12:00";
    public const string CurrencyForm = "must be three capital letters, such as EUR";
    public const string PowerForm = "is beyond 10 GW; check its unit";
    public const int LongestLabel = 200,
        LastYear = 2200,
        MinutesPerDay = 1440;

    /// <summary>The voltages at a connection that a power flow may be asked for.</summary>
    public const double LowestConnectionPu = 0.5,
        HighestConnectionPu = 1.5;

    public static readonly string LabelForm = $"must be 1 to {LongestLabel} characters";
    public static readonly string YearForm = $"must be before the year {LastYear}";

    /// <summary>10 GW, in kW: beyond any distribution grid, and so most likely a wrong unit.</summary>
    public const double LargestKw = 1e7;

    public const double LargestPrice = PriceSeries.LargestPrice;

    public static bool IsCurrency(string? code) =>
        code is null || (code.Length == 3 && code.All(char.IsAsciiLetterUpper));

    public static bool IsDate(string? text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var date)
        && date.Year is >= 1900 and <= LastYear;

    public static bool IsId(string id) => IdPattern().IsMatch(id);

    public static bool IsLabel(string text) => text.Length is > 0 and <= LongestLabel;

    public static bool IsZone(string? zone) => zone is null || LocalDay.FindZone(zone) is not null;

    public static string JsonName(Type type, MemberInfo? member, LambdaExpression expression) =>
        JsonNamingPolicy.CamelCase.ConvertName(member?.Name ?? "");

    /// <summary>The first value of a series that is out of range, if there is one.</summary>
    public static IEnumerable<Fault> Range(string path, double[]? values, double lowest, double highest) =>
        Array.FindIndex(values ?? [], value => value < lowest || value > highest) is >= 0 and var index
            ? [new($"{path}[{index}]", FormattableString.Invariant($"must be from {lowest:0.###} to {highest:0.###}"))]
            : [];

    /// <summary>The fault of a series that must have a value for each step, each within a range.</summary>
    public static IEnumerable<Fault> Series(string path, double[]? values, int steps, double lowest, double highest) =>
        values is null ? []
        : values.Length == 0 ? [new(path, "needs at least one value")]
        : values.Length != steps ? [new(path, $"has {values.Length} values, where the others have {steps}")]
        : Range(path, values, lowest, highest);

    public static IEnumerable<Fault> Powers(string path, Dictionary<string, double>? powers) =>
        (powers ?? [])
            .Where(power => Math.Abs(power.Value) > LargestKw)
            .Select(power => new Fault($"{path}.{power.Key}", PowerForm));

    /// <summary>Null for a value that is allowed, and for none.</summary>
    public static string? FaultUnlessOneOf(string? value, IReadOnlyCollection<string> allowed) =>
        value is null || allowed.Contains(value) ? null : $"must be one of {string.Join(", ", allowed)}";

    /// <summary>For a parameter with a fixed choice.</summary>
    public static void RequireOneOf(string path, string? value, params string[] allowed)
    {
        if (FaultUnlessOneOf(value, allowed) is { } cause)
        {
            throw new Fault(path, cause).ToException(ProblemCodes.InvalidRequest);
        }
    }

    /// <summary>For the parameters from and to.</summary>
    public static void RequireOrder(bool isReversed) =>
        If(isReversed, "to", "is before from").ToList().ThrowIfAny(ProblemCodes.InvalidRequest);

    public static IEnumerable<Fault> If(bool faulty, string path, string cause) => faulty ? [new(path, cause)] : [];

    /// <summary>Runs a validator on a value, and lists what it finds.</summary>
    public static List<Fault> FaultsOf<T>(this IValidator<T> validator, T value) =>
        [
            .. validator
                .Validate(value)
                .Errors.Take(ShapeCheck.MaxFaults)
                .Select(error => new Fault(error.PropertyName, error.ErrorMessage)),
        ];

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9._-]{0,63}\z")]
    private static partial Regex IdPattern();
}
