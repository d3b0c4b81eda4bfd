using System.Management.Automation;
using Dispatch.Client;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>A cmdlet that calls a server.</summary>
/// <remarks>
/// PowerShell prompts for and completes a cmdlet's own parameters before those that it inherits. A base class therefore
/// holds only parameters that come last, and a leading one such as Network is declared by each cmdlet.
/// </remarks>
public abstract class ConnectedCmdlet : DispatchCmdlet
{
    /// <summary>What Connect-DispatchServer returned. Default: the latest connection.</summary>
    [Parameter]
    [Alias("Server")]
    [ValidateNotNull]
    public DispatchConnection? Connection { get; set; }

    private protected DispatchClient Client => Connection!.Client;

    private protected IDispatchApi Api => Client.Api;

    /// <inheritdoc/>
    protected override void BeginProcessing()
    {
        if ((Connection ??= DispatchConnection.Default) is null)
        {
            ThrowTerminatingError(
                new(
                    new InvalidOperationException("There is no connection. Run Connect-DispatchServer first."),
                    "notConnected",
                    ErrorCategory.ConnectionError,
                    null
                )
            );
        }
    }

    private protected bool Confirmed(string action, string target) =>
        ShouldProcess($"{target} on {Connection}", action);

    private protected bool IsNamed(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    private protected static T? FindStored<T>(Func<Task<T>> read)
        where T : class
    {
        try
        {
            return Await(read());
        }
        catch (DispatchException exception) when (exception.Code == ProblemCodes.NotFound)
        {
            return null;
        }
    }
}
