using System.Net;

namespace Dispatch.Server.Access;

/// <summary>The way out of this server: to addresses that an admin has set, and never where they redirect.</summary>
internal static class Outbound
{
    /// <summary>Null unless it is https, or http on loopback, and has no user or fragment.</summary>
    public static Uri? SafeUrl(string text) =>
        text.Length <= 2000
        && Uri.TryCreate(text, UriKind.Absolute, out var url)
        && url is { UserInfo: "", Fragment: "" } and ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true })
            ? url
            : null;

    /// <summary>It has no time limit of its own.</summary>
    public static HttpClient NewClient(long largestAnswerBytes) =>
        new(
            new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                UseCookies = false,
                ActivityHeadersPropagator = null,
                Proxy = new ExceptLoopback(HttpClient.DefaultProxy),
                ConnectTimeout = TimeSpan.FromSeconds(10),
                PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            }
        )
        {
            Timeout = Timeout.InfiniteTimeSpan,
            MaxResponseContentBufferSize = Math.Clamp(largestAnswerBytes, 1, int.MaxValue),
        };

    /// <summary>
    /// Keeps loopback from the proxy: plain http is allowed there only because it never leaves the machine.
    /// </summary>
    private sealed class ExceptLoopback(IWebProxy proxy) : IWebProxy
    {
        public ICredentials? Credentials
        {
            get => proxy.Credentials;
            set => proxy.Credentials = value;
        }

        public Uri? GetProxy(Uri destination) => proxy.GetProxy(destination);

        public bool IsBypassed(Uri host) => host.IsLoopback || proxy.IsBypassed(host);
    }
}
