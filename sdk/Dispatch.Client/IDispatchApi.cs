using Dispatch.Contracts;
using Refit;

namespace Dispatch.Client;

/// <summary>
/// The operations of the Dispatch API. Later releases add methods, so call this interface rather than implement it.
/// </summary>
public partial interface IDispatchApi
{
    /// <summary>A page of networks.</summary>
    [Get("/v1/networks")]
    Task<Page<NetworkSummary>> ListNetworksAsync(
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>A network.</summary>
    [Get("/v1/networks/{id}")]
    Task<Network> GetNetworkAsync(string id, CancellationToken cancellation = default);

    /// <summary>Creates or replaces a network. With ifMatch, only if that is still its version.</summary>
    [Put("/v1/networks/{id}")]
    Task<Network> PutNetworkAsync(
        string id,
        [Body] Network network,
        [Header("If-Match")] string? ifMatch = null,
        CancellationToken cancellation = default
    );

    /// <summary>Deletes a network with its scenario sets and history.</summary>
    [Delete("/v1/networks/{id}")]
    Task DeleteNetworkAsync(string id, CancellationToken cancellation = default);

    /// <summary>Adds a battery to a network, or replaces the one of that id.</summary>
    [Post("/v1/networks/{id}/batteries")]
    Task<Network> SetBatteryAsync(string id, [Body] Battery battery, CancellationToken cancellation = default);

    /// <summary>Points many loads or generators at one profile.</summary>
    [Post("/v1/networks/{id}/profile-assignments")]
    Task<Network> AssignProfileAsync(
        string id,
        [Body] ProfileAssignment assignment,
        CancellationToken cancellation = default
    );

    /// <summary>Imports a pandapower or MATPOWER file or a ZIP of CGMES profiles, which is streamed.</summary>
    [Post("/v1/network-imports")]
    Task<NetworkImport> ImportNetworkAsync(
        string id,
        [Body] Stream file,
        bool? split = null,
        bool? dryRun = null,
        string? timeZone = null,
        CancellationToken cancellation = default
    );

    /// <summary>Stores three synthetic networks with history until now and prices, and gives the top one.</summary>
    [Post("/v1/example")]
    Task<Network> CreateExampleAsync(CancellationToken cancellation = default);

    /// <summary>Imports a grid file, which is streamed, with any of the import's options.</summary>
    [Post("/v1/network-imports")]
    Task<NetworkImport> ImportGridAsync(
        string id,
        [Body] Stream file,
        [Query] GridQuery? query = null,
        CancellationToken cancellation = default
    );

    /// <summary>The AC power flow of a network and those below it.</summary>
    [Post("/v1/networks/{id}/power-flow")]
    Task<PowerFlowResult> RunPowerFlowAsync(
        string id,
        [Body] PowerFlowRequest request,
        CancellationToken cancellation = default
    );

    /// <summary>The slopes of voltages, currents and connection power for injections at some buses.</summary>
    [Post("/v1/networks/{id}/sensitivities")]
    Task<SensitivityResult> GetSensitivitiesAsync(
        string id,
        [Body] SensitivityRequest request,
        CancellationToken cancellation = default
    );

    /// <summary>A page of a network's scenario sets.</summary>
    [Get("/v1/networks/{id}/scenario-sets")]
    Task<Page<ScenarioSetSummary>> ListScenarioSetsAsync(
        string id,
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>A scenario set.</summary>
    [Get("/v1/networks/{id}/scenario-sets/{name}")]
    Task<ScenarioSet> GetScenarioSetAsync(string id, string name, CancellationToken cancellation = default);

    /// <summary>Creates or replaces a scenario set.</summary>
    [Put("/v1/networks/{id}/scenario-sets/{name}")]
    Task<ScenarioSet> PutScenarioSetAsync(
        string id,
        string name,
        [Body] ScenarioSet set,
        [Header("If-Match")] string? ifMatch = null,
        CancellationToken cancellation = default
    );

    /// <summary>Deletes a scenario set.</summary>
    [Delete("/v1/networks/{id}/scenario-sets/{name}")]
    Task DeleteScenarioSetAsync(string id, string name, CancellationToken cancellation = default);

    /// <summary>Makes and stores scenario sets from history, for a network and those below it.</summary>
    [Post("/v1/networks/{id}/scenario-sets/{name}/generate")]
    Task<ScenarioSet> GenerateScenarioSetAsync(
        string id,
        string name,
        [Body] GenerateRequest request,
        CancellationToken cancellation = default
    );

    /// <summary>Stores the measurements in a text table, workbook, ZIP or gzip, which is streamed.</summary>
    [Post("/v1/networks/{id}/history")]
    Task<HistoryImport> ImportHistoryAsync(
        string id,
        [Body] Stream file,
        [Query] HistoryQuery? query = null,
        CancellationToken cancellation = default
    );

    /// <summary>Stores measurements that are at hand as numbers.</summary>
    [Post("/v1/networks/{id}/history")]
    Task<HistoryImport> ImportHistoryValuesAsync(
        string id,
        [Body] HistoryUpload upload,
        bool? dryRun = null,
        CancellationToken cancellation = default
    );

    /// <summary>A page of a network's measured series.</summary>
    [Get("/v1/networks/{id}/history")]
    Task<Page<SeriesSummary>> ListHistoryAsync(
        string id,
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>The values of a series.</summary>
    [Get("/v1/networks/{id}/history/values")]
    Task<SeriesValues> GetHistoryValuesAsync(
        string id,
        string series,
        DateTimeOffset? from = null,
        DateTimeOffset? to = null,
        CancellationToken cancellation = default
    );

    /// <summary>Deletes a series.</summary>
    [Delete("/v1/networks/{id}/history")]
    Task DeleteHistoryAsync(string id, string series, CancellationToken cancellation = default);

    /// <summary>A page of the coverage, findings and decisions of a network's series, or of one.</summary>
    [Get("/v1/networks/{id}/history/quality")]
    Task<Page<SeriesQuality>> ListHistoryQualityAsync(
        string id,
        string? series = null,
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>Excludes a period of a series, or accepts or confirms a finding.</summary>
    [Post("/v1/networks/{id}/history/decisions")]
    Task<HistoryDecision> DecideHistoryAsync(
        string id,
        [Body] HistoryDecisionRequest request,
        CancellationToken cancellation = default
    );

    /// <summary>Takes back a decision about a series.</summary>
    [Delete("/v1/networks/{id}/history/decisions/{decision}")]
    Task DeleteHistoryDecisionAsync(
        string id,
        string decision,
        string series,
        CancellationToken cancellation = default
    );

    /// <summary>Starts a dispatch. An idempotency key is made if none is given.</summary>
    [Post("/v1/dispatches")]
    Task<DispatchRun> StartDispatchAsync(
        [Body] DispatchRequest request,
        [Header("Idempotency-Key")] string? idempotencyKey = null,
        CancellationToken cancellation = default
    );

    /// <summary>A page of dispatches, the newest first.</summary>
    [Get("/v1/dispatches")]
    Task<Page<DispatchRun>> ListDispatchesAsync(
        string? network = null,
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>The same, of one planned day or in one state too.</summary>
    [Get("/v1/dispatches")]
    Task<Page<DispatchRun>> FindDispatchesAsync(
        string? network = null,
        DateOnly? day = null,
        string? state = null,
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>A dispatch's state and progress.</summary>
    [Get("/v1/dispatches/{id}")]
    Task<DispatchRun> GetDispatchAsync(string id, CancellationToken cancellation = default);

    /// <summary>Deletes a dispatch, and stops it if it still runs.</summary>
    [Delete("/v1/dispatches/{id}")]
    Task DeleteDispatchAsync(string id, CancellationToken cancellation = default);

    /// <summary>Stops a dispatch.</summary>
    [Post("/v1/dispatches/{id}/cancel")]
    Task<DispatchRun> CancelDispatchAsync(string id, CancellationToken cancellation = default);

    /// <summary>The result of a dispatch that has succeeded.</summary>
    [Get("/v1/dispatches/{id}/result")]
    Task<DispatchResult> GetDispatchResultAsync(string id, CancellationToken cancellation = default);

    /// <summary>A network's plan in force, by default the top one's.</summary>
    [Get("/v1/dispatches/{id}/plan")]
    Task<Plan> GetPlanAsync(string id, string? network = null, CancellationToken cancellation = default);

    /// <summary>A network's plan as CSV.</summary>
    [Get("/v1/dispatches/{id}/plan")]
    [Headers("Accept: text/csv")]
    Task<string> GetPlanCsvAsync(string id, string? network = null, CancellationToken cancellation = default);

    /// <summary>A network's plan as of a revision. Revision 0 is the day-ahead plan.</summary>
    [Get("/v1/dispatches/{id}/plan")]
    Task<Plan> GetPlanAsOfAsync(
        string id,
        int? revision,
        string? network = null,
        CancellationToken cancellation = default
    );

    /// <summary>The same as CSV.</summary>
    [Get("/v1/dispatches/{id}/plan")]
    [Headers("Accept: text/csv")]
    Task<string> GetPlanCsvAsOfAsync(
        string id,
        int? revision,
        string? network = null,
        CancellationToken cancellation = default
    );

    /// <summary>A network as it was when the dispatch was posted.</summary>
    [Get("/v1/dispatches/{id}/networks/{network}")]
    Task<Network> GetDispatchNetworkAsync(string id, string network, CancellationToken cancellation = default);

    /// <summary>The battery setpoints that keep the plan from now on.</summary>
    [Post("/v1/dispatches/{id}/setpoints")]
    Task<Setpoints> GetSetpointsAsync(
        string id,
        [Body] SetpointRequest request,
        CancellationToken cancellation = default
    );

    /// <summary>Changes the plans ahead of a lead time, if the batteries need it. It is safe to repeat.</summary>
    [Post("/v1/dispatches/{id}/revisions")]
    Task<Revision> RevisePlanAsync(string id, [Body] RevisionRequest request, CancellationToken cancellation = default);

    /// <summary>A page of a dispatch's revisions, the oldest first.</summary>
    [Get("/v1/dispatches/{id}/revisions")]
    Task<Page<Revision>> ListRevisionsAsync(
        string id,
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>Starts a backtest. An idempotency key is made if none is given.</summary>
    [Post("/v1/backtests")]
    Task<Backtest> StartBacktestAsync(
        [Body] BacktestRequest request,
        [Header("Idempotency-Key")] string? idempotencyKey = null,
        CancellationToken cancellation = default
    );

    /// <summary>A page of backtests, the newest first.</summary>
    [Get("/v1/backtests")]
    Task<Page<Backtest>> ListBacktestsAsync(
        string? network = null,
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>A backtest's state and progress.</summary>
    [Get("/v1/backtests/{id}")]
    Task<Backtest> GetBacktestAsync(string id, CancellationToken cancellation = default);

    /// <summary>Deletes a backtest, and stops it if it still runs.</summary>
    [Delete("/v1/backtests/{id}")]
    Task DeleteBacktestAsync(string id, CancellationToken cancellation = default);

    /// <summary>Stops a backtest.</summary>
    [Post("/v1/backtests/{id}/cancel")]
    Task<Backtest> CancelBacktestAsync(string id, CancellationToken cancellation = default);

    /// <summary>The result of a backtest that has succeeded.</summary>
    [Get("/v1/backtests/{id}/result")]
    Task<BacktestResult> GetBacktestResultAsync(string id, CancellationToken cancellation = default);

    /// <summary>A backtest's rows as CSV.</summary>
    [Get("/v1/backtests/{id}/result")]
    [Headers("Accept: text/csv")]
    Task<string> GetBacktestResultCsvAsync(string id, CancellationToken cancellation = default);

    /// <summary>Makes a key. Its secret is shown only in this answer.</summary>
    [Post("/v1/keys")]
    Task<ApiKey> CreateKeyAsync([Body] KeyRequest request, CancellationToken cancellation = default);

    /// <summary>A page of keys, without their secrets.</summary>
    [Get("/v1/keys")]
    Task<Page<ApiKey>> ListKeysAsync(
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>Revokes a key at once.</summary>
    [Delete("/v1/keys/{id}")]
    Task RevokeKeyAsync(string id, CancellationToken cancellation = default);

    /// <summary>The name, role and scope of this client's key.</summary>
    [Get("/v1/me")]
    Task<ApiKey> GetOwnKeyAsync(CancellationToken cancellation = default);

    /// <summary>A page of recorded changes, the newest first.</summary>
    [Get("/v1/audit")]
    Task<Page<AuditEntry>> ListAuditAsync(
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>A page of participants.</summary>
    [Get("/v1/participants")]
    Task<Page<Participant>> ListParticipantsAsync(
        int? limit = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>A participant, without its key.</summary>
    [Get("/v1/participants/{id}")]
    Task<Participant> GetParticipantAsync(string id, CancellationToken cancellation = default);

    /// <summary>Registers another operator's server.</summary>
    [Put("/v1/participants/{id}")]
    Task<Participant> PutParticipantAsync(
        string id,
        [Body] Participant participant,
        [Header("If-Match")] string? ifMatch = null,
        CancellationToken cancellation = default
    );

    /// <summary>Deletes a participant.</summary>
    [Delete("/v1/participants/{id}")]
    Task DeleteParticipantAsync(string id, CancellationToken cancellation = default);

    /// <summary>Between servers: opens a coordination.</summary>
    [Put("/v1/coordinations/{id}")]
    Task<Coordination> OpenCoordinationAsync(
        string id,
        [Body] CoordinationRequest request,
        CancellationToken cancellation = default
    );

    /// <summary>Between servers: plays one round.</summary>
    [Put("/v1/coordinations/{id}/rounds/{round}")]
    Task<RoundReply> PlayRoundAsync(
        string id,
        int round,
        [Body] RoundRequest request,
        CancellationToken cancellation = default
    );

    /// <summary>Between servers: gives up a coordination.</summary>
    [Delete("/v1/coordinations/{id}")]
    Task AbandonCoordinationAsync(string id, CancellationToken cancellation = default);

    /// <summary>Whether the server runs.</summary>
    [Get("/healthz")]
    Task<Health> GetLivenessAsync(CancellationToken cancellation = default);

    /// <summary>Whether the server can reach its database and take work.</summary>
    [Get("/healthz/ready")]
    Task<Health> GetReadinessAsync(CancellationToken cancellation = default);

    /// <summary>The server's metrics, in Prometheus's text format.</summary>
    [Get("/metrics")]
    Task<string> GetMetricsAsync(CancellationToken cancellation = default);
}
