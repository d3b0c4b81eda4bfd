using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Dispatch.Server.Events;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;
using static Dispatch.Tests.Daily.DailyServer;

namespace Dispatch.Tests.Daily;

public class WebhookTests
{
    private static readonly byte[] Key = [.. Enumerable.Range(1, 32).Select(value => (byte)value)];
    private static readonly string Secret = $"whsec_{Convert.ToBase64String(Key)}";

    // As a receiver would, by the specification.
    private static async Task<GridEvent> VerifiedAsync(HttpContext context, TimeProvider clock)
    {
        var (headers, body) = (context.Request.Headers, await new StreamReader(context.Request.Body).ReadToEndAsync());
        var signed = Encoding.UTF8.GetBytes($"{headers["webhook-id"]}.{headers["webhook-timestamp"]}.{body}");
        Assert.Equal($"v1,{Convert.ToBase64String(HMACSHA256.HashData(Key, signed))}", headers["webhook-signature"]);
        Assert.InRange(clock.GetUtcNow().ToUnixTimeSeconds() - long.Parse(headers["webhook-timestamp"], null), 0, 300);
        var told = JsonSerializer.Deserialize<GridEvent>(body, DispatchJson.Options);
        Assert.Equal(told.Id, headers["webhook-id"]);
        return told;
    }

    // The example of the specification's reference libraries.
    [Fact]
    public void The_signature_is_that_of_the_standard() =>
        Assert.Equal(
            "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=",
            WebhookSignature.Of(
                "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw",
                "msg_p5jXN8AQM9LWM0D4loKWxJek",
                "1614265330",
                """{"test": 2432232314}"""u8.ToArray()
            )
        );

    [Theory]
    [MemberData(nameof(Server.ConventionTests.Databases), MemberType = typeof(Server.ConventionTests))]
    public async Task A_receiver_that_was_down_gets_every_event_after_a_restart_and_one_that_hangs_delays_nothing(
        string database
    )
    {
        var (clock, isDown, isHanging) = (new FakeTimeProvider(Site.At(Day, 12)), true, false);
        ConcurrentQueue<GridEvent> late = [],
            prompt = [];
        await using var receiver = await MockServer.StartAsync(async context =>
        {
            switch (context.Request.Path.Value)
            {
                case "/a-hangs":
                    isHanging = true;
                    await context.HangAsync();
                    break;
                case "/down" when isDown:
                    context.Abort();
                    break;
                default:
                    (context.Request.Path == "/down" ? late : prompt).Enqueue(await VerifiedAsync(context, clock));
                    break;
            }
        });
        using var scratch = new ServerProcess();
        string[] place = [Needs.Storage(database), $"--Dispatch:DataDirectory={scratch.Folder}"];
        await using (var before = await LocalServer.StartAsync(clock, place))
        {
            await before.Api.PutNetworkAsync(Site.Id, Site.Network);
            foreach (var name in new[] { "a-hangs", "down", "prompt" })
            {
                await before.Api.PutWebhookAsync(
                    name,
                    new() { Url = $"{receiver.Urls.First()}/{name}", Secret = Secret }
                );
            }

            await before.PostAsync(12, 500);
            clock.Advance(TimeSpan.FromSeconds(1));
            await Check.EventuallyAsync(async () =>
                isHanging && prompt.Count == 2 && (await before.Api.GetWebhookAsync("down")).LastError is not null
            );

            // The clock moves too little for the hanging call to time out.
            await before.PutInForceAsync(Day, await before.FlatAsync(Day, 500));
            await before.PostAsync(12.01, 500);
            clock.Advance(TimeSpan.FromSeconds(1));
            await Check.EventuallyAsync(() => Task.FromResult(prompt.Count == 5));
            Assert.Equal(
                (5, null),
                await before.Api.GetWebhookAsync("a-hangs") is var hanging
                    ? (hanging.Pending, hanging.LastError)
                    : default
            );
        }

        clock.Advance(TimeSpan.FromHours(3));
        isDown = false;
        await using var server = await LocalServer.StartAsync(clock, place);
        await clock.UntilAsync(
            async () => late.Count >= 5 && (await server.Api.GetWebhookAsync("a-hangs")).LastError is not null,
            0.5
        );
        var events = await server.Client.ListEventsAsync().Take(5).ToListAsync();
        Assert.Equal(Check.Json(events), Check.Json(late.DistinctBy(one => one.Id).Take(5)));
        Assert.Equal(
            events[3..],
            await server.Client.ListEventsAsync(Site.Id, after: events[2].Id).Take(2).ToListAsync()
        );
    }

