using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Dispatch.Tests.Browser;

/// <summary>From files to a running routine, by the page and the keyboard alone.</summary>
public sealed class SetupPageTests(Chromium chromium) : PageTest(chromium)
{
    // Where it is about noon now, so that no midnight comes between.
    private static readonly TimeSpan Offset = TimeSpan.FromHours(12 - DateTime.UtcNow.Hour);

    [Fact]
    public async Task A_new_user_gets_from_a_grid_file_and_a_meter_export_to_a_day_that_follows_its_readings()
    {
        var grid = File.ReadAllText(Needs.Reference("grids/pandapower/cigre_mv.json")).Replace("Bus 3", Markup);
        ExpectsRefusals = true;
        await OpenAsync("", await Server.KeyAsync(Roles.Operator));
        await SeeAsync("Where to begin");
        await StoreGridAsync(grid);
        await AddBatteryAsync();
        await StoreMeasurementsAsync();

        await PressAsync(Link("Next: Plan"));
        await SeeAsync("A first plan.");
        await Field("Minutes per step").FillAsync("60");
        await AuditAsync();
        await PressAsync(Button("Make scenarios and a plan"));
        await SeeAsync("The plan of town");
        await Expect(Page.GetByLabel("The plan step by step").Locator("tbody tr")).ToHaveCountAsync(24);
        await SeeAsync("Data doubtful");

        await PressAsync(Link("Routine"));
        await Field("Plan tomorrow at").FillAsync("18:00");
        await Expect(Field("Minutes per step")).ToHaveValueAsync("60");
        await AuditAsync();
        await PressAsync(Button("Turn the routine on"));
        await SeeAsync("No reading has come yet");
        await SeeAsync("Plan ready");
        await SeeAsync("It is due at 18:00");
        await FollowReadingsAsync();

        await OpenAsync("");
        await Expect(Page.Locator("h1")).ToHaveTextAsync("Today in town");
        await PressAsync(Button("Plan it again"));
        await PressAsync(Page.Locator("dialog .danger"));
        await SeeAsync("It is in force");
        await PressAsync(Link("Dispatches"));
        await PressAsync(Page.Locator("tbody a").Last);
        await PressAsync(Button("Put it in force"));
        await PressAsync(Page.Locator("dialog .danger"));
        await SeeAsync("The plan is put in force.");
        var status = await Server.Api.GetStatusAsync("town");
        Assert.True(status.Today.FirstStep > 0 && status.Tomorrow.ByHand);
    }

    [Fact]
    public async Task The_example_is_planned_for_money_and_its_batteries_are_sized()
    {
        await OpenAsync("", ServerProcess.AdminKey);
        await SeeAsync("Where to begin");
        await AuditAsync();
        await PressAsync(Button("Load the synthetic example"));
        await Field("Minutes per step").FillAsync("60");
        await Field("Number of scenarios").FillAsync("3");
        await Field("Objective").SelectOptionAsync("cost");
        await PressAsync(Button("Make scenarios and a plan"));
        await SeeAsync("The least cost needs prices");
        await PressAsync(Page.GetByRole(AriaRole.Checkbox, new() { Name = "Use prices" }), "Space");
        await Field("Import above the plan").FillAsync("50");
        await Field("Import below the plan").FillAsync("20,5");
        await PressAsync(Button("Make scenarios and a plan"));
        await SeeAsync("The expected bill is");
        await SeeAsync("Data sound");
        var prices = (
            await Server.Api.GetDispatchResultAsync((await Server.Api.ListDispatchesAsync()).Items[0].Id)
        ).Prices;
        Assert.Equal((88, 50, 20.5), (prices.EnergyPerMwh[0], prices.ShortPerMwh[0], prices.LongPerMwh[0]));

        await OpenAsync("networks/example-mv/plan");
        await Field("First day").FillAsync(await Field("Last day").InputValueAsync());
        await PressAsync(Page.GetByRole(AriaRole.Checkbox, new() { Name = "Size the batteries" }), "Space");
        await Field("Sizes to try").FillAsync("1 0.1");
        await PressAsync(Button("Run the backtest"));
        await SeeAsync("nine tenths of the best gain");
        var small = (await Server.Api.ListBacktestsAsync()).Items.Single(job => job.Request.BatteryScale == 0.1);
        var total = (await Server.Api.GetBacktestResultAsync(small.Id)).Totals[0];
        await Expect(Page.GetByLabel("Sizes").Locator("tbody tr").Nth(1).Locator("td"))
            .ToContainTextAsync(["× 0.1", "125", "200", $"{Math.Round(total.Controlled.ImbalanceKwh)}"]);
        await AuditAsync();
        await PressAsync(Link("× 0.1"));
        await SeeAsync(
            $"imbalance of example-mv from {Math.Round(total.WithoutBatteries.ImbalanceKwh)} to {Math.Round(total.Controlled.ImbalanceKwh)} kWh"
        );
        await AuditAsync();
    }

