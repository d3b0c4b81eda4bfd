using System.Text.RegularExpressions;

namespace Dispatch.Tests.EndToEnd;

/// <summary>What a new user does first.</summary>
public class FirstStepsTests
{
    /// <summary>The first code block of a language under a heading of the manual.</summary>
    internal static string Block(string file, string heading, string language) =>
        Regex.Match(
            File.ReadAllText(Path.Combine(Shell.Repository, file)),
            $"# {heading}\n.*?```{language}\n(.*?)```",
            RegexOptions.Singleline
        )
            is { Success: true } match
            ? match.Groups[1].Value
            : throw new InvalidOperationException($"{file} has no such block under {heading}.");

    [Fact]
    public async Task The_demo_prints_its_table_and_coordination_helps()
    {
        var output = await Shell.OutputAsync("dotnet", [ServerProcess.Program, "demo"]);
        var errors = Regex
            .Matches(output.Split('\n').First(line => line.Contains("largest", StringComparison.Ordinal)), @"\d+\.\d+")
            .Select(match => double.Parse(match.Value, System.Globalization.CultureInfo.InvariantCulture))
            .ToList();
        Assert.True(
            errors is [var alone, var central, var admm] && central < alone && Math.Abs(central - admm) < 0.5,
            output
        );
        Assert.Equal(4, Regex.Count(output, ", converged, .* within all limits"));
        var bills = Regex.Match(output, @"The expected bill is (\d+) EUR .* against (\d+) with idle batteries").Groups;
        Assert.InRange(double.Parse(bills[1].Value, null) / double.Parse(bills[2].Value, null), 0.5, 0.98);
        Assert.DoesNotContain("MAE", output);
    }

    [Fact]
    public void The_command_and_the_module_are_installed_apart_where_names_ignore_case()
    {
        var module = Regex.Match(Block("README.md", "Install", "sh"), @"publish .*\$TARGET/([^/""]+)").Groups[1].Value;
        Assert.DoesNotMatch("(?i)^(dispatch)?$", module);
    }

    [Fact]
    public async Task The_curl_walk_through_ends_with_a_plan()
    {
        Needs.Program("curl");
        await using var server = await LocalServer.StartAsync();
        var output = await Shell.OutputAsync(
            Needs.Program("bash"),
            ["-euo", "pipefail", "-c", Block("README.md", "A plan with curl", "sh")],
            Environment(server)
        );
        Assert.Matches(@"step,start,planKw,planKvar\r\n(\d+,2025-06-21T.*\n){24}$", output);
    }

    [Fact]
    public async Task A_generated_TypeScript_client_type_checks_and_runs_the_main_job()
    {
        var npm = Needs.Program("npm");
        await (
            Directory.Exists(Path.Combine(Shell.Repository, "node_modules"))
                ? Task.CompletedTask
                : Shell.OutputAsync(npm, ["ci", "--ignore-scripts"])
        );
        await Shell.OutputAsync(npm, ["run", "types"]);
        await Shell.OutputAsync(npm, ["exec", "--", "tsc", "--project", "tests/Dispatch.Tests/EndToEnd"]);
        await using var server = await LocalServer.StartAsync();
        Assert.Equal(
            "withinLimits 24\n",
            await Shell.OutputAsync("node", ["artifacts/generated-client/main-job.js"], Environment(server))
        );
    }

    internal static Dictionary<string, string> Environment(LocalServer server) =>
        new() { ["URL"] = server.App.Urls.First(), ["KEY"] = ServerProcess.AdminKey };
}
