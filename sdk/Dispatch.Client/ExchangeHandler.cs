using System.Net;

namespace Dispatch.Client;

/// <summary>
/// Asks before it sends a large body, and takes only a Dispatch server's kind of answer for a success.
/// </summary>
internal sealed class ExchangeHandler : DelegatingHandler
{
    private const int SmallBytes = 1 << 20;

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        if (request.Content is { } body)
        {
            if (body is not StreamContent)
            {
                await body.LoadIntoBufferAsync(cancellationToken).ConfigureAwait(false);
            }

            // A server that refuses a request does not read it to its end, and the broken connection would hide its
            // reason.
            request.Headers.ExpectContinue = body.Headers.ContentLength is null or > SmallBytes ? true : null;
        }

        var response = await base.SendAsync(request, cancellationToken).ConfigureAwait(false);
        if (!response.IsSuccessStatusCode || Fits(request, response))
        {
            return response;
        }

        using (response)
        {
            throw Problems.Foreign(
                (int)response.StatusCode,
                $"with {response.Content.Headers.ContentType?.MediaType ?? "no content type"}"
            );
        }
    }

    // A login page or a catch-all site says 200 to everything. JSON proves itself when it is read.
    private static bool Fits(HttpRequestMessage request, HttpResponseMessage response) =>
        response.Content.Headers.ContentType?.MediaType switch
        {
            _ when request.Method == HttpMethod.Delete => response.StatusCode == HttpStatusCode.NoContent,
            var type
                when request.Headers.Accept.FirstOrDefault()?.MediaType
                    is ("text/csv" or "application/xml")
                        and var asked => type == asked,
            var type when AsksForMetrics(request) => type is "text/plain" or "application/openmetrics-text",
            var type => type is not ("text/html" or "application/xhtml+xml"),
        };

    private static bool AsksForMetrics(HttpRequestMessage request) =>
        request.RequestUri!.AbsolutePath.Split('/') is [.., "metrics"] parts && !parts.Contains("v1");
}
