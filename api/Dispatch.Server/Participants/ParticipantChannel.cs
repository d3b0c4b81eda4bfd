using System.Text.Json;
using Dispatch.Contracts;

namespace Dispatch.Server.Participants;

/// <summary>
/// Carries requests to one participant. Each may be repeated, so one that restarts is waited for. A long solve is told
/// from a hung server by its health check.
/// </summary>
internal sealed class ParticipantChannel(
    HttpClient http,
    string participant,
    string url,
    string key,
    TimeSpan patience,
    TimeProvider clock
)
{
    // In place of an HTTP status, where there is none.
    private const int NoAnswer = 0,
        Untrusted = -1,
        Silent = -2;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250),
        PatienceToOpen = TimeSpan.FromSeconds(10),
        PatienceToDelete = TimeSpan.FromSeconds(3),
        ShortestSilence = TimeSpan.FromSeconds(2),
        LongestBetweenChecks = TimeSpan.FromSeconds(5);

    public string Participant => participant;

    /// <summary>
    /// A participant that is not there at the start is not waited for long. Opening takes no solve, and is never sent
    /// twice at once.
    /// </summary>
    public Task<T> OpenAsync<T>(string path, object body, CancellationToken cancellation) =>
        PutAsync<T>(path, body, Min(patience, PatienceToOpen), isRound: false, cancellation);

    public Task<T> PlayAsync<T>(string path, object body, CancellationToken cancellation) =>
        PutAsync<T>(path, body, patience, isRound: true, cancellation);

    /// <summary>For the calls on the day, which wait for nobody: one try, until the deadline.</summary>
    /// <exception cref="DispatchException">There is no answer, or a refusal.</exception>
    public async Task<T> CallOnceAsync<T>(HttpMethod method, string path, object? body, CancellationToken deadline)
    {
        var json = body is null ? null : JsonSerializer.SerializeToUtf8Bytes(body, DispatchJson.Options);
        var (status, answer) = await SendAsync(method, path, json, deadline);
        return status is >= 200 and < 300
            ? Understood<T>(answer)
            : throw Failed(
                status == NoAnswer && deadline.IsCancellationRequested
                    ? "did not answer in time"
                    : WhyFailed(status, answer)
            );
    }

    /// <summary>Tries once, briefly, and never fails.</summary>
    public async Task DeleteAsync(string path)
    {
        using var brief = new CancellationTokenSource(PatienceToDelete, clock);
        await SendAsync(HttpMethod.Delete, path, null, brief.Token);
    }

    public DispatchException Failed(string cause) =>
        new(ProblemCodes.ParticipantFailed, $"Participant \"{participant}\" {cause}.");

    private static TimeSpan Min(TimeSpan first, TimeSpan second) => first < second ? first : second;

    private static bool IsTransient(int status) => status is NoAnswer or Untrusted or 429 or 502 or 503 or 504;

    private static T? Read<T>(byte[] json)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, DispatchJson.Options);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private static string CauseIn(byte[] answer) =>
        Read<Problem>(answer) is { Detail: { } detail }
            ? $": {string.Concat(detail.EnumerateRunes().Take(400)).TrimEnd('.')}"
            : "";

    private static string WhyFailed(int status, byte[] answer) =>
        status switch
        {
            NoAnswer => "cannot be reached",
            Untrusted => "cannot be reached over TLS; its certificate may not be trusted here",
            Silent => "took the request, and then gave no answer within the patience "
                + "(Dispatch:ParticipantPatienceSeconds)",
            >= 300 and < 400 => "answered with a redirect, which is not followed; register its final address",
            _ => $"answered {status}{CauseIn(answer)}",
        };

    private T Understood<T>(byte[] answer) =>
        Read<T>(answer) ?? throw Failed("sent an answer that is not of this protocol");

    private async Task<T> PutAsync<T>(
        string path,
        object body,
        TimeSpan wait,
        bool isRound,
        CancellationToken cancellation
    )
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(body, DispatchJson.Options);
        for (long? failingSince = null; ; await Task.Delay(Pause, clock, cancellation))
        {
            var (status, answer) = await AwaitAnswerAsync(
                path,
                json,
                wait < ShortestSilence ? ShortestSilence : wait,
                isRound,
                cancellation
            );
            cancellation.ThrowIfCancellationRequested();
            if (status is >= 200 and < 300)
            {
                return Understood<T>(answer);
            }

            if (!IsTransient(status) || clock.GetElapsedTime(failingSince ??= clock.GetTimestamp()) > wait)
            {
                throw Failed(WhyFailed(status, answer));
            }
        }
    }

    // Time is counted in pauses, so that this server's own standstill is not taken for the participant's.
    private async Task<Answer> AwaitAnswerAsync(
        string path,
        byte[] json,
        TimeSpan longestSilence,
        bool isRound,
        CancellationToken cancellation
    )
    {
        using var calls = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        List<Task<Answer>> copies = [SendAsync(HttpMethod.Put, path, json, calls.Token)];
        var (waited, repeatAt) = (TimeSpan.Zero, longestSilence);
        var health = new HealthWatch(Min(longestSilence / 4, LongestBetweenChecks), () =>
            IsAliveAsync(path, calls.Token)
        );
        try
        {
            while (waited - health.HeardAt < longestSilence && (isRound || waited < patience + PatienceToOpen))
            {
                var pause = Task.Delay(Pause, clock, CancellationToken.None);
                if (await Task.WhenAny([.. copies, pause]) is Task<Answer> answered)
                {
                    // A copy that was lost or turned away says nothing about the others.
                    copies.Remove(answered);
                    if (await answered is var answer && (copies.Count == 0 || !IsTransient(answer.Status)))
                    {
                        return answer;
                    }

                    continue;
                }

                waited += Pause;
                health.Advance(waited);

                // The server may be well while this one connection is dead, or leads to a node that hangs.
                if (isRound && waited >= repeatAt && waited - health.HeardAt < longestSilence)
                {
                    copies.Add(SendAsync(HttpMethod.Put, path, json, calls.Token));
                    repeatAt *= 2;
                }
            }

            return new(Silent, []);
        }
        finally
        {
            await calls.CancelAsync();
        }
    }

    // A proxy may keep the health check to itself. Its refusal proves nothing, but one in this protocol's own form
    // does.
    private async Task<bool> IsAliveAsync(string path, CancellationToken cancellation) =>
        (await SendAsync(HttpMethod.Get, "/healthz/ready", null, cancellation)).Status switch
        {
            >= 200 and < 300 => true,
            >= 300 and < 500 => await SendAsync(HttpMethod.Get, path, null, cancellation)
                is { Status: >= 400 and < 500 } refusal
                && Read<Problem>(refusal.Body) is not null,
            _ => false,
        };

    private async Task<Answer> SendAsync(HttpMethod method, string path, byte[]? json, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(method, url + path)
        {
            Content = json is null
                ? null
                : new ByteArrayContent(json) { Headers = { ContentType = new("application/json") } },
        };
        request.Headers.Authorization = new("Bearer", key);
        try
        {
            using var response = await http.SendAsync(request, cancellation);
            return new((int)response.StatusCode, await response.Content.ReadAsByteArrayAsync(cancellation));
        }
        catch (Exception exception)
            when (exception is HttpRequestException or IOException or OperationCanceledException)
        {
            return new(
                exception is HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError }
                    ? Untrusted
                    : NoAnswer,
                []
            );
        }
    }

    /// <summary>What came back for one request.</summary>
    /// <param name="Status">That of HTTP, or why there is none.</param>
    private sealed record Answer(int Status, byte[] Body);

    /// <summary>
    /// Asks the participant at intervals whether it is alive. Times count from the start of the wait.
    /// </summary>
    private sealed class HealthWatch(TimeSpan interval, Func<Task<bool>> isAlive)
    {
        private readonly List<Task<bool>> checks = [];
        private TimeSpan checkedAt;

        public TimeSpan HeardAt { get; private set; }

        public void Advance(TimeSpan waited)
        {
            if (checks.RemoveAll(check => check is { IsCompletedSuccessfully: true, Result: true }) > 0)
            {
                HeardAt = waited;
            }

            if (waited - checkedAt >= interval)
            {
                checks.RemoveAll(check => check is { IsCompletedSuccessfully: true, Result: false });
                checks.Add(isAlive());
                checkedAt = waited;
            }
        }
    }
}
