using System.Management.Automation;
using System.Net;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Makes a key. Its secret is in the property Key, as a SecureString, and cannot be fetched again.</summary>
/// <example>(New-DispatchKey scada operator -Network mv, lv).Key | ConvertFrom-SecureString -AsPlainText</example>
[Cmdlet(VerbsCommon.New, "DispatchKey", SupportsShouldProcess = true)]
[OutputType(typeof(NewKey))]
public sealed class NewDispatchKeyCommand : ConnectedCmdlet
{
    /// <summary>Who or what will use it.</summary>
    [Parameter(Position = 0, Mandatory = true)]
    public string Name { get; set; } = "";

    /// <summary>What it may do.</summary>
    [Parameter(Position = 1, Mandatory = true)]
    [ValidateSet(Roles.Viewer, Roles.Operator, Roles.Admin, Roles.Coordinator, Roles.Scada)]
    public string Role { get; set; } = "";

    /// <summary>The networks that it may touch. Default: all.</summary>
    [Parameter]
    [Alias("Networks")]
    [IdCompleter(Ids.Network)]
    public string[]? Network { get; set; }

    /// <summary>When it stops working.</summary>
    [Parameter]
    [Invariant]
    public DateTimeOffset? ExpiresAt { get; set; }

    private protected override void Execute()
    {
        if (Confirmed("Make key", Name))
        {
            var key = Await(
                Api.CreateKeyAsync(
                    new()
                    {
                        Name = Name,
                        Role = Role.ToLowerInvariant(),
                        Networks = Network,
                        ExpiresAt = ExpiresAt,
                    },
                    Cancellation
                )
            );
            WriteObject(
                new NewKey(
                    key.Id,
                    key.Name,
                    key.Role,
                    key.Networks,
                    key.ExpiresAt,
                    new NetworkCredential("", key.Key).SecurePassword
                )
            );
        }
    }
}
