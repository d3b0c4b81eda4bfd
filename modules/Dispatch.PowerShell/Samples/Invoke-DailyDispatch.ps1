#Requires -Version 7.6
<#
.SYNOPSIS
Does what a routine does not: it uploads files such as prices and weather, and writes a day's plan to a file.

.DESCRIPTION
The key comes from -Key, or else from the environment variable DISPATCH_KEY. A day that has no plan in force is planned
here with -Method, and that plan is only written, not put in force.

Exit codes: 0 for a plan that can be sent; 1 for an error; 2 if limits are violated; 3 if the result has not converged.
With 2 or 3, the plan is written beside PlanPath with ".rejected" added, so that nothing picks it up by mistake.

.EXAMPLE
./Invoke-DailyDispatch.ps1 -Url https://dispatch.example.org -Network mv -Measurements prices.csv
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [uri] $Url,
    [Parameter(Mandatory)] [string] $Network,
    # A file for the top network, or a hashtable of files by network.
    [object] $Measurements = @{},
    [string] $PlanPath,
    [datetime] $Date = (Get-Date).AddDays(1),
    [ValidateSet('uncoordinated', 'centralized', 'admm')] [string] $Method = 'centralized',
    [securestring] $Key = [System.Net.NetworkCredential]::new('', $env:DISPATCH_KEY).SecurePassword
)

$ErrorActionPreference = 'Stop'
if (-not (Get-Module Dispatch)) { Import-Module (Join-Path $PSScriptRoot '../Dispatch.psd1') }
$null = Connect-DispatchServer -Url $Url -Key $Key
$files = $Measurements -is [System.Collections.IDictionary] ? $Measurements : @{ $Network = $Measurements }
foreach ($id in $files.Keys) { $null = Import-DispatchHistory -Network $id -Path $files[$id] }
if (-not $PlanPath) { exit 0 }

$name = $Date.ToString('yyyy-MM-dd', [cultureinfo]::InvariantCulture)
$plan = Get-DispatchDay $Network -From $Date -To $Date | Where-Object Dispatch | Select-Object Verdict, Converged, @{ n = 'Id'; e = 'Dispatch' }
$plan ??= New-DispatchScenarioSet -Network $Network -Name $name -Date $Date | Start-Dispatch -Method $Method -Wait
$code = $plan.Verdict -ne 'withinLimits' ? 2 : -not $plan.Converged ? 3 : 0
Export-DispatchPlan $plan.Id -Path ($code -eq 0 ? $PlanPath : "$PlanPath.rejected")
exit $code
