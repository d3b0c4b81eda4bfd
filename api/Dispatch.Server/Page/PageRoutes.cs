using System.Reflection;
using Dispatch.Server.Http;
using Microsoft.AspNetCore.StaticFiles;

namespace Dispatch.Server.Page;

/// <summary>Serves the page's files, which are embedded in the assembly.</summary>
internal static class PageRoutes
{
    private const string Prefix = "page/";
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static readonly Assembly Files = typeof(PageRoutes).Assembly;
    private static readonly FileExtensionContentTypeProvider Types = new();

    public static void MapPage(this IEndpointRouteBuilder app)
    {
        foreach (
            var name in Files
                .GetManifestResourceNames()
                .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        )
        {
            // A build on Windows names folders with backslashes. A plain RequestDelegate needs no compiling.
            var path = name == $"{Prefix}index.html" ? "/" : $"/{name.Replace('\\', '/')}";
            app.MapGet(path, context => SendAsync(name, context))
                .WithMetadata(new AccessRule(null))
                .ExcludeFromDescription();
        }
    }

    private static Task SendAsync(string name, HttpContext context)
    {
        var headers = context.Response.Headers;
        (headers.ContentSecurityPolicy, headers.CacheControl, headers["Referrer-Policy"]) = (
            Policy,
            "no-cache",
            "no-referrer"
        );
        var type = $"{Types.Mappings[Path.GetExtension(name)]}; charset=utf-8";
        return TypedResults.Stream(Files.GetManifestResourceStream(name)!, type).ExecuteAsync(context);
    }
}
