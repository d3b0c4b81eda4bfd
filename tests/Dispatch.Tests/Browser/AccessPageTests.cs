using Dispatch.Client;
using Microsoft.Playwright;

namespace Dispatch.Tests.Browser;

public sealed class AccessPageTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task An_admin_manages_keys_participants_and_webhooks_and_is_asked_before_deleting()
    {
        await OpenAsync("admin", ServerProcess.AdminKey);
        await PressAsync(Button("Add a key"));
        await Page.Keyboard.TypeAsync($"{Markup}\n");
        using var viewer = new DispatchClient(Server.Url, await Page.Locator("code").InnerTextAsync());
        Assert.Empty((await viewer.Api.ListNetworksAsync()).Items);

        await PressAsync(Button("Add a participant"));
        await TypeAsync("north", Markup, $"{Server.Url}", "lv", "its-key\n");
        await Expect(Page.GetByLabel("Participants")).ToContainTextAsync(Markup);
        await PressAsync(Button("Change the participant north"));
        await Page.Keyboard.TypeAsync("Changed \n");
        await SeeAsync("Changed");

        await PressAsync(Button("Add a webhook"));
        await TypeAsync("alerts", $"{Server.Url}hook", "", "", " ", " ");
        await AuditAsync();
        await PressAsync(Button("Store the webhook"));
        await SeeAsync("whsec_");
        Assert.Equal([EventKinds.PlanReady], (await Server.Api.GetWebhookAsync("alerts")).Kinds);

        await PressAsync(Button("Revoke the key"));
        await Expect(Page.GetByRole(AriaRole.Alertdialog)).ToContainTextAsync($"Revoke the key {Markup}?");
        await AuditAsync();
        await Page.Keyboard.PressAsync("Escape");
        Assert.Single((await Server.Api.ListKeysAsync()).Items);
        foreach (var button in new[] { "Revoke the key", "Delete the participant", "Delete the webhook" })
        {
            await PressAsync(Button(button));
            await PressAsync(Page.Locator("dialog .danger"));
            await Expect(Button(button)).ToHaveCountAsync(0);
        }

        Assert.Equal(
            ProblemCodes.Unauthorized,
            (await Assert.ThrowsAsync<DispatchException>(() => viewer.Api.ListNetworksAsync())).Code
        );
        Assert.Empty((await Server.Api.ListParticipantsAsync()).Items);
        Assert.Empty((await Server.Api.ListWebhooksAsync()).Items);
    }

    [Fact]
    public async Task Controls_that_a_key_may_not_use_are_absent()
    {
        await Server.StoreExamplesAsync();
        await Server.Api.PutRoutineAsync("mv", new() { PlanAt = "12:00", Enabled = false });
        var id = (await Server.Client.DispatchAsync(Cases.Request() with { ScenarioSet = "tomorrow" })).Id;
        await OpenAsync("networks", await Server.KeyAsync(Roles.Viewer));
        string[] ofNetwork = ["", "/devices", "/history", "/series?name=village", "/plan", "/routine"];
        string[] reading =
        [
            "Sign out",
            "Find next",
            "Zoom in",
            "Zoom out",
            "Show all",
            "Show",
            "Compare the two ticked",
            "Download the plan",
            "CSV",
        ];
        foreach (
            var route in ofNetwork
                .Select(step => $"networks/mv{step}")
                .Concat(["networks", "today", "dispatches", $"dispatches/{id}", "backtests"])
        )
        {
            await Page.Locator("h1").EvaluateAsync("title => title.remove()");
            await OpenAsync(route);
            await Page.Locator("h1").WaitForAsync();
            Assert.Empty((await Page.GetByRole(AriaRole.Button).AllInnerTextsAsync()).Except(reading));
            Assert.Equal(
                ["Today", "Dispatches", "Networks", "Backtests"],
                await Page.Locator("header a").AllInnerTextsAsync()
            );
        }

        await AuditAsync();
        await OpenAsync("networks/mv/plan", await Server.KeyAsync(Roles.Operator, "mv"));
        await Expect(Button("Delete the scenario set")).ToBeVisibleAsync();
        await Expect(Button("Make scenarios and a plan")).ToHaveCountAsync(0);
        await OpenAsync("today", await Server.KeyAsync(Roles.Scada));
        await SeeAsync("This key is for SCADA");
        await AuditAsync();
    }

    private async Task TypeAsync(params string[] fields)
    {
        foreach (var text in fields)
        {
            await Page.Keyboard.TypeAsync(text);
            await Page.Keyboard.PressAsync("Tab");
        }
    }
}
