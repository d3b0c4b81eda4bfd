using System.Diagnostics;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Planning;
using Dispatch.Planning.Admm;
using Dispatch.Server.Coordinations;
using Dispatch.Server.Http;

namespace Dispatch.Server.Participants;

/// <summary>A participant on another server. Every request may be repeated, so one that restarts is waited for.</summary>
internal sealed class RemoteParticipant(HttpClient http, string url, string key, RemoteParticipant.Place place, TimeSpan patience) : IParticipant
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250),
        PatienceAtFirst = TimeSpan.FromSeconds(10),
        PatienceAtLast = TimeSpan.FromSeconds(3);
    private int round = -1,
        points;

    public async Task OpenAsync(DispatchRequest request, Horizon horizon, CancellationToken cancellation)
    {
        var opening = new CoordinationRequest
        {
            ProtocolVersion = CoordinationRoutes.ProtocolVersion,
            Network = place.Network,
            NominalKv = place.NominalKv,
            ScenarioSet = request.ScenarioSet,
            Start = horizon.Start,
            StepMinutes = horizon.StepMinutes,
            Steps = horizon.Steps,
            Probabilities = horizon.Probabilities,
            Solver = request.Solver,
            DownstreamWeight = request.DownstreamWeight,
            BatteryEffort = request.BatteryEffort,
            PowerFactor = request.PowerFactor,
            RelaxationWeight = request.RelaxationWeight,
        };
        await PutAsync<Coordination>(url, opening, patience < PatienceAtFirst ? patience : PatienceAtFirst, cancellation);
        (round, points) = (0, horizon.Points);
    }

    public async Task<RoundReply> PlayAsync(RoundRequest request, CancellationToken cancellation)
    {
        var reply = await PutAsync<RoundReply>($"{url}/rounds/{++round}", request, patience, cancellation);
        bool Fits(double[]? values, double largest) => values?.Length == points && values.All(value => Math.Abs(value) <= largest);
        var sound = request.Kind switch
        {
            RoundKinds.Flow or RoundKinds.Solve => reply.Connection is { } shared
                && Fits(shared.ActiveKw, Rules.LargestKw)
                && Fits(shared.ReactiveKvar, Rules.LargestKw)
                && Fits(shared.VoltagePu, 1000),
            RoundKinds.Finish => reply.WithinLimits is not null,
            _ => true,
        };
        return sound ? reply : throw Failed("sent values that are missing, out of range, or of the wrong length");
    }

    /// <summary>Tells the participant that there will be no more rounds, if it can be reached.</summary>
    public async Task AbandonAsync()
    {
        using var brief = new CancellationTokenSource(PatienceAtLast);
        await (round < 0 ? Task.CompletedTask : SendAsync(HttpMethod.Delete, url, null, brief.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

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

    private async Task<T> PutAsync<T>(string address, object body, TimeSpan wait, CancellationToken cancellation)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(body, DispatchJson.Options);
        for (Stopwatch? failing = null; ; await Task.Delay(Pause, cancellation))
        {
            var (status, answer) = await SendAsync(HttpMethod.Put, address, json, cancellation);
            if (status is >= 200 and < 300)
            {
                return Read<T>(answer) ?? throw Failed("sent an answer that is not of this protocol");
            }

            if (status is not (0 or 429 or 502 or 503 or 504) || (failing ??= Stopwatch.StartNew()).Elapsed > wait)
            {
                throw Failed(
                    status switch
                    {
                        0 => "cannot be reached, or its certificate is not trusted",
                        >= 300 and < 400 => "answered with a redirect, which is not followed; register its final address",
                        _ =>
                            $"answered {status}{(Read<Problem>(answer) is { Detail: not null } problem ? $": {string.Concat(problem.Detail.EnumerateRunes().Take(400)).TrimEnd('.')}" : "")}",
                    }
                );
            }
        }
    }

    /// <summary>The status is 0 if there was no answer.</summary>
    private async Task<(int Status, byte[] Body)> SendAsync(HttpMethod method, string address, byte[]? json, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(method, address)
        {
            Content = json is null ? null : new ByteArrayContent(json) { Headers = { ContentType = new("application/json") } },
        };
        request.Headers.Authorization = new("Bearer", key);
        try
        {
            using var response = await http.SendAsync(request, cancellation);
            return ((int)response.StatusCode, await response.Content.ReadAsByteArrayAsync(cancellation));
        }
        catch (Exception exception)
            when (exception is HttpRequestException or IOException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            return (0, []);
        }
    }

    private DispatchException Failed(string cause) => new(ProblemCodes.ParticipantFailed, $"Participant \"{place.Id}\" {cause}.");

    /// <param name="Network">Its id on the other server.</param>
    /// <param name="NominalKv">Of the bus that feeds it.</param>
    internal sealed record Place(string Id, string Network, double NominalKv);
}