    [Fact]
    public async Task A_fault_names_its_field_and_a_change_by_another_is_not_overwritten()
    {
        ExpectsRefusals = true;
        await OpenAsync("networks", ServerProcess.AdminKey);
        await DropAsync("notes.txt", "Nothing of a grid.");
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("pandapower");
        var doubtful = File.ReadAllBytes(Needs.Reference("grids/pandapower/case33bw.json"));
        await DropAsync("feeder.json", Encoding.UTF8.GetString(doubtful));
        var warnings = (
            await Server.Api.ImportNetworkAsync("feeder", new MemoryStream(doubtful), dryRun: true)
        ).Warnings;
        await Expect(Page.GetByLabel("Warnings")).ToContainTextAsync(warnings[0]);
        await DropAsync(
            "lv.network.json",
            File.ReadAllText(Path.Combine(Shell.Repository, "examples", "lv.network.json"))
        );
        await SeeAsync("lv: 3 buses");
        await PressAsync(Button("Store the grid"));
        await Field("Lowest power factor").FillAsync("2");
        await PressAsync(Button("Store the limits"));
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Lowest power factor: ");
        await Expect(Field("Lowest power factor")).ToHaveAttributeAsync("aria-invalid", "true");

        await Server.Api.PutNetworkAsync("lv", await Server.Api.GetNetworkAsync("lv") with { Name = "Renamed" });
        await Field("Lowest power factor").FillAsync("0.9");
        await PressAsync(Button("Store the limits"));
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("changed");
        Assert.Equal("Renamed", (await Server.Api.GetNetworkAsync("lv")).Name);
    }

    [Fact]
    public async Task Two_meters_with_one_heading_do_not_replace_each_other_unasked()
    {
        await Site.StoreAsync(Server.Api, new(2025, 6, 1), routine: null, days: 1);
        await OpenAsync("networks/mv/history", ServerProcess.AdminKey);
        static string Export(int kw) =>
            $"Time,Power (kW)\n2025-06-01 00:00,{kw}\n2025-06-01 01:00,{kw}\n2025-06-01 02:00,{kw}\n";
        await DropAsync("north.csv", Export(700));
        await PressAsync(Button("The interval's end"));
        await SeeAsync("each marking its interval's end");
        await DropAsync("south.csv", Export(300));
        await SeeAsync("south.csv would replace values of Power (kW) from north.csv");
        await PressAsync(Button("Store the measurements"));
        await PressAsync(Button("Cancel"));
        await PressAsync(Button("Name it south"));
        await SeeAsync("Chart of south");

        // The files and their answers outlast a change elsewhere in the step.
        await PressAsync(Button("Store the matches"));
        await SeeAsync("The matches are stored.");
        await SeeAsync("Chart of south");
        await PressAsync(Button("Store the measurements"));
        await SeeAsync("2 files stored.");
        Assert.Equal(
            [("Power (kW)", 700, 21), ("south", 300, 22)],
            (await Server.Api.ListHistoryAsync(Site.Id))
                .Items.Where(one => one.Name != "load")
                .Select(one => (one.Name, (int)one.Mean, one.FirstStart.UtcDateTime.Hour))
        );
    }

    // Three weeks in MW, with a lost afternoon and a meter's error code. Every number looks like 21,345.
    private static string MeterExport()
    {
        var first = DateTimeOffset.UtcNow.ToOffset(Offset).Date.AddDays(-21);
        var rows =
            from hour in Enumerable.Range(0, 21 * 24)
            where hour is < 84 or > 89
            let megawatts = hour == 200 ? 999.999 : 20 + (4 * Math.Sin(hour * Math.PI / 12)) + (hour * 37 % 11 / 50.0)
            select string.Create(
                CultureInfo.GetCultureInfo("de-DE"),
                $"{first.AddHours(hour):dd.MM.yyyy HH:mm};{megawatts:0.000}\n"
            );
        return $"Zeit;{Markup} [MW]\n{string.Concat(rows)}";
    }

    private async Task DropAsync(string name, string content)
    {
        var transfer = await Page.EvaluateHandleAsync(
            "([name, text]) => { const data = new DataTransfer(); data.items.add(new File([text], name)); return data; }",
            new[] { name, content }
        );
        await Page.Locator(".drop").DispatchEventAsync("drop", new { dataTransfer = transfer });
    }

