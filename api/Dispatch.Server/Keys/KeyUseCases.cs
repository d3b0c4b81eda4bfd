using Dispatch.Contracts;
using Dispatch.Server.Access;
using Dispatch.Server.Errors;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Keys;

/// <summary>Makes, finds and revokes keys, and lists what was done with them.</summary>
internal sealed class KeyUseCases(DispatchDb db, Database database, TimeProvider clock)
{
    public static string PathOf(string id) => $"/v1/keys/{id}";

    /// <summary>Returns the key with its secret, which is not stored.</summary>
    public Task<ApiKey> CreateAsync(KeyRequest request, Caller caller)
    {
        Task<ApiKey> AddAsync()
        {
            var secret = KeyRow.NewSecret();
            var row = new KeyRow
            {
                Hash = KeyRow.HashOf(secret),
                Name = request.Name,
                Role = request.Role,
                Networks = request.Networks is null ? null : string.Join(',', request.Networks.Distinct()),
                ExpiresAt = request.ExpiresAt,
            };
            db.Keys.Add(row);
            return Task.FromResult(row.Show() with { Key = secret });
        }

        return db.ChangeAsync(caller, clock, AddAsync, key => PathOf(key.Id));
    }

    /// <summary>The key whose secret has this hash, or null if it is unknown, revoked or expired.</summary>
    public async Task<ApiKey?> FindValidAsync(string hash, CancellationToken cancellation)
    {
        var row = await database.FindKeyAsync(hash, cancellation);
        return row is not null && !(row.ExpiresAt <= clock.GetUtcNow()) ? row.Show() : null;
    }

    public Task<Page<ApiKey>> ListAsync(Paging paging, CancellationToken cancellation) =>
        paging.ByNameAsync(
            db.Keys.AsNoTracking().Where(key => !key.Revoked),
            key => key.Id,
            key => key.Show(),
            cancellation
        );

    public Task RevokeAsync(string id, Caller caller) => db.ChangeAsync(caller, clock, async () =>
        {
            var row = await db.Keys.FirstOrDefaultAsync(key => key.Id == id && !key.Revoked)
                ?? throw Problems.NotFound("key", id);
            row.Revoked = true;
            return row;
        });

    public Task<Page<AuditEntry>> ListAuditAsync(Paging paging, CancellationToken cancellation) =>
        paging.NewestFirstAsync(db.Audit, entry => entry.Show(), cancellation);
}
