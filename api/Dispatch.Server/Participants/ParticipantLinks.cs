using System.Security.Cryptography;
using Dispatch.Contracts;
using Dispatch.Planning;
using Dispatch.Server.Access;
using Dispatch.Server.Configuration;
using Dispatch.Server.Storage;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Participants;

/// <summary>Reaches the participants that an admin has registered, with their keys.</summary>
internal sealed partial class ParticipantLinks(
    IDataProtectionProvider protection,
    Settings settings,
    TimeProvider clock,
    ILogger<ParticipantLinks> logger
) : IDisposable
{
    private readonly IDataProtector protector = protection.CreateProtector("participant keys");
    private readonly HttpClient http = Outbound.NewClient((long)settings.Limits.MaxJsonMegabytes << 20);

    public string Protect(string key) => protector.Protect(key);

    /// <summary>The remote participants of a dispatch, by id. Nothing is sent yet.</summary>
    /// <param name="turn">How often the dispatch has been started before.</param>
    public async Task<Dictionary<string, RemoteParticipant>> FindAsync(
        DispatchDb db,
        string dispatchId,
        int turn,
        PlanningInputs inputs
    )
    {
        Dictionary<string, RemoteParticipant> remotes = [];
        foreach (var (upstream, link) in inputs.Participants())
        {
            var (channel, row) = await ReachAsync(db, link.Participant!);
            var nominalKv = upstream.Buses.First(bus => bus.Id == link.Bus).NominalKv;
            remotes[row.Id] = new(channel, new(row.Network, nominalKv, $"{dispatchId}-{remotes.Count + 1}", turn));
        }

        return remotes;
    }

    /// <summary>As it is registered now. Nothing is sent yet.</summary>
    public async Task<(ParticipantChannel Channel, ParticipantRow Row)> ReachAsync(DispatchDb db, string id)
    {
        var row = await db.Participants.AsNoTracking().FirstOrDefaultAsync(row => row.Id == id)
            ?? throw new DispatchException(ProblemCodes.ParticipantFailed, $"Participant \"{id}\" has been deleted.");
        var patience = TimeSpan.FromSeconds(Math.Min(settings.ParticipantPatienceSeconds, 1e6));
        return (new(http, row.Id, row.Url.TrimEnd('/'), Unprotect(row), patience, clock), row);
    }

    /// <summary>At the start, rather than when tomorrow's plan is due.</summary>
    public async Task WarnOfLostKeysAsync(DispatchDb db)
    {
        foreach (var row in await db.Participants.AsNoTracking().ToListAsync())
        {
            try
            {
                Unprotect(row);
            }
            catch (DispatchException exception)
            {
                LogLostKey(logger, exception.Message);
            }
        }
    }

    public void Dispose() => http.Dispose();

    [LoggerMessage(LogLevel.Warning, "{Cause}")]
    private static partial void LogLostKey(ILogger logger, string cause);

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
                $"The key of participant \"{row.Id}\" cannot be decrypted, since the key ring is missing "
                    + "or needs another certificate. Register it again."
            );
        }
    }
}
