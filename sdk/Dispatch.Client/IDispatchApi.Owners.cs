using Dispatch.Contracts;
using Refit;

namespace Dispatch.Client;

public partial interface IDispatchApi
{
    /// <summary>What an aggregator may ask of a network.</summary>
    [Get("/v1/networks/{id}/participation")]
    Task<Participation> GetParticipationAsync(string id, CancellationToken cancellation = default);

    /// <summary>Caps or declines help, or follows an aggregator's routine.</summary>
    [Put("/v1/networks/{id}/participation")]
    Task<Participation> PutParticipationAsync(
        string id,
        [Body] Participation participation,
        [Header("If-Match")] string? ifMatch = null,
        CancellationToken cancellation = default
    );

    /// <summary>The help that was asked and given between owners under a dispatch.</summary>
    [Get("/v1/dispatches/{id}/help")]
    Task<HelpAccount> GetHelpAsync(string id, CancellationToken cancellation = default);

    /// <summary>The same as CSV, a row for each participant and step.</summary>
    [Get("/v1/dispatches/{id}/help")]
    [Headers("Accept: text/csv")]
    Task<string> GetHelpCsvAsync(string id, CancellationToken cancellation = default);

    /// <summary>Between servers: a participant's offer for the rest of the day.</summary>
    [Post("/v1/coordinations/{id}/offers")]
    Task<OfferReply> GetOfferAsync(string id, [Body] OfferRequest request, CancellationToken cancellation = default);

    /// <summary>Between servers: asks a participant for an import until the step ends.</summary>
    [Put("/v1/coordinations/{id}/request")]
    Task<HelpRequest> RequestHelpAsync(string id, [Body] HelpRequest request, CancellationToken cancellation = default);

    /// <summary>Between servers: passes a revised plan on to a participant.</summary>
    [Put("/v1/coordinations/{id}/plan")]
    Task<AgreedPlan> SendAgreedPlanAsync(string id, [Body] AgreedPlan plan, CancellationToken cancellation = default);

    /// <summary>Between servers: the energy that a participant has given.</summary>
    [Get("/v1/coordinations/{id}/help")]
    Task<GivenHelp> GetGivenHelpAsync(string id, CancellationToken cancellation = default);
}
