using System.Globalization;
using System.Net.Http.Headers;
using System.Reflection;
using Dispatch.Contracts;
using Refit;

namespace Dispatch.Client;

/// <summary>
/// A connection to a Dispatch server. It is safe to share between threads. Errors from the server are
/// <see cref="DispatchException"/>s.
/// </summary>
public sealed partial class DispatchClient : IDisposable
{
    private readonly HttpClient http;

    /// <summary>Connects to a server. No request is sent yet.</summary>
    /// <param name="url">The server's address, such as https://dispatch.example.org.</param>
    /// <param name="key">An API key.</param>
    /// <param name="handler">
    /// Sends the requests, for a proxy or a private certificate authority. The client disposes of it.
    /// </param>
    public DispatchClient(Uri url, string key, HttpMessageHandler? handler = null)
    {
        ArgumentNullException.ThrowIfNull(url);
        ArgumentException.ThrowIfNullOrWhiteSpace(key);
        handler ??= WithDefaults(new SocketsHttpHandler());
        handler = new ExchangeHandler { InnerHandler = new RetryHandler { InnerHandler = handler } };
        http = new(handler) { BaseAddress = new(url.AbsoluteUri.TrimEnd('/')), Timeout = TimeSpan.FromMinutes(10) };
        http.DefaultRequestHeaders.Authorization = key.Trim().All(character => character is >= ' ' and <= '~')
            ? new AuthenticationHeaderValue("Bearer", key.Trim())
            : throw new ArgumentException("A key has only printable ASCII characters.", nameof(key));
        var api = RestService.For<IDispatchApi>(
            http,
            new RefitSettings(new SystemTextJsonContentSerializer(DispatchJson.Options), new IsoFormatter())
            {
                ExceptionFactory = async response =>
                    response.IsSuccessStatusCode ? null : await Problems.ReadAsync(response).ConfigureAwait(false),
                TransportExceptionFactory = (_, exception, _) => exception,
            }
        );
        Api = CheckedApi.Around(api);
    }

    /// <summary>A method for each operation of the API.</summary>
    public IDispatchApi Api { get; }

    /// <inheritdoc/>
    public void Dispose() => http.Dispose();

    // Connections are renewed so that a long-lived client follows a change in DNS.
    internal static SocketsHttpHandler WithDefaults(SocketsHttpHandler handler)
    {
        handler.PooledConnectionLifetime = TimeSpan.FromMinutes(5);
        handler.AllowAutoRedirect = false;
        return handler;
    }

    private sealed class IsoFormatter : IUrlParameterFormatter
    {
        public string? Format(object? value, ICustomAttributeProvider attributeProvider, Type type) =>
            value switch
            {
                null => null,
                bool flag => flag ? "true" : "false",
                DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
                DateTimeOffset time => time.ToString("O", CultureInfo.InvariantCulture),
                _ => Convert.ToString(value, CultureInfo.InvariantCulture),
            };
    }
}
