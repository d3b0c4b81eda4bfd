using System.Security.Cryptography;
using System.Text;
using System.Threading.RateLimiting;
using Dispatch.Contracts;
using Dispatch.Server.Access;
using Dispatch.Server.Configuration;
using Dispatch.Server.Http;
using Dispatch.Server.Keys;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Hosting;

/// <summary>
/// Checks key, rate, role and network scope before a body is read. Keys are looked up every time, so a revoked one
/// stops at once on every node.
/// </summary>
internal sealed class Gatekeeper(Settings settings) : IDisposable
{
    private const string Scheme = "Bearer ";
    private readonly PartitionedRateLimiter<string> rates = PartitionedRateLimiter.Create<string, string>(id =>
        RateLimitPartition.GetFixedWindowLimiter(id, _ =>
            new() { PermitLimit = settings.Limits.MaxRequestsPerSecond, Window = TimeSpan.FromSeconds(1) }
        )
    );

    public async Task AdmitAsync(HttpContext context, RequestDelegate next)
    {
        if (
            context.GetEndpoint() is RouteEndpoint endpoint
            && endpoint.Metadata.GetRequiredMetadata<AccessRule>().Role is { } role
        )
        {
            var operation = endpoint.Metadata.GetRequiredMetadata<IEndpointNameMetadata>().EndpointName;
            var caller = new Caller(
                await IdentifyAsync(context),
                operation,
                context.Request.Path + context.Request.QueryString
            );
            context.Caller = caller;
            context.Response.Headers.CacheControl = "no-store";
            using var lease = rates.AttemptAcquire(caller.Key.Id);
            if (!lease.IsAcquired)
            {
                throw new DispatchException(
                    ProblemCodes.TooManyRequests,
                    $"This key has sent more than the limit of {settings.Limits.MaxRequestsPerSecond} requests "
                        + "a second (Dispatch:Limits:MaxRequestsPerSecond)."
                );
            }

            if (
                !caller.Has(role)
                && !(caller.Has(Roles.Scada) && endpoint.Metadata.GetMetadata<OpenToScada>() is not null)
            )
            {
                throw new DispatchException(
                    ProblemCodes.Forbidden,
                    $"This needs a key with the role {role}, and this one has {caller.Key.Role}."
                );
            }

            if (endpoint.RoutePattern.RawText!.StartsWith("/v1/networks/{id}", StringComparison.Ordinal))
            {
                caller.Require((string)context.Request.RouteValues["id"]!);
            }
        }

        await next(context);
    }

    public void Dispose() => rates.Dispose();

    private async Task<ApiKey> IdentifyAsync(HttpContext context)
    {
        var header = context.Request.Headers.Authorization.ToString();
        var hash = header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? KeyRow.HashOf(header[Scheme.Length..].Trim())
            : throw new DispatchException(
                ProblemCodes.Unauthorized,
                "Send a key in the header \"Authorization: Bearer KEY\"."
            );
        if (
            settings.AdminKey is { } admin
            && CryptographicOperations.FixedTimeEquals(
                Encoding.ASCII.GetBytes(hash),
                Encoding.ASCII.GetBytes(KeyRow.HashOf(admin))
            )
        )
        {
            return new()
            {
                Id = "configured",
                Name = "admin",
                Role = Roles.Admin,
            };
        }

        var keys = context.RequestServices.GetRequiredService<KeyUseCases>();
        return await keys.FindValidAsync(hash, context.RequestAborted)
            ?? throw new DispatchException(ProblemCodes.Unauthorized, "The key is unknown, revoked or expired.");
    }
}