    private async Task StoreGridAsync(string grid)
    {
        await DropAsync("town.json", grid);
        await Field("Time zone").FillAsync(FormattableString.Invariant($"Etc/GMT{-Offset.Hours:+0;-0}"));
        await Page.RunAndWaitForResponseAsync(() => Page.Keyboard.PressAsync("Tab"), new Regex("timeZone=Etc"));
        await Expect(Page.Locator(".diagram .bus")).ToHaveCountAsync(15);
        await Expect(Page.Locator(".diagram")).ToContainTextAsync(Markup);

        Assert.Empty((await Server.Api.ListNetworksAsync()).Items);
        await AuditAsync();
        await PressAsync(Button("Store the grid"));
    }

    private async Task AddBatteryAsync()
    {
        await SeeAsync("A battery. Without one");
        await Field("Id").FillAsync(Markup);
        await Field("Bus").SelectOptionAsync("3");
        await Field("Power, kVA").FillAsync("1500");
        await Field("Capacity, kWh").FillAsync("6000");
        await Field("Highest import, kW").FillAsync("40000");
        await PressAsync(Button("Store the battery"));
        await SeeAsync("Nothing is missing in this step");
        await PressAsync(Button("Store the limits"));
        await SeeAsync("The limits are stored.");
        await AuditAsync();
        var stored = await Server.Api.GetNetworkAsync("town");
        Assert.Equal(
            (40000, 1500, 0.1),
            (stored.Connection.MaxImportKw, stored.Batteries[0].RatedKva, stored.Batteries[0].MinSoc)
        );
    }

    private async Task StoreMeasurementsAsync()
    {
        await PressAsync(Link("Next: Measurements"));
        await SeeAsync("A series for 18 profiles");
        await Page.GetByLabel("Drop meter and price files")
            .SetInputFilesAsync(
                new FilePayload
                {
                    Name = "meter.csv",
                    MimeType = "text/csv",
                    Buffer = Encoding.Latin1.GetBytes(MeterExport()),
                }
            );
        await SeeAsync("may have a decimal mark or a thousands mark");
        await PressAsync(Button("Store the measurements"));
        await SeeAsync("meter.csv has not been read yet");
        await PressAsync(Button("Decimal comma"));
        await Expect(Page.Locator(".key li")).ToHaveTextAsync(["1 gap", "1 finding"]);
        await SeeAsync("separated by semicolon");
        await Expect(Page.GetByLabel("Warnings")).ToContainTextAsync(Markup);
        Assert.Empty((await Server.Api.ListHistoryAsync("town")).Items);
        await AuditAsync();
        await PressAsync(Button("Store the measurements"));
        await PressAsync(Button("Match them"));
        await SeeAsync("Nothing is missing in this step");
        Assert.InRange((await Server.Api.ListHistoryAsync("town")).Items.Single().Mean, 20_000, 23_000);

        await PressAsync(Link(Markup));
        await PressAsync(Button("Show"));
        await AuditAsync();
        await PressAsync(Button("The check is right"));
        await Expect(Page.GetByLabel("Decisions")).ToContainTextAsync("Finding confirmed");
        await PressAsync(Link("Measurements of town"));
    }

    private async Task FollowReadingsAsync()
    {
        await Page.EvaluateAsync("window.isSameDocument = true");
        foreach (var (minutesAgo, kw, soc) in new[] { (130, 20_100, 0.5), (70, 20_300, 0.45), (0, 20_777, 0.42) })
        {
            var reading = new Measurements
            {
                ConnectionKw = kw,
                Soc = new() { [Markup] = soc },
                Batteries = new() { [Markup] = new() { ActiveKw = 0 } },
            };
            var answer = await Server.Api.PostReadingAsync(
                "town",
                new()
                {
                    Time = DateTimeOffset.UtcNow.AddMinutes(-minutesAgo),
                    Networks = new() { ["town"] = reading },
                }
            );
            var setpoint = answer.Networks[0].Batteries[Markup].ActiveKw;
            await Expect(Page.GetByLabel("Charges and setpoints").Locator("td"))
                .ToContainTextAsync([
                    $"town: {Markup}",
                    $"{100 * soc:0} %",
                    Math.Abs(setpoint).ToString("0.0", CultureInfo.InvariantCulture),
                ]);
        }

        var day = (await Server.Api.ListDaysAsync("town")).Items.Single();
        await SeeAsync("20777 kW");
        await Expect(Page.Locator(".tile", new() { HasText = "Imbalance so far" }))
            .ToContainTextAsync($"{Math.Round(day.ImbalanceKwh)} kWh");
        await Expect(Page.Locator(".alarm")).ToHaveCountAsync(0);
        Assert.True(day.ImbalanceKwh > 0 && await Page.EvaluateAsync<bool>("window.isSameDocument"));
        await AuditAsync();
    }
}
