using System.Formats.Tar;
using Dispatch.Planning;

namespace Dispatch.Testing;

/// <summary>The first release's server, built from the repository's history.</summary>
public static class FirstRelease
{
    public const string Commit = "6e9024751c6b401cd1ce88ddca07e000a53d26f1";

    /// <summary>Returns the server's assembly. A folder that this has filled before is left as it is.</summary>
    public static async Task<string> BuildIntoAsync(string folder)
    {
        var assembly = Path.GetFullPath(Path.Combine(folder, "Dispatch.Server.dll"));
        var stamp = Path.Combine(folder, $"{Commit}.built");
        if (File.Exists(stamp))
        {
            return assembly;
        }

        var source = Directory.CreateTempSubdirectory("dispatch-release-source-");
        try
        {
            var archive = Path.Combine(source.FullName, "release.tar");
            await Shell.OutputAsync("git", ["archive", "--output", archive, Commit]);
            await TarFile.ExtractToDirectoryAsync(archive, source.FullName, overwriteFiles: false);
            await Shell.OutputAsync(
                "dotnet",
                [
                    "build",
                    Path.Combine(source.FullName, "api", "Dispatch.Server"),
                    "--output",
                    Path.GetFullPath(folder),
                    "--disable-build-servers",
                    "-p:RunAnalyzers=false",
                ]
            );
            await File.WriteAllTextAsync(stamp, "");
            return assembly;
        }
        finally
        {
            source.Delete(recursive: true);
        }
    }

    /// <summary>The inputs without the batteries' price of wear, since the release knows no prices.</summary>
    public static PlanningInputs ForRelease(this PlanningInputs inputs) =>
        inputs.Networks.Keys.Aggregate(inputs, (all, id) =>
            all.With(id, network =>
                network with
                {
                    Batteries = network.Batteries?.Select(battery => battery with { WearPerMwh = null }).ToArray(),
                }
            )
        );
}
