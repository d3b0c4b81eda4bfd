using System.Text.Json;

namespace Dispatch.Tests;

/// <summary>
/// What a test needs from outside the repository. Without it the test is skipped, or fails when CI=true.
/// </summary>
internal static class Needs
{
    /// <summary>
    /// A file or folder of the reference data, which belongs to others and lies beside the repository.
    /// </summary>
    public static string Reference(string path) =>
        Require(
            Path.GetFullPath(Path.Combine(Shell.Repository, "..", "shared", path)) is var full && Path.Exists(full)
                ? full
                : null,
            $"The reference data ({path}) is not beside the repository."
        );

    public static JsonElement ReferenceJson(string path) => JsonElement.Parse(File.ReadAllBytes(Reference(path)));

    public static async Task<Dispatch.Planning.PlanningInputs> ReferenceCaseAsync(string name)
    {
        if (File.Exists(Path.Combine(Reference($"cases/{name}"), "mv.network.json")))
        {
            return Cases.Load(Reference($"cases/{name}"));
        }

        return await WrittenCaseAsync(Reference("cases/cases.py"), name);
    }

    /// <summary>A case from the reference data's generator, with its options as Python takes them.</summary>
    public static Task<Dispatch.Planning.PlanningInputs> BuiltCaseAsync(string options) =>
        WrittenCaseAsync(
            "-c",
            $"import sys; sys.path.insert(0, sys.argv[1]); from cases import *; write(sys.argv[2], *build({options}))",
            Reference("cases")
        );

    public static string Program(string name) =>
        Require(
            Environment
                .GetEnvironmentVariable("PATH")!
                .Split(Path.PathSeparator)
                .Select(folder => Path.Combine(folder, name))
                .FirstOrDefault(File.Exists),
            $"{name} is not installed."
        );

    /// <summary>The connection string of a new, empty database.</summary>
    public static string Postgres() =>
        PostgresDatabases.Create(
            Require(
                Environment.GetEnvironmentVariable("DISPATCH_TEST_POSTGRES"),
                "DISPATCH_TEST_POSTGRES names no PostgreSQL server."
            )
        );

    /// <summary>The setting that chooses "sqlite" or a new "postgres" database.</summary>
    public static string Storage(string kind) =>
        $"--ConnectionStrings:Postgres={(kind == "postgres" ? Postgres() : "")}";

    private static async Task<Dispatch.Planning.PlanningInputs> WrittenCaseAsync(params string[] arguments)
    {
        var folder = Directory.CreateTempSubdirectory();
        await Shell.OutputAsync(Program("python3"), ["-B", .. arguments, folder.FullName]);
        var inputs = Cases.Load(folder.FullName);
        folder.Delete(recursive: true);
        return inputs;
    }

    private static string Require(string? found, string reason)
    {
        Assert.False(found is null && Environment.GetEnvironmentVariable("CI") == "true", reason);
        Assert.SkipWhen(found is null, reason);
        return found;
    }
}
