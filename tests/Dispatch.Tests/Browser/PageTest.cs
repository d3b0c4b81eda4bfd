using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Dispatch.Tests.Browser.Chromium))]

namespace Dispatch.Tests.Browser;

/// <summary>One browser for all tests, started when the first needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private readonly Lazy<Task<IPlaywright>> playwright = new(Playwright.CreateAsync);
    private readonly Lazy<Task<IBrowser>> browser;

    public Chromium() =>
        browser = new(async () =>
            await (await playwright.Value).Chromium.LaunchAsync(new() { ExecutablePath = Needs.Program("chromium") })
        );

    public async Task<IPage> NewPageAsync()
    {
        Needs.Program("chromium");
        return await (await browser.Value).NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1440, Height = 900 },
            }
        );
    }

    public async ValueTask DisposeAsync()
    {
        if (browser.IsValueCreated)
        {
            await (await browser.Value).CloseAsync();
            (await playwright.Value).Dispose();
        }
    }
}

/// <summary>A server and a tab of its own. No test may leave an error in the console, or call another host.</summary>
public abstract class PageTest(Chromium chromium) : IAsyncLifetime
{
    protected const string Markup = "<img src=x onerror=alert(1)>";
    private const int MostTabs = 400;
    private readonly List<string> troubles = [];

    private protected LocalServer Server { get; private set; }

    protected IPage Page { get; private set; }

    /// <summary>The only server that the page may call.</summary>
    protected Uri Origin { get; set; }

    /// <summary>Chromium logs every refused request, so a test that provokes some says so.</summary>
    protected bool ExpectsRefusals { get; set; }

    public async ValueTask InitializeAsync()
    {
        (Page, Server) = (await chromium.NewPageAsync(), await LocalServer.StartAsync());
        Origin = Server.Url;
        Assertions.SetDefaultExpectTimeout(60_000);
        Page.SetDefaultTimeout(60_000);
        Page.PageError += (_, error) => troubles.Add(error);
        Page.Console += (_, message) =>
        {
            var isExpected = ExpectsRefusals && message.Text.StartsWith("Failed to load", StringComparison.Ordinal);
            troubles.AddRange(message.Type == "error" && !isExpected ? [message.Text] : []);
        };
        Page.Request += (_, request) =>
            troubles.AddRange(Origin.IsBaseOf(new(request.Url.Replace("blob:", ""))) ? [] : [request.Url]);
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await (Page?.Context.CloseAsync() ?? Task.CompletedTask);
        await (Server?.DisposeAsync() ?? default);
        Assert.Empty(troubles);
    }

    protected static ILocatorAssertions Expect(ILocator locator) => Assertions.Expect(locator);

    protected async Task OpenAsync(string route, string key = null) =>
        await Page.GotoAsync($"{Origin}#/{route}{(key is null ? "" : $"?key={key}")}");

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name }).First;

    protected ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name }).First;

    protected ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true }).First;

    protected Task SeeAsync(string text) =>
        Expect(Page.GetByText(text).Filter(new() { Visible = true }).First).ToBeVisibleAsync();

    /// <summary>Gets there by the Tab key alone, and presses a key.</summary>
    protected async Task PressAsync(ILocator control, string key = "Enter")
    {
        var element = await control.ElementHandleAsync();
        await element.WaitForElementStateAsync(ElementState.Visible);
        var (tabs, direction) = (
            0,
            await element.EvaluateAsync<bool>("one => !!(one.compareDocumentPosition(document.activeElement) & 4)")
                ? "Shift+Tab"
                : "Tab"
        );
        while (!await element.EvaluateAsync<bool>("one => one === document.activeElement"))
        {
            Assert.True(++tabs < MostTabs, $"The Tab key does not reach {control}.");
            await Page.Keyboard.PressAsync(direction);
        }

        await Page.Keyboard.PressAsync(key);
    }

    protected async Task<string> DownloadAsync(string button) =>
        File.ReadAllText(await (await Page.RunAndWaitForDownloadAsync(() => PressAsync(Button(button)))).PathAsync());

    /// <summary>A chart is drawn a frame after its place appears, and has no cursor until then.</summary>
    protected async Task MoveCursorAsync(string chart, string key = "ArrowRight")
    {
        await Page.GetByLabel(chart).Locator("canvas").WaitForAsync();
        await Page.GetByLabel(chart).PressAsync(key);
    }

    /// <summary>axe finds the view sound, light and wide or dark and narrow, and it holds no markup.</summary>
    protected async Task AuditAsync()
    {
        foreach (var (scheme, width) in new[] { (ColorScheme.Dark, 400), (ColorScheme.Light, 1440) })
        {
            await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
            await Page.SetViewportSizeAsync(width, 900);
            var found = await Page.RunAxe(new AxeRunOptions { ResultTypes = [ResultType.Violations] });
            var serious = found.Violations.Where(fault => fault.Impact is "serious" or "critical").ToList();
            var faults = serious.Select(fault => $"{fault.Id}: {fault.Nodes[0].Html}");
            Assert.True(serious.Count == 0, $"{Page.Url}, {scheme}: {string.Join('\n', faults)}");
            await Page.WaitForFunctionAsync(
                "() => document.documentElement.scrollWidth <= innerWidth",
                null,
                new() { Timeout = 10_000 }
            );
        }

        Assert.Equal(0, await Page.Locator("img").CountAsync());
    }
}
