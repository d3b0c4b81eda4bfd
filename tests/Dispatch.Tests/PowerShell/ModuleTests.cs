using System.Reflection;
using Dispatch.Tests.EndToEnd;

namespace Dispatch.Tests.PowerShell;

public class ModuleTests
{
    [Fact]
    public async Task Pester_passes_against_two_real_servers()
    {
        var (module, assembly) = (
            Path.Combine(Shell.Repository, "artifacts", "tested-module"),
            Assembly.GetExecutingAssembly()
        );
        await Shell.OutputAsync("dotnet", ["tool", "restore"]);
        await Shell.OutputAsync(
            "dotnet",
            [
                "publish",
                "modules/Dispatch.PowerShell",
                "--output",
                module,
                "--disable-build-servers",
                "-p:RunAnalyzers=false",
            ]
        );
        await using LocalServer first = await LocalServer.StartAsync(),
            second = await LocalServer.StartAsync();
        var environment = new Dictionary<string, string>(FirstStepsTests.Environment(first))
        {
            ["OTHER_URL"] = second.App.Urls.First(),
            ["MODULE"] = module,
            ["NO_COLOR"] = "1",
            ["FOR_MONEY"] = FirstStepsTests.Block("docs/prices.md", "A priced day", "powershell"),
            ["REVISED_PLAN"] = FirstStepsTests.Block("docs/revisions.md", "A revised plan", "powershell"),
            ["SIZING"] = FirstStepsTests.Block("docs/backtests.md", @"How much battery do I need\?", "powershell"),
            ["FIRST_DAY"] = FirstStepsTests.Block("docs/daily.md", "A first day", "powershell"),
            ["SCADA_LOOP"] = FirstStepsTests.Block("docs/daily.md", "SCADA's loop", "powershell"),
            ["HELPING"] = FirstStepsTests.Block("docs/help.md", "A first request", "powershell"),
            ["TWO_OPERATORS"] = FirstStepsTests.Block("docs/coordination.md", "Two operators", "powershell"),
        };
        var pester = assembly
            .GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(metadata => metadata.Key == "Pester")
            .Value;
        var script =
            $"Import-Module '{pester}'; $run = Invoke-Pester tests/Dispatch.Tests/PowerShell -PassThru; "
            + "exit [int]($run.Result -ne 'Passed' -or $run.PassedCount -eq 0)";
        var (code, output) = await Shell.RunAsync(
            "dotnet",
            ["pwsh", "-NoProfile", "-NonInteractive", "-Command", script],
            environment
        );
        Assert.True(code == 0, output);
    }
}
