using System.Globalization;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Dispatch.Tests.EndToEnd;

public sealed class PageTests : IAsyncLifetime
{
    private const string Markup = "<img src=x onerror=alert(1)>";
    private readonly List<string> troubles = [];
    private LocalServer server;
    private IPlaywright playwright;
    private IPage page;

    public async ValueTask InitializeAsync()
    {
        var chromium = Needs.Program("chromium");
        (server, playwright) = (await LocalServer.StartAsync(), await Playwright.CreateAsync());
        page = await (await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium })).NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1440, Height = 900 },
            }
        );
        SetDefaultExpectTimeout(60_000);
        page.Console += (_, message) => troubles.AddRange(message.Type == "error" ? [message.Text] : []);
        page.PageError += (_, error) => troubles.Add(error);
        page.Request += (_, request) =>
            troubles.AddRange(
                request.Url.Replace("blob:", "").StartsWith($"{server.Url}", StringComparison.Ordinal)
                    ? []
                    : [request.Url]
            );
    }

    public async ValueTask DisposeAsync()
    {
        await (page?.Context.Browser.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
        await (server?.DisposeAsync() ?? default);
    }

    [Fact]
    public async Task An_operator_signs_in_starts_a_dispatch_judges_it_and_downloads_the_plan()
    {
        await server.Client.StoreAsync(
            Cases
                .Synthetic()
                .With("mv", network =>
                    network with
                    {
                        Name = Markup,
                        Batteries = [network.Batteries[0] with { Name = Markup }],
                    }
                )
        );
        await page.GotoAsync($"{server.Url}");
        await page.GetByLabel("Key").FillAsync(await server.KeyAsync(Roles.Operator));
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.GetByText("There is no dispatch yet")).ToBeVisibleAsync();
        await page.GetByLabel("Method").SelectOptionAsync("admm");
        await page.GetByRole(AriaRole.Button, new() { Name = "Start" }).ClickAsync();
        await Expect(page.GetByText("Every limit holds")).ToBeVisibleAsync();

        var id = (await server.Api.ListDispatchesAsync()).Items[0].Id;
        var result = await server.Api.GetDispatchResultAsync(id);
        await Expect(page.Locator(".verdict strong"))
            .ToHaveTextAsync(FormattableString.Invariant($"{result.Networks[0].MaxAbsErrorKw:0.00} kW"));
        await Expect(page.GetByLabel("Figures by network").Locator("td:nth-child(4)"))
            .ToHaveTextAsync(
                result.Networks.Select(network =>
                    network.NsadPercent.Value.ToString("0.00", CultureInfo.InvariantCulture)
                )
            );
        await Expect(page.Locator("canvas")).ToHaveCountAsync((3 * 6) + 1);
        await Expect(page.GetByText($"Battery {Markup}: state of charge")).ToBeVisibleAsync();
        var download = await page.RunAndWaitForDownloadAsync(() =>
            page.GetByRole(AriaRole.Button, new() { Name = "Download the plan" }).ClickAsync()
        );
        Assert.Equal(await server.Api.GetPlanCsvAsync(id), File.ReadAllText(await download.PathAsync()));

        var other = await server.Client.DispatchAsync(Cases.Request(DispatchMethods.Uncoordinated));
        await page.GetByRole(AriaRole.Link, new() { Name = "Dispatches" }).ClickAsync();
        await page.GetByLabel($"Compare {id}").CheckAsync();
        await page.GetByLabel($"Compare {other.Id}").CheckAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Compare the two" }).ClickAsync();
        await Expect(page.Locator(".verdict")).ToHaveCountAsync(2);
        await page.GotoAsync($"{server.Url}#/networks/mv");
        await Expect(page.Locator("h1")).ToHaveTextAsync($"mv: {Markup}");
        await Expect(page.Locator(".diagram rect")).ToHaveCountAsync(11);
        Assert.Equal(0, await page.Locator("img").CountAsync());
        Assert.Empty(troubles);
    }

    [Fact]
    public async Task A_priced_dispatch_shows_its_bill_and_its_contract()
    {
        await server.Client.StoreAsync(Cases.Small().Priced().WithContract("mv", importKw: 100));
        await page.GotoAsync($"{server.Url}#/dispatches?key={await server.KeyAsync(Roles.Operator)}");
        await page.GetByLabel("Objective").SelectOptionAsync("cost");
        await page.GetByRole(AriaRole.Button, new() { Name = "Start" }).ClickAsync();
        await Expect(page.Locator("h1")).ToContainTextAsync("least cost");
        await Expect(page.GetByLabel("Violations")).ToContainTextAsync("Import, kW");
        var money = (
            await server.Api.GetDispatchResultAsync((await server.Api.ListDispatchesAsync()).Items[0].Id)
        ).Money;
        double[] parts = [money.Energy, money.Imbalance, money.Wear, money.Curtailment, money.Peak, money.ExpectedCost];
        await Expect(page.GetByLabel("The expected bill by part").Locator("td"))
            .ToHaveTextAsync(parts.Select(part => part.ToString("0.00", CultureInfo.InvariantCulture)));
        await Expect(page.GetByText("Import limit")).ToBeVisibleAsync();
        Assert.Empty(troubles);
    }

    [Fact]
    public async Task Taps_infeeds_and_rated_switches_are_shown()
    {
        var inputs = Planning
            .RegulatedPlanTests.Paper(range: 0.6, deadBandPu: 0.006)
            .With("mv", network =>
                network with
                {
                    Connection = network.Connection with { OtherBuses = ["second"] },
                    Buses =
                    [
                        .. network.Buses,
                        network.Buses[0] with
                        {
                            Id = "second",
                        },
                        network.Buses[1] with
                        {
                            Id = "bay",
                        },
                    ],
                    Switches =
                    [
                        new()
                        {
                            Id = "breaker",
                            From = "N1",
                            To = "bay",
                            AmpacityA = 630,
                        },
                    ],
                }
            );
        await server.Client.StoreAsync(inputs);
        var (id, result) = await server.Client.DispatchAsync(Cases.Request());
        var atEnd = Enumerable
            .Range(0, 12)
            .Count(step => result.Networks[0].Scenarios.Any(flow => flow.Taps["oltc"].AtEnd[step]));
        await page.GotoAsync($"{server.Url}#/dispatches/{id}?key={await server.KeyAsync(Roles.Viewer)}");
        await Expect(page.GetByText($"Tap of oltc: position (at its end in {atEnd} steps)")).ToBeVisibleAsync();
        await page.GotoAsync($"{server.Url}#/networks/mv");
        await Expect(page.Locator(".diagram rect")).ToHaveCountAsync(14);
        await Expect(page.Locator(".diagram g", new() { HasText = "switch breaker" })).ToContainTextAsync("0 %");
        Assert.Empty(troubles);
    }

    [Fact]
    public async Task A_viewer_follows_a_link_and_reads_a_clock_change_day_by_keyboard()
    {
        var inputs = Cases
            .Synthetic(feeders: 0, scenarios: 2, steps: 25, stepMinutes: 60)
            .With("mv", network =>
                network with
                {
                    Lines = [.. network.Lines.Select(line => line with { AmpacityA = 20 })],
                }
            );
        inputs.ScenarioSets["mv"] = inputs.ScenarioSets["mv"] with { Start = new(2025, 10, 25, 22, 0, 0, default) };
        await server.Client.StoreAsync(inputs);
        var id = (await server.Client.DispatchAsync(Cases.Request())).Id;
        await page.GotoAsync($"{server.Url}#/dispatches/{id}?key={await server.KeyAsync(Roles.Viewer)}");
        await Expect(page.GetByText("Limits are violated in mv")).ToBeVisibleAsync();
        await Expect(page.GetByLabel("Violations").GetByText("N1-N2")).ToBeVisibleAsync();
        Assert.DoesNotContain("key", page.Url);
        await Expect(page.Locator("canvas")).ToHaveCountAsync(6);
        foreach (var time in new[] { "00:00 CEST", "01:00 CEST", "02:00 CEST", "02:00 CET", "03:00 CET" })
        {
            await MoveCursorAsync("Plan and connection power");
            await Expect(page.GetByLabel("Highest loading, %. Arrow").Locator(".u-value").First).ToHaveTextAsync(time);
        }

        await page.GetByRole(AriaRole.Link, new() { Name = "Scenarios" }).ClickAsync();
        await Expect(page.GetByText("solar, kW")).ToBeVisibleAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = "Dispatches" }).ClickAsync();
        await Expect(page.GetByText("Limits violated")).ToBeVisibleAsync();
        Assert.Equal(0, await page.GetByRole(AriaRole.Button, new() { Name = "Start" }).CountAsync());
        Assert.Empty(troubles);
    }

    // The day starts at 22:00 UTC.
    [Theory]
    [InlineData("W. Europe Standard Time", "Europe/Berlin", "00:00 CEST")]
    [InlineData("UTC+01", "UTC+01", "23:00 UTC+01")]
    [InlineData("UTC-03:30", "UTC-03:30", "18:30 UTC-03:30")]
    public async Task Every_zone_that_the_server_accepts_is_shown(string zone, string title, string firstStep)
    {
        await server.Client.StoreAsync(
            Cases
                .Synthetic(feeders: 0, scenarios: 2, steps: 24, stepMinutes: 60)
                .With("mv", network => network with { TimeZone = zone })
        );
        var id = (await server.Client.DispatchAsync(Cases.Request())).Id;
        foreach (
            var (view, chart) in new[]
            {
                ($"dispatches/{id}?key={ServerProcess.AdminKey}", "Plan and connection power"),
                ("networks/mv/scenarios/day", "solar, kW"),
            }
        )
        {
            await page.GotoAsync($"{server.Url}#/{view}");
            await MoveCursorAsync(chart);
            await Expect(page.GetByLabel(chart).Locator(".u-value").First).ToHaveTextAsync(firstStep);
            await Expect(page.GetByText($"times in {title}")).ToBeVisibleAsync();
        }

        Assert.Equal(zone, (await server.Api.PutNetworkAsync("mv", await server.Api.GetNetworkAsync("mv"))).TimeZone);
        Assert.Empty(troubles);
    }

    [Fact]
    public async Task Work_can_be_cancelled_a_backtest_read_and_a_wrong_key_is_explained()
    {
        await server.StoreExamplesAsync();
        var backtest = await server.Client.BacktestAsync(
            new()
            {
                Network = "mv",
                From = new(2025, 6, 19),
                To = new(2025, 6, 21),
                Methods = ["centralized"],
                Scenarios = new() { StepMinutes = 180 },
            }
        );
        var endless = await server.Api.StartDispatchAsync(
            Cases.Request(DispatchMethods.Admm) with
            {
                ScenarioSet = "tomorrow",
                Admm = new() { ToleranceKw = 1e-12, MaxIterations = 100_000 },
            }
        );
        await page.GotoAsync($"{server.Url}#/dispatches/{endless.Id}?key={ServerProcess.AdminKey}");
        await Expect(page.GetByText("Running: Iteration")).ToBeVisibleAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Cancel" }).ClickAsync();
        await Expect(page.GetByText("It was cancelled")).ToBeVisibleAsync();
        await page.GotoAsync($"{server.Url}#/backtests/{backtest.Id}");
        await Expect(page.GetByLabel("Totals").Locator("td").Nth(2))
            .ToHaveTextAsync(
                backtest.Result.Totals[0].Controlled.MeanAbsErrorKw.ToString("0.00", CultureInfo.InvariantCulture)
            );
        await Expect(page.GetByLabel("Skipped days")).ToContainTextAsync("2025-06-21");
        Assert.Empty(troubles);
        await page.GotoAsync($"{server.Url}#/dispatches?key=wrong");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("unknown, revoked or expired");
    }

    [Fact]
    public async Task A_dispatch_shows_its_revisions_and_a_backtest_its_revised_energy()
    {
        await server.StoreExamplesAsync();
        var (id, result) = await server.Client.DispatchAsync(Cases.Request() with { ScenarioSet = "tomorrow" });
        var empty = new Measurements { Soc = new() { ["bess"] = 0.12 } };
        var revision = await server.Api.RevisePlanAsync(
            id,
            new()
            {
                Time = result.Start.AddHours(10),
                Networks = new() { ["mv"] = empty, ["lv"] = empty },
            }
        );
        await page.GotoAsync($"{server.Url}#/dispatches/{id}?key={ServerProcess.AdminKey}");
        await Expect(page.GetByLabel("Revisions").Locator("tbody tr"))
            .ToContainTextAsync(FormattableString.Invariant($"11:00 to 12:00{revision.RevisedKwh:0.0}"));

        var backtest = await server.Client.BacktestAsync(
            new()
            {
                Network = "mv",
                From = new(2025, 6, 19),
                To = new(2025, 6, 19),
                Methods = ["centralized"],
                Scenarios = new() { StepMinutes = 180 },
                Revisions = new(),
                BatteryScale = 0.2,
            }
        );
        var total = backtest.Result.Totals[0];
        await page.GotoAsync($"{server.Url}#/backtests/{backtest.Id}");
        await Expect(page.GetByText("Control was causal")).ToBeVisibleAsync();
        Assert.Equal(
            new[]
            {
                total.Controlled.ImbalanceKwh,
                total.Controlled.RevisedKwh.Value,
                total.WithoutBatteries.ImbalanceKwh,
            }.Select(kwh => $"{Math.Round(kwh)}"),
            (await page.GetByLabel("Totals").Locator("td").AllTextContentsAsync()).Skip(3).Take(3)
        );
        Assert.Empty(troubles);
    }

    // A chart is drawn a frame after its place appears, and has no cursor until then.
    private async Task MoveCursorAsync(string chart)
    {
        await page.GetByLabel(chart).Locator(".u-value").First.WaitForAsync();
        await page.GetByLabel(chart).PressAsync("ArrowRight");
    }
}
