using Microsoft.Extensions.Http.Resilience;
using Polly;

namespace Dispatch.Client;

/// <summary>
/// Repeats a request after a lost connection, a 429 or a 503, as late as Retry-After asks, where repeating does no
/// harm.
/// </summary>
internal sealed class RetryHandler()
    : ResilienceHandler(request => MayRepeat(request) ? Retries : ResiliencePipeline<HttpResponseMessage>.Empty)
{
    private const string IdempotencyKey = "Idempotency-Key";

    private static readonly ResiliencePipeline<HttpResponseMessage> Retries =
        new ResiliencePipelineBuilder<HttpResponseMessage>()
            .AddRetry(
                new HttpRetryStrategyOptions
                {
                    MaxRetryAttempts = 5,
                    Delay = TimeSpan.FromMilliseconds(200),
                    ShouldHandle = attempt =>
                        ValueTask.FromResult(
                            attempt.Outcome.Exception is HttpRequestException
                                || (int?)attempt.Outcome.Result?.StatusCode is 429 or 502 or 503 or 504
                        ),
                }
            )
            .Build();

    protected override Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        // With a key, the server answers a repeat with the work that it has already started.
        if (
            (Posts(request, "/v1/dispatches") || Posts(request, "/v1/backtests") || Posts(request, "/routine/runs"))
            && !request.Headers.Contains(IdempotencyKey)
        )
        {
            request.Headers.Add(IdempotencyKey, Guid.NewGuid().ToString("N"));
        }

        return base.SendAsync(request, cancellationToken);
    }

    private static bool Posts(HttpRequestMessage request, string route) =>
        request.Method == HttpMethod.Post && request.RequestUri!.AbsolutePath.EndsWith(route, StringComparison.Ordinal);

    // A second key would differ, a second example would be refused, and a stream of unknown length cannot be rewound.
    private static bool MayRepeat(HttpRequestMessage request) =>
        !Posts(request, "/v1/keys")
        && !Posts(request, "/v1/example")
        && request.Content is not StreamContent { Headers.ContentLength: null };
}
