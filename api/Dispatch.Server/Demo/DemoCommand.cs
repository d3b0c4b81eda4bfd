using System.Globalization;
using Dispatch.Client;
using Dispatch.Contracts;
using Dispatch.Server.Hosting;
using Dispatch.Server.Storage;
using Dispatch.Server.Synthetic;
using Spectre.Console;

namespace Dispatch.Server.Demo;

/// <summary>
/// Goes from synthetic history to a dispatch by each method and to a priced one, through the real API of a server in a
/// throwaway folder.
/// </summary>
internal static class DemoCommand
{
    private const int HistoryDays = 60;
    private static readonly DateOnly Day = new(2025, 6, 18);
    private static readonly (string Method, string Title)[] Methods =
    [
        (DispatchMethods.Uncoordinated, "Uncoordinated"),
        (DispatchMethods.Centralized, "Centralized"),
        (DispatchMethods.Admm, "ADMM"),
    ];

    public static async Task RunAsync(string[] args, bool serve)
    {
        var (folder, key) = (Directory.CreateTempSubdirectory("dispatch-demo-"), KeyRow.NewSecret());
        try
        {
            await using var app = DispatchHost.Build([
                "--urls=http://127.0.0.1:0",
                "--Logging:LogLevel:Dispatch=Warning",
                "--Logging:LogLevel:Microsoft.Hosting.Lifetime=Warning",
                .. args,
                $"--Dispatch:DataDirectory={folder.FullName}",
                $"--Dispatch:AdminKey={key}",
                "--ConnectionStrings:Postgres=",
                "--Dispatch:DrainSeconds=0",
            ]);
            await DispatchHost.StartAsync(app);
            var url = app
                .Urls.First()
                .Replace("0.0.0.0", "127.0.0.1", StringComparison.Ordinal)
                .Replace("[::]", "localhost", StringComparison.Ordinal);
            using var client = new DispatchClient(new(url), key);
            try
            {
                var dispatches = await PlanAsync(client, app.Lifetime.ApplicationStopping);
                Print([.. dispatches.Select(dispatch => dispatch.Result)]);
                PrintBill(await PlanForMoneyAsync(client, app.Lifetime.ApplicationStopping));
                if (serve)
                {
                    var today = new DemoDay(client, app.Services.GetRequiredService<TimeProvider>());
                    Console.WriteLine("\nRunning a synthetic day under a routine, from midnight until now.");
                    PrintDay(await today.CatchUpAsync(app.Lifetime.ApplicationStopping), url, key);
                    Console.WriteLine(
                        $"\nOpen this link to see the coordinated dispatch, and Today. Ctrl+C ends the demo.\n"
                            + $"{url}/#/dispatches/{dispatches[^1].Id}?key={key}"
                    );
                    await today.GoOnAsync(app.Lifetime.ApplicationStopping);
                }
            }
            catch (OperationCanceledException)
            {
                Console.WriteLine("Stopped.");
            }

            await app.StopAsync();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<List<Finished<DispatchResult>>> PlanAsync(
        DispatchClient client,
        CancellationToken cancellation
    )
    {
        await RegisterAsync(client, cancellation);
        var set = await client.Api.GenerateScenarioSetAsync("mv", "demo", new() { Date = Day }, cancellation);
        Console.WriteLine($"Made {set.Scenarios.Length} scenarios for {Day:O}.");
        List<Finished<DispatchResult>> dispatches = [];
        foreach (var (method, title) in Methods)
        {
            var request = new DispatchRequest
            {
                Network = "mv",
                ScenarioSet = "demo",
                Method = method,
            };
            dispatches.Add(
                await AnsiConsole
                    .Status()
                    .StartAsync(title, status =>
                        client.DispatchAsync(
                            request,
                            new Progress<JobProgress>(now => status.Status($"{title}: {now.Message}")),
                            cancellation
                        )
                    )
            );
            Console.WriteLine($"{title}: {Summarize(dispatches[^1].Result)}");
        }

        return dispatches;
    }

    private static async Task<DispatchResult> PlanForMoneyAsync(DispatchClient client, CancellationToken cancellation)
    {
        await client.Api.ImportHistoryValuesAsync(
            "mv",
            new() { Series = [SyntheticPrices.Series(Day, days: 1)] },
            null,
            cancellation
        );

        await client.Api.GenerateScenarioSetAsync(
            "mv",
            "priced",
            new() { Date = Day, Prices = SyntheticPrices.Options },
            cancellation
        );
        var request = new DispatchRequest
        {
            Network = "mv",
            ScenarioSet = "priced",
            Method = DispatchMethods.Centralized,
            Objective = Objectives.Cost,
        };
        return (await client.DispatchAsync(request, null, cancellation)).Result;
    }

    private static void PrintBill(DispatchResult result)
    {
        var money = result.Money!;
        Console.WriteLine($"The same day for the least cost, at synthetic prices: {Summarize(result)}");
        Console.WriteLine(
            string.Create(
                CultureInfo.InvariantCulture,
                $"The expected bill is {money.ExpectedCost:0} {money.Currency} (energy {money.Energy:0}, imbalance "
                    + $"{money.Imbalance:0}, wear {money.Wear:0}), against {money.IdleCost:0} with idle batteries."
            )
        );
    }

    private static void PrintDay(DayRecord day, string url, string key) =>
        Console.WriteLine(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{day.Date:O} so far: {day.MeasuredKw.Count(kw => kw is not null)} steps measured, "
                    + $"{day.ImbalanceKwh:0} kWh of imbalance, and {day.RevisedKwh:0} kWh in {day.Revisions.Length} "
                    + $"revisions. A reading follows every minute. Its record:\n"
                    + $"curl -H 'Authorization: Bearer {key}' -H 'Accept: text/csv' "
                    + $"{url}/v1/networks/mv/days/{day.Date:O}"
            )
        );

    private static async Task RegisterAsync(DispatchClient client, CancellationToken cancellation)
    {
        Console.WriteLine(
            $"Registering the CIGRE MV feeder and two LV feeders, with {HistoryDays} days of synthetic history."
        );
        foreach (var (seed, (id, network)) in PaperGrids.Create().Index())
        {
            await client.Api.PutNetworkAsync(id, network, null, cancellation);
            await client.Api.ImportHistoryValuesAsync(
                id,
                new() { Series = SyntheticHistory.Of(network, Day.AddDays(-HistoryDays), HistoryDays, seed) },
                null,
                cancellation
            );
        }
    }

    private static string Summarize(DispatchResult result)
    {
        var effort = result.Admm is { } admm ? $"{admm.Iterations} iterations" : $"{result.Passes} passes";
        var convergence = result.Converged ? "converged" : "NOT converged";
        var limits =
            result.Verdict == Verdicts.WithinLimits ? "within all limits" : $"{result.ViolationCount} violations";
        return FormattableString.Invariant($"{effort}, {convergence}, AC gap {result.AcGapKva:0.000} kVA, {limits}.");
    }

    private static void Print(DispatchResult[] results)
    {
        var table = new Table().AddColumns("Network", "Error against the plan");
        table.AddColumns([.. Methods.Select(method => new TableColumn(method.Title).RightAligned())]);
        foreach (var (index, network) in results[0].Networks.Index())
        {
            table.AddRow([
                network.Network,
                "largest, kW",
                .. results.Select(result =>
                    FormattableString.Invariant($"{result.Networks[index].MaxAbsErrorKw:0.00}")
                ),
            ]);
            table.AddRow([
                "",
                "summed (NSAD), %",
                .. results.Select(result => FormattableString.Invariant($"{result.Networks[index].NsadPercent:0.00}")),
            ]);
        }

        // Without a terminal, the width may be unknown.
        AnsiConsole.Profile.Width = Math.Max(AnsiConsole.Profile.Width, 80);
        AnsiConsole.Write(table);
    }
}
