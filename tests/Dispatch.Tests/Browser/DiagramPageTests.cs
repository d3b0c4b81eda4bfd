namespace Dispatch.Tests.Browser;

public sealed class DiagramPageTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task A_violation_says_what_would_help_and_leads_to_its_place()
    {
        await Server.Client.StoreAsync(Cases.Examples().WithAmpacity("lv", "cable", 200));
        await OpenAsync(
            $"dispatches/{(await Server.Client.DispatchAsync(Cases.Request())).Id}",
            ServerProcess.AdminKey
        );
        await Expect(Page.GetByLabel("Violations")).ToContainTextAsync("on the far side of this branch");
        await AuditAsync();
        await PressAsync(Link("cable"));
        await SeeAsync("line cable, loaded to 109 % ✕");
        await Expect(Page.Locator(".diagram .found")).ToBeInViewportAsync();
        await Expect(Page.GetByLabel("Symbols").Locator("li"))
            .ToHaveTextAsync(["Upstream grid", "Transformer", "Battery", "Load"]);

        await OpenAsync("networks/mv");
        await Expect(Link("Network lv")).ToBeVisibleAsync();
        await AuditAsync();
        await PressAsync(Link("Network lv"));
        await Expect(Link("Fed by mv")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_thousand_buses_open_whole_and_can_be_searched_and_zoomed()
    {
        var feeders = Enumerable
            .Range(1, 999)
            .Select(bus =>
                Site.Network.Lines[0] with
                {
                    Id = $"line{bus}",
                    From = $"b{(bus % 25 == 1 ? 0 : bus - 1)}",
                    To = $"b{bus}",
                }
            );
        await Server.Api.PutNetworkAsync(
            "large",
            new()
            {
                Connection = new() { Bus = "b0" },
                Buses =
                [
                    .. Enumerable
                        .Range(0, 1000)
                        .Select(bus => new Bus
                        {
                            Id = $"b{bus}",
                            Name = bus == 987 ? $"Mill {Markup}" : null,
                            NominalKv = 10,
                        }),
                ],
                Lines = [.. feeders],
            }
        );
        await OpenAsync("networks/large", ServerProcess.AdminKey);
        var (frame, mill) = (
            Page.Locator(".diagram"),
            Page.Locator(".bus", new() { HasText = "Mill" }).Locator("rect")
        );
        const string FitsWhole =
            "frame => frame.scrollWidth <= frame.clientWidth && frame.scrollHeight <= frame.clientHeight";
        await Expect(Page.Locator(".far .bus")).ToHaveCountAsync(1000);
        Assert.True(await frame.EvaluateAsync<bool>(FitsWhole));

        await Field("Find by id or name").FillAsync("mill");
        await Page.Keyboard.PressAsync("Enter");
        await SeeAsync($"1 of 1: bus b987, Mill {Markup}, 10 kV, 1.000 pu");
        await PressAsync(frame, "+");
        await Expect(mill).ToBeInViewportAsync();
        Assert.Equal(22 * 1.15 * 1.5, (await mill.BoundingBoxAsync()).Height, tolerance: 1);
        await PressAsync(Button("Show all"));
        Assert.True(await frame.EvaluateAsync<bool>(FitsWhole));
    }
}
