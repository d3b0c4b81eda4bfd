using System.Management.Automation;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>
/// Sets the most that a network may import or export. A limit that is not named stays; $null removes one.
/// </summary>
/// <example>Set-DispatchConnectionLimit town -MaxImportKw 1250 -MaxExportKw 0</example>
[Cmdlet(VerbsCommon.Set, "DispatchConnectionLimit", SupportsShouldProcess = true)]
[OutputType(typeof(Network))]
public sealed class SetDispatchConnectionLimitCommand : ConnectedCmdlet
{
    /// <summary>The network's id.</summary>
    [Parameter(Position = 0, Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Id", "NetworkId")]
    [IdCompleter(Ids.Network)]
    public string Network { get; set; } = "";

    /// <summary>The highest import.</summary>
    [Parameter]
    [Invariant]
    public double? MaxImportKw { get; set; }

    /// <summary>The highest export, as a positive number.</summary>
    [Parameter]
    [Invariant]
    public double? MaxExportKw { get; set; }

    private protected override void Execute()
    {
        if (Confirmed("Set the connection's limits", Network))
        {
            var stored = Await(Api.GetNetworkAsync(Network, Cancellation));
            var connection = stored.Connection with
            {
                MaxImportKw = IsNamed(nameof(MaxImportKw)) ? MaxImportKw : stored.Connection.MaxImportKw,
                MaxExportKw = IsNamed(nameof(MaxExportKw)) ? MaxExportKw : stored.Connection.MaxExportKw,
            };

            // With its version, a change that someone made meanwhile is refused rather than lost.
            WriteObject(
                Await(
                    Api.PutNetworkAsync(
                        Network,
                        stored with
                        {
                            Connection = connection,
                        },
                        $"\"{stored.Version}\"",
                        Cancellation
                    )
                )
            );
        }
    }
}
