#Requires -Version 7.6
<#
.SYNOPSIS
Plans tomorrow from the latest measurements. Made for a scheduled task.

.DESCRIPTION
Uploads measurements, makes scenarios, dispatches and exports the plan. The key comes from -Key, or else from the
environment variable DISPATCH_KEY.

Exit codes: 0 for a plan that can be sent; 1 for an error; 2 if limits are violated; 3 if the result has not converged.
With 2 or 3, the plan is written beside PlanPath with ".rejected" added, so that nothing picks it up by mistake.

.EXAMPLE
./Invoke-DailyDispatch.ps1 -Url https://dispatch.example.org -Network mv -Measurements @{ mv = 'yesterday.csv' } -PlanPath plan.csv
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [uri] $Url,
    [Parameter(Mandatory)] [string] $Network,
    # A file for the top network, or a hashtable of files by network.
    [Parameter(Mandatory)] [object] $Measurements,
    [Parameter(Mandatory)] [string] $PlanPath,
    [datetime] $Date = (Get-Date).AddDays(1),
    [ValidateSet('uncoordinated', 'centralized', 'admm')] [string] $Method = 'centralized',
    [securestring] $Key = [System.Net.NetworkCredential]::new('', $env:DISPATCH_KEY).SecurePassword
)

$ErrorActionPreference = 'Stop'
if (-not (Get-Module Dispatch)) {
    Import-Module (Join-Path $PSScriptRoot '../Dispatch.psd1')
}

$null = Connect-DispatchServer -Url $Url -Key $Key
$files = $Measurements -is [System.Collections.IDictionary] ? $Measurements : @{ $Network = $Measurements }
foreach ($id in $files.Keys) {
    $null = Import-DispatchHistory -Network $id -Path $files[$id]
}

$name = $Date.ToString('yyyy-MM-dd', [cultureinfo]::InvariantCulture)
$dispatch = New-DispatchScenarioSet -Network $Network -Name $name -Date $Date | Start-Dispatch -Method $Method -Wait
$code = $dispatch.Verdict -ne 'withinLimits' ? 2 : -not $dispatch.Converged ? 3 : 0
$dispatch | Export-DispatchPlan -Path ($code -eq 0 ? $PlanPath : "$PlanPath.rejected")
exit $code
