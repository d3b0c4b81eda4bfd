using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using Dispatch.Client;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

internal enum Ids
{
    Network,
    ScenarioSet,
    Series,
    Dispatch,
    Backtest,
    Key,
    Participant,
    Webhook,
}

/// <summary>Completes ids and names with what the server has.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class IdCompleterAttribute(Ids kind) : ArgumentCompleterFactoryAttribute, IArgumentCompleter
{
    private const int Most = 200;

    public Ids Kind => kind;

    public override IArgumentCompleter Create() => this;

    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        var connection = (
            fakeBoundParameters[nameof(ConnectedCmdlet.Connection)] is { } given
                ? Records.Unwrap(given) as DispatchConnection
                : null
        ) ?? DispatchConnection.Default;
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(3));
        try
        {
            var ids = connection is null
                ? []
                : List(connection.Client, $"{fakeBoundParameters["Network"]}", patience.Token).ToBlockingEnumerable();
            return
            [
                .. ids.Where(id => id.StartsWith(wordToComplete.Trim('\'', '"'), StringComparison.OrdinalIgnoreCase))
                    .Take(Most)
                    .Select(id => new CompletionResult(Quoted(id), id, CompletionResultType.ParameterValue, id)),
            ];
        }
        catch (Exception exception)
            when (exception is DispatchException or HttpRequestException or OperationCanceledException)
        {
            return [];
        }
    }

    // A series' name may be any text, and an id such as 12e3 would be read as a number.
    private static string Quoted(string id) =>
        char.IsAsciiLetter(id[0])
        && id.All(character => char.IsAsciiLetterOrDigit(character) || character is '-' or '_' or '.')
            ? id
            : $"'{CodeGeneration.EscapeSingleQuotedStringContent(id)}'";

    private IAsyncEnumerable<string> List(DispatchClient client, string network, CancellationToken cancellation) =>
        kind switch
        {
            Ids.Network => client.ListNetworksAsync(cancellation).Select(item => item.Id),
            Ids.ScenarioSet => client.ListScenarioSetsAsync(network, cancellation).Select(item => item.Name),
            Ids.Series => client.ListHistoryAsync(network, cancellation).Select(item => item.Name),
            Ids.Dispatch => client.ListDispatchesAsync(null, cancellation).Select(item => item.Id),
            Ids.Backtest => client.ListBacktestsAsync(null, cancellation).Select(item => item.Id),
            Ids.Key => client.ListKeysAsync(cancellation).Select(item => item.Id),
            Ids.Webhook => client.ListWebhooksAsync(cancellation).Select(item => item.Id!),
            _ => client.ListParticipantsAsync(cancellation).Select(item => item.Id!),
        };
}
