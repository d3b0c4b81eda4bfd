using System.Text.RegularExpressions;

namespace Dispatch.Formats.Grids.Matpower;

/// <summary>
/// The matrices of a case file. The file is never run: the few statements by which MATPOWER's distribution cases
/// convert their units are recognised and carried out, those that set a field of no use to us are left out, and any
/// other is refused.
/// </summary>
internal sealed partial class CaseScript
{
    private static readonly string[] WithoutEffect = ["gencost", "areas", "gentype", "genfuel"];
    private static readonly string[] Used = ["version", "baseMVA", "bus", "gen", "branch"];
    private readonly Dictionary<string, double> variables = [];
    private readonly Dictionary<string, List<double[]>> matrices = [];

    public CaseScript(string text, SourceGrid grid)
    {
        foreach (var (line, statement) in Statements.Of(text))
        {
            if (statement == "return")
            {
                break;
            }

            if (UnusedField(statement) is { } field)
            {
                if (!WithoutEffect.Contains(field))
                {
                    grid.Note("These fields of the case were left out", FileFaults.Quote($"mpc.{field}"));
                }
            }
            else if (!Assign(statement, line) && !Convert(Space().Replace(statement, ""), $"line {line}"))
            {
                grid.Refusals.Add(new($"line {line}", $"the statement {FileFaults.Quote(statement)} is not supported"));
            }
        }
    }

    public string? Name { get; private set; }

    public string[] BusNames { get; private set; } = [];

    public double BaseMva =>
        Matrix("baseMVA", 1) is [[> 0 and < 1e9 and var mva]]
            ? mva
            : throw FileFaults.Unreadable("mpc.baseMVA", "must be one positive number");

    /// <summary>The rows of a matrix, which must all have one length, of at least so many columns.</summary>
    public List<double[]> Matrix(string name, int columns) =>
        !matrices.TryGetValue(name, out var rows) ? throw FileFaults.Unreadable($"mpc.{name}", "is missing")
        : rows.FindIndex(row => row.Length < columns || row.Length != rows[0].Length) is >= 0 and var faulty
            ? throw FileFaults.Unreadable(
                $"mpc.{name} row {faulty + 1}",
                $"has {rows[faulty].Length} columns, where {Math.Max(columns, rows[0].Length)} are expected"
            )
        : rows;

    // The field of which the statement sets all or a part, if we do not read it.
    private static string? UnusedField(string statement) =>
        FieldChange().Match(statement) is { Success: true, Groups: [_, var field, var part] }
        && !Used.Contains(field.Value)
        && (field.Value != "bus_name" || part.Length > 0)
            ? field.Value
            : null;

    // Takes the function's heading or a field of mpc; false if the statement is neither, or the field is not known.
    private bool Assign(string statement, int line)
    {
        if (Heading().Match(statement) is { Success: true } heading)
        {
            Name = heading.Groups[1].Value;
            return true;
        }

        if (Assignment().Match(statement) is not { Success: true } assignment)
        {
            return false;
        }

        var (field, value) = (assignment.Groups[1].Value, statement[assignment.Length..]);
        if (field is "baseMVA" or "bus" or "gen" or "branch")
        {
            var rows = (value is ['[', .., ']'] ? value[1..^1] : value)
                .Split('\n')
                .SelectMany(
                    (text, offset) => text.Split(';').Select(row => new Arithmetic(row, $"line {line + offset}").Row())
                );
            matrices[field] = [.. rows.Where(row => row.Length > 0)];
        }
        else if (field == "bus_name")
        {
            BusNames =
            [
                .. Quoted()
                    .Matches(value)
                    .Select(name => name.Value[1..^1].Replace("''", "'", StringComparison.Ordinal).Trim()),
            ];
        }
        else
        {
            return field == "version" && value is "'2'" or "\"2\"" or "2";
        }

        return true;
    }

    // Carries out a conversion of units; false if it is not known. Statements are compared without spaces and commas.
    private bool Convert(string statement, string place)
    {
        double Variable(string name) =>
            variables.TryGetValue(name, out var value)
                ? value
                : throw FileFaults.Unreadable(place, $"{name} has not been set");
        void Scale(string matrix, int first, double divisor) =>
            Matrix(matrix, first + 2)
                .ForEach(row => (row[first], row[first + 1]) = (row[first] / divisor, row[first + 1] / divisor));
        switch (statement.Replace(",", "", StringComparison.Ordinal))
        {
            case "define_constants" or "end" or "endfunction":
                return true;
            case var indices when IndexNames().IsMatch(indices):
                return true;
            case "Vbase=mpc.bus(1BASE_KV)*1e3":
                variables["Vbase"] = Matrix("bus", 10).Select(row => row[9] * 1e3).FirstOrDefault();
                return true;
            case "Sbase=mpc.baseMVA*1e6":
                variables["Sbase"] = BaseMva * 1e6;
                return true;
            case "mpc.branch(:[BR_RBR_X])=mpc.branch(:[BR_RBR_X])/(Vbase^2/Sbase)":
                Scale("branch", 2, Variable("Vbase") * Variable("Vbase") / Variable("Sbase"));
                return true;
            case "mpc.bus(:[PDQD])=mpc.bus(:[PDQD])/1e3":
                Scale("bus", 2, 1e3);
                return true;
            case var _
                when statement.StartsWith("pf=", StringComparison.Ordinal)
                    && new Arithmetic(statement[3..], place).Row() is [> 0 and <= 1 and var factor]:
                variables["pf"] = factor;
                return true;
            case "mpc.bus(:QD)=mpc.bus(:PD)*sin(acos(pf))":
                Matrix("bus", 4).ForEach(row => row[3] = row[2] * Math.Sin(Math.Acos(Variable("pf"))));
                return true;
            case "mpc.bus(:PD)=mpc.bus(:PD)*pf":
                Matrix("bus", 4).ForEach(row => row[2] *= Variable("pf"));
                return true;
            default:
                return false;
        }
    }

    [GeneratedRegex(@"^function\s*(?:\smpc|\[\s*mpc\s*\])\s*=\s*(\w{1,200})\s*(?:\(\s*\))?$")]
    private static partial Regex Heading();

    [GeneratedRegex(@"^mpc\.(\w+)\s*=\s*")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"^mpc\.(\w+)\s*([.({](?:[^=]|[=<>~]=)*)?=[^=]", RegexOptions.NonBacktracking)]
    private static partial Regex FieldChange();

    [GeneratedRegex(@"^\[(?:PQPVREFNONEBUS_IBUS_TYPEPDQD\w*\]=idx_bus|F_BUST_BUSBR_RBR_X\w*\]=idx_brch)$")]
    private static partial Regex IndexNames();

    [GeneratedRegex("'(?:[^']|'')*'|\"[^\"]*\"", RegexOptions.NonBacktracking)]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Space();
}
