using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Validation;
using Microsoft.AspNetCore.Http.Metadata;

namespace Dispatch.Server.Http;

/// <summary>
/// Refuses ids that cannot exist, and query parameters that a route does not have: a misspelt dryRun must not store
/// anything.
/// </summary>
internal static class QueryCheck
{
    public static Task RunAsync(HttpContext context, RequestDelegate next)
    {
        if (!context.Request.Path.StartsWithSegments("/v1") || context.GetEndpoint() is not RouteEndpoint endpoint)
        {
            return next(context);
        }

        var (route, query) = (context.Request.RouteValues, context.Request.Query);
        var parameters = endpoint.Metadata.GetOrderedMetadata<IParameterBindingMetadata>();
        var known = parameters
            .Where(parameter => parameter.HasTryParse && !route.ContainsKey(parameter.Name))
            .Select(parameter => parameter.Name)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        List<Fault> faults =
        [
            .. route
                .Where(value => !Rules.IsId((string)value.Value!))
                .Select(value => new Fault(value.Key, Rules.IdForm)),
            .. query
                .Where(value => !known.Contains(value.Key))
                .Select(value => new Fault(value.Key, "is no parameter of this route")),
            .. from parameter in parameters
            let type = parameter.ParameterInfo.ParameterType
            let text = (string?)route[parameter.Name] ?? query[parameter.Name].FirstOrDefault()
            where (type == typeof(DateOnly) || type == typeof(DateOnly?)) && text is not null && !Rules.IsDate(text)
            select new Fault(parameter.Name, Rules.DateForm),
            .. query.Where(value => value.Value.Count > 1).Select(value => new Fault(value.Key, "is given twice")),
            .. query
                .Where(value => value.Value.ToString().Contains('\0'))
                .Select(value => new Fault(value.Key, "holds a null character")),
        ];
        faults.ThrowIfAny(ProblemCodes.InvalidRequest);
        return next(context);
    }
}