    [Fact]
    public async Task Filters_hold_a_redirect_is_not_followed_and_one_refused_event_blocks_no_other()
    {
        var (clock, seen) = (new FakeTimeProvider(Site.At(Day, 12)), new ConcurrentQueue<string>());
        await using var receiver = await MockServer.StartAsync(async context =>
        {
            var kind = (await VerifiedAsync(context, clock)).Kind;
            seen.Enqueue($"{context.Request.Path} {kind}");
            context.Response.Headers.Location = "/elsewhere";
            context.Response.StatusCode =
                context.Request.Path == "/moved" ? 307
                : kind == EventKinds.PlanMissing ? 400
                : 204;
        });
        await using var server = await LocalServer.StartAsync(clock);
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        Task PutAsync(string name, string[] kinds = null, string[] networks = null) =>
            server.Api.PutWebhookAsync(
                name,
                new()
                {
                    Url = $"{receiver.Urls.First()}/{name}",
                    Secret = Secret,
                    Kinds = kinds,
                    Networks = networks,
                }
            );
        await Task.WhenAll(
            PutAsync("moved", [EventKinds.Fallback]),
            PutAsync("picky"),
            PutAsync("other", networks: ["lv"])
        );
        await server.PostAsync(12, 500);
        await clock.UntilAsync(() => Task.FromResult(seen.Contains("/picky fallback")), 1);
        Assert.Equal(["/moved fallback", "/picky fallback", "/picky planMissing"], seen.Distinct().Order());
        Assert.Equal(
            "It answered 307. Redirects are not followed.",
            (await server.Api.GetWebhookAsync("moved")).LastError
        );
    }

    [Fact]
    public async Task The_address_must_be_safe_and_the_secret_is_never_shown_or_stored_as_it_is()
    {
        await using var server = await LocalServer.StartAsync();
        var webhook = new Webhook { Url = "http://127.0.0.1:1/hook?token=1", Secret = Secret };
        Task Refused(string words, Webhook faulty) =>
            Check.RefusedAsync(ProblemCodes.InvalidRequest, words, () => server.Api.PutWebhookAsync("alerts", faulty));
        await Refused("url: must be an https address", webhook with { Url = "http://alerts.example.org" });
        await Refused("secret: must be whsec_", webhook with { Secret = "password" });
        await Refused("kinds[0]", webhook with { Kinds = ["planDone"] });
        await Refused("secret: is needed", webhook with { Secret = null });
        var stored = await server.Api.PutWebhookAsync("alerts", webhook);
        await server.Api.PutWebhookAsync("alerts", stored with { Kinds = [EventKinds.Fallback] }, stored.Version);
        await Refused("secret: is needed", stored with { Url = "http://127.0.0.1:1/other" });
        Assert.All([stored, await server.Client.ListWebhooksAsync().SingleAsync()], shown => Assert.Null(shown.Secret));
        Assert.All(Directory.GetFiles(server.Folder, "dispatch.db*"), file =>
            Assert.DoesNotContain(Secret[6..], File.ReadAllText(file))
        );
        await server.Api.DeleteWebhookAsync("alerts");
        await Check.RefusedAsync(ProblemCodes.NotFound, "no webhook", () => server.Api.GetWebhookAsync("alerts"));
    }
}
