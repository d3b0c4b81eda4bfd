#Requires -Version 7.6
<#
.SYNOPSIS
Records what a released commit offers and stores, for the tests that hold every later version to it.

.DESCRIPTION
Builds the commit, and writes its openapi.yaml and its cmdlets' parameters. For each kind of database it then stores the
synthetic examples with work in every state, notes what the server answers, and makes a backup.

.EXAMPLE
dotnet pwsh tests/Dispatch.Tests/Promises/Save-Release.ps1 -Commit main -Name 0.2.0 -Postgres 'Host=127.0.0.1;Username=dispatch;Database=empty'
#>
param(
    [Parameter(Mandatory)] [string] $Commit,
    [Parameter(Mandatory)] [string] $Name,
    # The connection string of an empty database.
    [Parameter(Mandatory)] [string] $Postgres
)

$ErrorActionPreference, $PSNativeCommandUseErrorActionPreference = 'Stop', $true
$target = New-Item -ItemType Directory (Join-Path $PSScriptRoot Releases $Name)
$work = New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) (New-Guid))
$adminKey = 'recording-admin-key'

function Invoke-Api([string] $Method, [string] $Path, [object] $Body, [string] $Key = $adminKey) {
    $json = $null -eq $Body -or $Body -is [string] ? $Body : (ConvertTo-Json $Body -Depth 9)
    Invoke-RestMethod "$url/v1/$Path" -Method $Method -Body $json -ContentType application/json -Headers @{ Authorization = "Bearer $Key" }
}

function Wait-Work([string] $Kind, [object] $Request, [string[]] $While = @('queued', 'running')) {
    $id = (Invoke-Api POST $Kind $Request).id
    while ((Invoke-Api GET "$Kind/$id").state -in $While) { Start-Sleep -Milliseconds 100 }
    $id
}

# Up to its first solve.
function Open-Coordination([string] $Id, [string] $Key) {
    $opening = @{ protocolVersion = 1; network = 'lv'; scenarioSet = 'tomorrow'; start = '2025-06-21T00:00:00+02:00'; stepMinutes = 60; steps = 24; nominalKv = 20 }
    $null = Invoke-Api PUT "coordinations/$Id" ($opening + @{ probabilities = @(1 / 3) * 3 }) $Key
    $idle = (Invoke-Api PUT "coordinations/$Id/rounds/1" @{ kind = 'flow'; voltagePu = @(1) * 72 } $Key).connection
    $null = Invoke-Api PUT "coordinations/$Id/rounds/2" @{ kind = 'linearize' } $Key
    $null = Invoke-Api PUT "coordinations/$Id/rounds/3" @{ kind = 'solve'; target = $idle; rho = 0.1 } $Key
}

