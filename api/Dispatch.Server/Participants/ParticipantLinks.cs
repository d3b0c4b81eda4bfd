using System.Security.Cryptography;
using Dispatch.Contracts;
using Dispatch.Planning;
using Dispatch.Server.Hosting;
using Dispatch.Server.Storage;
using Microsoft.AspNetCore.DataProtection;

namespace Dispatch.Server.Participants;

/// <summary>The only way out of this server: to the addresses that an admin has registered, and never where they redirect.</summary>
internal sealed class ParticipantLinks(IDataProtectionProvider protection, Settings settings) : IDisposable
{
    private readonly IDataProtector protector = protection.CreateProtector("participant keys");
    private readonly HttpClient http = new(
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
        MaxResponseContentBufferSize = Math.Clamp((long)settings.Limits.MaxJsonMegabytes << 20, 1, int.MaxValue),
    };

    public string Protect(string key) => protector.Protect(key);

    /// <summary>The remote participants of a dispatch, by id. Nothing is sent yet.</summary>
    public async Task<Dictionary<string, RemoteParticipant>> FindAsync(DispatchDb db, string dispatchId, PlanningInputs inputs)
    {
        Dictionary<string, RemoteParticipant> remotes = [];
        foreach (var (upstream, link) in inputs.Participants())
        {
            var row = await db.Participants.FindAsync(link.Participant)
                ?? throw new DispatchException(ProblemCodes.ParticipantFailed, $"Participant \"{link.Participant}\" has been deleted.");
            var place = new RemoteParticipant.Place(row.Id, row.Network, upstream.Buses.First(bus => bus.Id == link.Bus).NominalKv);
            remotes[row.Id] = new(
                http,
                $"{row.Url.TrimEnd('/')}/v1/coordinations/{dispatchId}-{remotes.Count + 1}",
                Unprotect(row),
                place,
                TimeSpan.FromSeconds(settings.ParticipantPatienceSeconds)
            );
        }

        return remotes;
    }

    public void Dispose() => http.Dispose();

    private string Unprotect(ParticipantRow row)
    {
        try
        {
            return protector.Unprotect(row.ProtectedKey);
        }
        catch (CryptographicException)
        {
            throw new DispatchException(
                ProblemCodes.ParticipantFailed,
                $"The key of participant \"{row.Id}\" cannot be decrypted, since the key ring is missing. Register it again."
            );
        }
    }

    // Plain http is allowed on loopback only because it never leaves the machine.
    private sealed class ExceptLoopback(System.Net.IWebProxy proxy) : System.Net.IWebProxy
    {
        public System.Net.ICredentials? Credentials
        {
            get => proxy.Credentials;
            set => proxy.Credentials = value;
        }

        public Uri? GetProxy(Uri destination) => proxy.GetProxy(destination);

        public bool IsBypassed(Uri host) => host.IsLoopback || proxy.IsBypassed(host);
    }
}
