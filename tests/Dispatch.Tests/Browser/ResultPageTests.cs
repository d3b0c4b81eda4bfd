using System.Globalization;
using Microsoft.Playwright;

namespace Dispatch.Tests.Browser;

public sealed class ResultPageTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task An_operator_signs_in_starts_a_dispatch_judges_it_and_downloads_the_plan()
    {
        await Server.Client.StoreAsync(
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
        await Page.GotoAsync($"{Server.Url}");
        await Page.GetByLabel("Key").FillAsync(await Server.KeyAsync(Roles.Operator));
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Page.GetByText("There is no dispatch yet")).ToBeVisibleAsync();
        await Page.GetByLabel("Method").SelectOptionAsync("admm");
        await Page.GetByRole(AriaRole.Button, new() { Name = "Start" }).ClickAsync();
        await Expect(Page.Locator(".verdict h2")).ToHaveTextAsync(["✓ Limits hold", "✓ Plan kept", "Data unchecked"]);

        var id = (await Server.Api.ListDispatchesAsync()).Items[0].Id;
        var result = await Server.Api.GetDispatchResultAsync(id);
        await Expect(Page.Locator(".verdict strong"))
            .ToHaveTextAsync(FormattableString.Invariant($"{result.Networks[0].MaxAbsErrorKw:0.00} kW"));
        await Expect(Page.GetByLabel("Figures by network").Locator("td:nth-child(4)"))
            .ToHaveTextAsync(
                result.Networks.Select(network =>
                    network.NsadPercent.Value.ToString("0.00", CultureInfo.InvariantCulture)
                )
            );
        await Expect(Page.Locator("canvas")).ToHaveCountAsync(6);
        var heights = await Page.Locator("canvas").EvaluateAllAsync<int[]>("all => all.map(one => one.height)");
        Assert.True(heights[0] > 1.5 * heights[1..].Max());
        await Expect(Page.GetByLabel("The plan step by step").Locator("td:nth-child(2)"))
            .ToHaveTextAsync(result.Networks[0].PlanKw.Select(kw => kw.ToString("0.0", CultureInfo.InvariantCulture)));
        await Page.Mouse.MoveAsync(0, 0);
        Assert.Equal("Highest scenarioLowest scenarioPlan", await Page.Locator(".u-legend").First.InnerTextAsync());
        await Expect(Page.GetByText($"Battery {Markup}: state of charge")).ToBeVisibleAsync();
        Assert.Equal(await Server.Api.GetPlanCsvAsync(id), await DownloadAsync("Download the plan"));

        var other = await Server.Client.DispatchAsync(Cases.Request(DispatchMethods.Uncoordinated));
        await Page.GetByRole(AriaRole.Link, new() { Name = "Dispatches" }).ClickAsync();
        await Field("For the day").FillAsync("2020-01-01");
        await SeeAsync("No dispatch fits this filter.");
        var day = $"{(await Server.Api.GetDispatchAsync(id)).Day:O}";
        await Field("For the day").FillAsync(day);
        await Expect(Page.Locator("tbody a")).ToHaveTextAsync([day, day]);
        await AuditAsync();
        await Page.GetByLabel($"Compare {id}").CheckAsync();
        await Page.GetByLabel($"Compare {other.Id}").CheckAsync();
        await Page.GetByRole(AriaRole.Button, new() { Name = "Compare the two" }).ClickAsync();
        await Expect(Page.Locator(".verdict")).ToHaveCountAsync(2);
        await MoveCursorAsync("Expected energy");
        var plans = new[] { result, other.Result }.Select(one =>
            one.Networks[0].PlanKw[0].ToString("0.0", CultureInfo.InvariantCulture)
        );
        await Expect(Page.Locator(".plot.large").Locator(".u-value")).ToHaveTextAsync(plans.Prepend("00:00 CEST"));
        await AuditAsync();
        await OpenAsync("networks/mv");
        await Expect(Page.Locator("h1")).ToHaveTextAsync($"mv: {Markup}");
        await Expect(Page.Locator(".diagram .bus")).ToHaveCountAsync(11);
        Assert.Equal(0, await Page.Locator("img").CountAsync());
    }

    [Fact]
    public async Task A_plan_that_is_missed_or_rests_on_old_history_is_not_green()
    {
        await Server.StoreExamplesAsync();
        foreach (var id in new[] { "mv", "lv" })
        {
            await Server.Api.PutNetworkAsync(id, await Server.Api.GetNetworkAsync(id) with { Batteries = null });
        }

        await Server.Api.GenerateScenarioSetAsync("mv", "day", new() { Date = new(2025, 9, 1), StepMinutes = 60 });
        await OpenAsync(
            $"dispatches/{(await Server.Client.DispatchAsync(Cases.Request())).Id}",
            ServerProcess.AdminKey
        );
        await Expect(Page.Locator(".verdict.is-bad h2"))
            .ToHaveTextAsync(["✓ Limits hold", "✕ Plan missed", "! Data doubtful"]);
        await SeeAsync("The history that was used ends on 2025-06-20");
    }

    [Fact]
    public async Task A_priced_dispatch_shows_its_bill_and_its_contract()
    {
        await Server.Client.StoreAsync(Cases.Small().Priced().WithContract("mv", importKw: 100));
        await OpenAsync("dispatches", await Server.KeyAsync(Roles.Operator));
        await Page.GetByLabel("Objective").SelectOptionAsync("cost");
        await Page.GetByRole(AriaRole.Button, new() { Name = "Start" }).ClickAsync();
        await Expect(Page.Locator("h1")).ToContainTextAsync("least cost");
        await Expect(Page.GetByLabel("Violations")).ToContainTextAsync("Import, kW");
        var money = (
            await Server.Api.GetDispatchResultAsync((await Server.Api.ListDispatchesAsync()).Items[0].Id)
        ).Money;
        double[] parts = [money.Energy, money.Imbalance, money.Wear, money.Curtailment, money.Peak, money.ExpectedCost];
        await Expect(Page.GetByLabel("The expected bill by part").Locator("td"))
            .ToHaveTextAsync(parts.Select(part => part.ToString("0.00", CultureInfo.InvariantCulture)));
        await Expect(Page.GetByText("Import limit")).ToBeVisibleAsync();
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
        await Server.Client.StoreAsync(inputs);
        var (id, result) = await Server.Client.DispatchAsync(Cases.Request());
        var atEnd = Enumerable
            .Range(0, 12)
            .Count(step => result.Networks[0].Scenarios.Any(flow => flow.Taps["oltc"].AtEnd[step]));
        await OpenAsync($"dispatches/{id}", await Server.KeyAsync(Roles.Viewer));
        await Expect(Page.GetByText($"Tap of oltc: position (at its end in {atEnd} steps)")).ToBeVisibleAsync();
        await OpenAsync("networks/mv");
        await Expect(Page.Locator(".diagram .bus")).ToHaveCountAsync(14);
        await Expect(Page.Locator(".diagram g", new() { HasText = "switch breaker" })).ToContainTextAsync("0 %");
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
        await Server.Client.StoreAsync(inputs);
        var id = (await Server.Client.DispatchAsync(Cases.Request())).Id;
        await OpenAsync($"dispatches/{id}", await Server.KeyAsync(Roles.Viewer));
        await Expect(Page.GetByText("keeps every limit in mv")).ToBeVisibleAsync();
        await Expect(Page.GetByLabel("Violations").GetByText("N1-N2")).ToBeVisibleAsync();
        Assert.DoesNotContain("key", Page.Url);
        await Expect(Page.Locator("canvas")).ToHaveCountAsync(6);
        foreach (var time in new[] { "00:00 CEST", "01:00 CEST", "02:00 CEST", "02:00 CET", "03:00 CET" })
        {
            await MoveCursorAsync("Plan and connection power");
            await Expect(Page.GetByLabel("Highest loading, %. Arrow").Locator(".u-value").First).ToHaveTextAsync(time);
        }

        await Page.GetByRole(AriaRole.Link, new() { Name = "Scenarios" }).ClickAsync();
        await Expect(Page.GetByText("solar, kW")).ToBeVisibleAsync();
        await AuditAsync();
        await Page.GetByRole(AriaRole.Link, new() { Name = "Dispatches" }).ClickAsync();
        await Expect(Page.GetByText("Limits violated")).ToBeVisibleAsync();
        Assert.Equal(0, await Page.GetByRole(AriaRole.Button, new() { Name = "Start" }).CountAsync());
    }

    // The day starts at 22:00 UTC.
    [Theory]
    [InlineData("W. Europe Standard Time", "Europe/Berlin", "00:00 CEST")]
    [InlineData("UTC+01", "UTC+01", "23:00 UTC+01")]
    [InlineData("UTC-03:30", "UTC-03:30", "18:30 UTC-03:30")]
    public async Task Every_zone_that_the_server_accepts_is_shown(string zone, string title, string firstStep)
    {
        await Server.Client.StoreAsync(
            Cases
                .Synthetic(feeders: 0, scenarios: 2, steps: 24, stepMinutes: 60)
                .With("mv", network => network with { TimeZone = zone })
        );
        var id = (await Server.Client.DispatchAsync(Cases.Request())).Id;
        foreach (
            var (view, chart) in new[]
            {
                ($"dispatches/{id}?key={ServerProcess.AdminKey}", "Plan and connection power"),
                ("networks/mv/scenarios/day", "solar, kW"),
            }
        )
        {
            await OpenAsync($"{view}");
            await MoveCursorAsync(chart);
            await Expect(Page.GetByLabel(chart).Locator(".u-value").First).ToHaveTextAsync(firstStep);
            await Expect(Page.GetByText($"times in {title}")).ToBeVisibleAsync();
        }

        Assert.Equal(zone, (await Server.Api.PutNetworkAsync("mv", await Server.Api.GetNetworkAsync("mv"))).TimeZone);
    }

    [Fact]
    public async Task Work_can_be_cancelled_a_backtest_read_and_a_wrong_key_is_explained()
    {
        await Server.StoreExamplesAsync();
        var backtest = await Server.Client.BacktestAsync(
            new()
            {
                Network = "mv",
                From = new(2025, 6, 19),
                To = new(2025, 6, 21),
                Methods = ["centralized"],
                Scenarios = new() { StepMinutes = 180 },
            }
        );
        var endless = await Server.Api.StartDispatchAsync(
            Cases.Request(DispatchMethods.Admm) with
            {
                ScenarioSet = "tomorrow",
                Admm = new() { ToleranceKw = 1e-12, MaxIterations = 100_000 },
            }
        );
        await OpenAsync($"dispatches/{endless.Id}", ServerProcess.AdminKey);
        await Expect(Page.GetByText("Running: Iteration")).ToBeVisibleAsync();
        await Page.GetByRole(AriaRole.Button, new() { Name = "Cancel" }).ClickAsync();
        await Expect(Page.GetByText("It was cancelled")).ToBeVisibleAsync();
        await OpenAsync($"backtests/{backtest.Id}");
        await Expect(Page.GetByLabel("Totals").Locator("td").Nth(2))
            .ToHaveTextAsync(
                backtest.Result.Totals[0].Controlled.MeanAbsErrorKw.ToString("0.00", CultureInfo.InvariantCulture)
            );
        await Expect(Page.GetByLabel("Skipped days")).ToContainTextAsync("2025-06-21");
        ExpectsRefusals = true;
        await OpenAsync("dispatches?key=wrong");
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("unknown, revoked or expired");
    }

    [Fact]
    public async Task A_dispatch_shows_its_revisions_and_a_backtest_its_revised_energy()
    {
        await Server.StoreExamplesAsync();
        var (id, result) = await Server.Client.DispatchAsync(Cases.Request() with { ScenarioSet = "tomorrow" });
        var empty = new Measurements { Soc = new() { ["bess"] = 0.12 } };
        var revision = await Server.Api.RevisePlanAsync(
            id,
            new()
            {
                Time = result.Start.AddHours(10),
                Networks = new() { ["mv"] = empty, ["lv"] = empty },
            }
        );
        await OpenAsync($"dispatches/{id}", ServerProcess.AdminKey);
        await Expect(Page.GetByLabel("Revisions").Locator("tbody tr"))
            .ToContainTextAsync(FormattableString.Invariant($"11:00 to 12:00{revision.RevisedKwh:0.0}"));

        var backtest = await Server.Client.BacktestAsync(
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
        await OpenAsync($"backtests/{backtest.Id}");
        await Expect(Page.GetByText("Control was causal")).ToBeVisibleAsync();
        Assert.Equal(
            new[]
            {
                total.Controlled.ImbalanceKwh,
                total.Controlled.RevisedKwh.Value,
                total.WithoutBatteries.ImbalanceKwh,
            }.Select(kwh => $"{Math.Round(kwh)}"),
            (await Page.GetByLabel("Totals").Locator("td").AllTextContentsAsync()).Skip(3).Take(3)
        );
    }
}
