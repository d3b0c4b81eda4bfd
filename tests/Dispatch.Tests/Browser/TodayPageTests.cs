using System.Diagnostics;
using System.Text.RegularExpressions;
using Dispatch.Tests.Daily;

namespace Dispatch.Tests.Browser;

public sealed class TodayPageTests(Chromium chromium) : PageTest(chromium)
{
    private static readonly DateOnly Day = DailyServer.Day;

    [Fact]
    public async Task A_past_day_shows_its_steps_events_and_schedule_and_its_month_leads_to_it()
    {
        await Site.StoreAsync(Server.Api, Day, Site.Routine with { Enabled = false });
        var dispatch = await Server.FlatAsync(Day, 500);
        await Server.PutInForceAsync(Day, dispatch);
        await Server.PostAsync(hour: 0, connectionKw: 530);
        await Server.PostAsync(hour: 1, connectionKw: 490, soc: 0.37);
        var record = await Server.Api.GetDayAsync(Site.Id, Day);

        await OpenAsync("today/mv/month/2025-06", await Server.KeyAsync(Roles.Viewer));
        await Expect(Page.GetByLabel("Days").Locator("li")).ToHaveCountAsync(30);
        await Expect(Link("Wed 18")).ToContainTextAsync($"Imbalance {Math.Round(record.ImbalanceKwh)} kWh");
        await AuditAsync();
        await PressAsync(Link("Wed 18"));
        await Expect(Page.GetByLabel("Events")).ToContainTextAsync($"Dispatch {dispatch} is in force");
        await Expect(Page.GetByLabel("Charges and setpoints")).ToContainTextAsync("37 %");
        await SeeAsync("No other owner helps");
        await MoveCursorAsync("Import of mv");
        var planKw = FormattableString.Invariant($"{record.PlanKw[0]:0.0}");
        await Expect(Page.GetByLabel("Import of mv").Locator(".u-value"))
            .ToHaveTextAsync(["00:00 CEST", planKw, planKw, "530.0"]);
        await PressAsync(Page.Locator("summary"));
        await Expect(Page.GetByLabel("Steps").Locator("tbody tr")).ToHaveCountAsync(24);
        Assert.Equal(await Server.Api.GetScheduleAsync(Site.Id, Day), await DownloadAsync("Download the schedule"));
        await AuditAsync();
        await PressAsync(Link("Day before"));
        await SeeAsync("This day has no plan and no reading.");
    }

    [Fact]
    public async Task Stale_readings_and_a_lost_server_raise_alarms_and_an_event_stays_text()
    {
        var today = DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(DateTime.UtcNow, Site.Zone));
        await Site.StoreAsync(Server.Api, today, Site.Routine);
        await Server.Api.PutNetworkAsync(
            Site.Id,
            Site.Network with
            {
                Connection = Site.Network.Connection with { MaxImportKw = 600 },
                Loads = [Site.Network.Loads[0] with { Profile = Markup }],
            }
        );
        Task<Setpoints> PostAsync(int minutesAgo, double kw) =>
            Server.Api.PostReadingAsync(
                Site.Id,
                new()
                {
                    Time = DateTimeOffset.UtcNow.AddMinutes(-minutesAgo),
                    Networks = new() { [Site.Id] = new() { ActiveKw = new() { [Markup] = kw } } },
                }
            );
        await PostAsync(minutesAgo: 90, kw: 500);
        await OpenAsync("", await Server.KeyAsync(Roles.Viewer));
        var stopped = Page.Locator(".alarm strong", new() { HasText = "Readings have stopped" });
        await Expect(stopped).ToBeVisibleAsync();
        Assert.InRange((await stopped.BoundingBoxAsync()).Height, 60, 200);
        await Expect(Button("Plan this day now")).ToHaveCountAsync(0);

        await PostAsync(minutesAgo: 1, kw: 900);
        await Expect(stopped).ToHaveCountAsync(0);
        await Expect(Link("station in mv")).ToBeVisibleAsync();
        await SeeAsync(FormattableString.Invariant($"{Site.ImportKw(900):0.0} against a limit of 600.0"));
        await PostAsync(minutesAgo: 0, kw: 90_000);
        await SeeAsync("Readings are doubted");
        await Expect(Page.GetByLabel("Events")).ToContainTextAsync(Markup);
        await AuditAsync();

        ExpectsRefusals = true;
        await Page.Context.SetOfflineAsync(true);
        await SeeAsync("The server is lost");
        await OpenAsync("today/mv");
        await SeeAsync("The server cannot be reached.");
        await Page.Context.SetOfflineAsync(false);
        await SeeAsync("Readings are doubted");
        await Server.App.StopAsync();
        await SeeAsync("The server is lost");
        Assert.StartsWith("The server is lost", await Page.TitleAsync());
    }

    [Fact]
    public async Task The_demos_link_opens_charts_and_its_Today_has_a_day_in_progress()
    {
        using var demo = Process.Start(
            new ProcessStartInfo("dotnet", [ServerProcess.Program, "demo", "--serve"])
            {
                RedirectStandardOutput = true,
                Environment = { ["TMPDIR"] = Server.Folder },
            }
        );
        try
        {
            var link = await ReadLinkAsync(demo).WaitAsync(TimeSpan.FromMinutes(5));
            Origin = new(new Uri(link), "/");
            await Page.GotoAsync(link);
            await Expect(Page.GetByLabel("Plan and connection power").Locator("canvas")).ToBeVisibleAsync();
            await PressAsync(Link("Today"));
            await Expect(Page.GetByLabel("Import of mv").Locator("canvas")).ToBeVisibleAsync();
            await Expect(Page.Locator(".tile", new() { HasText = "Import now" }))
                .ToContainTextAsync(new Regex(@"\d kWRead at"));
            await Expect(Page.Locator(".tile", new() { HasText = "Money so far" })).ToContainTextAsync("EUR");
            await Expect(Page.GetByLabel("Charges and setpoints").Locator("tbody tr")).ToHaveCountAsync(3);
            await AuditAsync();
            await Page.GotoAsync("about:blank");
        }
        finally
        {
            demo.Kill();
            await demo.WaitForExitAsync();
        }
    }

    private static async Task<string> ReadLinkAsync(Process demo)
    {
        while (await demo.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.StartsWith("http", StringComparison.Ordinal))
            {
                return line;
            }
        }

        throw new InvalidOperationException("The demo ended without a link.");
    }
}