function Save-Examples {
    foreach ($id in 'mv', 'lv') {
        $null = Invoke-Api PUT "networks/$id" (Get-Content -Raw "$work/examples/$id.network.json")
        $null = Invoke-Api PUT "networks/$id/scenario-sets/tomorrow" (Get-Content -Raw "$work/examples/$id.scenarios.json")
        $null = Invoke-Api POST "networks/$id/history" (Get-Content -Raw "$work/examples/$id.history.csv")
    }

    $null = Invoke-Api POST networks/mv/scenario-sets/made/generate @{ date = '2025-06-21'; count = 2; stepMinutes = 240 }
    $day = @{ network = 'mv'; scenarioSet = 'tomorrow' }
    $null = 'uncoordinated', 'centralized', 'admm' | ForEach-Object { Wait-Work dispatches ($day + @{ method = $_; initialSoc = @{ lv = @{ bess = 0.3 } } }) }
    $null = Wait-Work dispatches ($day + @{ method = 'admm'; timeLimitSeconds = 0.001 })
    $backtest = Wait-Work backtests @{ network = 'mv'; from = '2025-06-19'; to = '2025-06-21'; methods = @('centralized'); scenarios = @{ stepMinutes = 240 } }
    $keys = @{
        viewer = (Invoke-Api POST keys @{ name = 'wall'; role = 'viewer'; networks = @('lv') }).key
        coordinator = (Invoke-Api POST keys @{ name = 'aggregator'; role = 'coordinator'; networks = @('lv') }).key
        participant = 'the-neighbours-key'
    }
    $null = Invoke-Api PUT participants/neighbour @{ url = 'https://dispatch.example.org'; key = $keys.participant; network = 'lv' }
    Open-Coordination finished $keys.coordinator
    $outcome = @{ converged = $true; passes = 1; acGapKva = 0; admm = @{ iterations = 1; converged = $true; history = @() } }
    $null = Invoke-Api PUT coordinations/finished/rounds/4 @{ kind = 'finish'; outcome = $outcome } $keys.coordinator

    $paths = @(
        'networks', 'dispatches', 'backtests', 'keys', 'participants', 'audit', "backtests/$backtest/result", 'networks/lv/history/values?series=homes'
        'mv', 'lv' | ForEach-Object { "networks/$_", "networks/$_/history", "networks/$_/scenario-sets", "networks/$_/scenario-sets/made" }
        (Invoke-Api GET dispatches).items | Where-Object state -EQ succeeded | ForEach-Object { "dispatches/$($_.id)/result", "dispatches/$($_.id)/plan", "dispatches/$($_.id)/networks/lv" }
    )
    $answers = [ordered]@{}
    $paths | ForEach-Object { $answers[$_] = (Invoke-WebRequest "$url/v1/$_" -Headers @{ Authorization = "Bearer $adminKey" }).Content }

    Open-Coordination open $keys.coordinator
    $running = Wait-Work dispatches ($day + @{ method = 'admm'; admm = @{ toleranceKw = 1e-12; maxIterations = 100000 } }) -While queued
    @{ answers = $answers; keys = $keys; running = $running; queued = (Invoke-Api POST dispatches ($day + @{ method = 'centralized' })).id }
}

try {
    git clone --quiet (git -C $PSScriptRoot rev-parse --show-toplevel) $work
    git -C $work checkout --quiet $Commit
    dotnet publish "$work/api/Dispatch.Server" --output "$work/server" --disable-build-servers
    dotnet publish "$work/modules/Dispatch.PowerShell" --output "$work/module" --disable-build-servers
    Copy-Item "$work/openapi.yaml" $target
    Import-Module "$work/module/Dispatch.psd1", "$PSScriptRoot/CmdletSurface.psm1"
    Get-CmdletSurface | ConvertTo-Json -Depth 9 -Compress | Set-Content "$target/cmdlets.json"

    foreach ($kind in 'sqlite', 'postgres') {
        $env:ConnectionStrings__Postgres, $env:Dispatch__DataDirectory = ($kind -eq 'postgres' ? $Postgres : ''), "$work/data-$kind"
        $arguments = "$work/server/Dispatch.Server.dll", '--urls=http://127.0.0.1:0', "--Dispatch:AdminKey=$adminKey", '--Dispatch:Limits:MaxConcurrentJobs=1'
        $server = Start-Process dotnet $arguments -RedirectStandardOutput "$work/$kind.log" -PassThru
        try {
            while (-not ($url = (Select-String 'http://127[0-9.:]+' "$work/$kind.log").Matches.Value)) {
                $server.HasExited ? $(throw 'The server did not start.') : (Start-Sleep -Milliseconds 200)
            }

            $stored = Save-Examples
            dotnet "$work/server/Dispatch.Server.dll" backup "$work/$kind"
            ConvertTo-Json $stored | Set-Content "$work/$kind/stored.json"
            Compress-Archive "$work/$kind/*" "$target/$kind.zip"
        }
        finally {
            Stop-Process $server -ErrorAction Ignore
        }
    }
}
finally {
    Remove-Item $work -Recurse -Force -ErrorAction Ignore
}
