BeforeAll {
    $ErrorActionPreference = 'Stop'
    Import-Module "$env:MODULE/Dispatch.psd1"
    $key = ConvertTo-SecureString $env:KEY -AsPlainText
    $null = Connect-DispatchServer $env:URL -Key $key
    foreach ($id in 'mv', 'lv') {
        $null = Set-DispatchNetwork $id -Path "examples/$id.network.json"
        $null = Import-DispatchHistory $id -Path "examples/$id.history.csv"
    }
    $repository = Get-Location
    Push-Location $TestDrive
}

AfterAll { Pop-Location }

Describe 'Running every day' {
    It "follows the manual's first day" {
        $WarningPreference = 'SilentlyContinue'
        $shown = Invoke-Expression $env:FIRST_DAY | Out-String -Width 160
        $shown | Should -Match 'mv +12:00 +centralized +imbalance +True +True +\d{4}-'
        $shown | Should -Match 'mv +2025-06-21 +withinLimits +1/96'
        $shown | Should -Match 'planReady'
        ([xml](Get-Content -Raw schedule.xml)).Schedule_MarketDocument.revisionNumber | Should -Be 1
        (Get-DispatchReading mv -To 2025-06-22).EstimatedKw['mv'].Keys | Should -Be village
        Invoke-DispatchRoutine mv 2025-06-21 -WhatIf | Should -BeNullOrEmpty
        { Send-DispatchReading mv @{ nowhere = @{} } } | Should -Throw '*networks.nowhere*'
        Export-DispatchDay mv 2025-06-21 day.csv
        (Import-Csv day.csv)[36].measuredKw | Should -Be 250
        Export-DispatchDay mv -Path days.csv -From 2025-06-01
        (Import-Csv days.csv).date | Should -Be '2025-06-21'
        Get-DispatchDay mv | Get-DispatchPlan | Should -HaveCount 96
        Get-DispatchDay mv | Export-DispatchSchedule -Path ess.xml -Format ESS
        Get-Content -Raw ess.xml | Should -Match '<ScheduleMessage'
        Get-DispatchEvent mv -After (Get-DispatchEvent -Kind planReady).Id | Where-Object Kind -EQ planReady | Should -BeNullOrEmpty
    }

    It 'shows the status, events by time, the example and a preview' {
        Get-DispatchStatus mv | Out-String -Width 160 | Should -Match 'mv +2025-06-21 09:00 \+02:00 +True +no plan +no plan'
        (Get-DispatchEvent mv -From (Get-Date).AddHours(-1)).Kind | Should -Contain planReady
        Get-DispatchEvent mv -To (Get-Date).AddHours(-1) | Should -BeNullOrEmpty
        (New-DispatchExample | Get-DispatchHistory).Profile | Should -Contain homes
        (Import-DispatchHistory lv "$repository/examples/lv.history.csv" -DryRun -Preview).Series.Values.Count | Should -BeGreaterThan 100
    }

    It 'changes one field of a routine, and puts a dispatch in force by hand' {
        $null = Get-DispatchRoutine mv | Set-DispatchRoutine -Revisions $null
        $routine = Set-DispatchRoutine mv -Enabled $false
        $routine.Revisions | Should -BeNullOrEmpty
        $routine.NextRunAt, $routine.PlanAt, $routine.Scenarios.Country, $routine.Objective | Should -Be $null, '12:00', 'CH-ZH', 'imbalance'
        $dispatch = New-DispatchScenarioSet mv later -Date 2025-06-22 | Start-Dispatch -Wait
        ($dispatch | Set-DispatchDay).Dispatch | Should -Be $dispatch.Id
        (Get-Dispatch -Day 2025-06-22 -State Succeeded).Id | Should -Be $dispatch.Id
        & "$env:MODULE/Samples/Invoke-DailyDispatch.ps1" -Url $env:URL -Key $key -Network mv -Date 2025-06-22 -PlanPath plan.csv
        $LASTEXITCODE, @(Get-Dispatch -Day 2025-06-22).Count, (Import-Csv plan.csv).Count | Should -Be 0, 1, 96
        { Get-DispatchDay mv | Export-DispatchDay -Path both.csv } | Should -Throw '*file of its own*'
        Remove-DispatchRoutine mv
        { Get-DispatchRoutine mv } | Should -Throw '*has no routine*'
    }

    It "runs the manual's loop with a key for SCADA, and sends again what the server did not take" {
        $admin, $orders, $rounds = $env:KEY, [Collections.Generic.List[string]]::new(), @{ count = 0 }
        $scada = (New-DispatchKey scada -Role scada).Key | ConvertFrom-SecureString -AsPlainText
        function Read-Meters { @{ mv = @{ soc = @{ bess = 0.5 } } } }
        function Set-Devices($Networks, [switch] $Rest) { $orders.Add($Rest ? 'rest' : $Networks.network -join '+') }
        function Start-Sleep { $post.Headers.Authorization = "Bearer $scada"; if (++$rounds.count -eq 2) { throw 'enough' } }
        try {
            $env:KEY = 'not yet valid'
            { Invoke-Expression $env:SCADA_LOOP 3>$null } | Should -Throw enough
        }
        finally { $env:KEY = $admin }
        $orders | Should -Be 'rest', 'mv+lv'
        (Get-DispatchReading mv -From 2026-01-01).Late | Should -Be $true, $false
    }

    It 'sets, lists and removes a webhook' {
        $secret = ConvertTo-SecureString "whsec_$([Convert]::ToBase64String([byte[]](1..32)))" -AsPlainText
        $null = Set-DispatchWebhook alerts http://127.0.0.1:1/hook -Secret $secret -Kinds planFailed -Networks none -WarningVariable said 3>$null
        $said | Should -Match 'only top networks'
        (Get-DispatchWebhook | Set-DispatchWebhook -Kinds fallback 3>$null).Networks | Should -Be none
        $kept = Set-DispatchWebhook alerts http://127.0.0.1:1/hook -Secret $secret -Networks $null
        $kept.Kinds, $kept.Networks | Should -Be 'fallback', $null
        Get-DispatchWebhook alerts | Out-String | Should -Match 'alerts +http://127.0.0.1:1/hook +0'
        Remove-DispatchWebhook alerts
        Get-DispatchWebhook | Should -BeNullOrEmpty
    }
}
