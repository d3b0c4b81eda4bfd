using Dispatch.Server.Access;

namespace Dispatch.Server.Http;

/// <summary>The least role that a route needs; null for none. A route without this is closed to all.</summary>
internal sealed record AccessRule(string? Role);

/// <summary>Marks one of the few routes that the role scada may call too.</summary>
internal sealed record OpenToScada;

/// <summary>Gives a route its operation id, role and summary, and a request its caller.</summary>
internal static class AccessRules
{
    public static RouteHandlerBuilder Operation(
        this RouteHandlerBuilder route,
        string id,
        string? role,
        string summary
    ) => route.WithName(id).WithSummary(summary).WithMetadata(new AccessRule(role));

    public static RouteHandlerBuilder AlsoForScada(this RouteHandlerBuilder route) =>
        route.WithMetadata(new OpenToScada());

    extension(HttpContext context)
    {
        /// <summary>Known once the request has been admitted to a route that needs a role.</summary>
        public Caller Caller
        {
            get => (Caller)context.Items[typeof(Caller)]!;
            set => context.Items[typeof(Caller)] = value;
        }
    }
}
