using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Dispatch.Server.OpenApi;

/// <summary>Describes the groups of routes, in the order in which a user meets them.</summary>
internal sealed class TagDetails : IDocumentFilter
{
    private static readonly (string Name, string Description)[] Tags =
    [
        ("Networks", "Grid models, their import and their power flow."),
        ("History", "Measured series, and their quality."),
        ("Scenarios", "Possible courses of a day."),
        ("Dispatches", "Plans for a day, and the setpoints that keep them."),
        ("Backtests", "Past days, replayed."),
        ("Routines", "Planning and revising every day, by the clock."),
        ("Readings", "What SCADA measures, and the setpoints that it gets."),
        ("Days", "What was promised and measured, and the schedule for the upstream operator."),
        ("Events", "What has happened, and the webhooks that are told."),
        ("Keys", "Who may do what, and who did."),
        ("Participants", "Other operators' servers, and what they may ask of this one."),
        ("Coordinations", "The protocol between an aggregator and a participant."),
        ("Operations", "Health and metrics."),
    ];

    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context) =>
        swaggerDoc.Tags = Tags.Select(tag => new OpenApiTag { Name = tag.Name, Description = tag.Description })
            .ToHashSet();
}
