BeforeAll {
    $ErrorActionPreference = 'Stop'
    Import-Module "$env:MODULE/Dispatch.psd1"
    $null = Connect-DispatchServer $env:URL -Key (ConvertTo-SecureString $env:KEY -AsPlainText)
    foreach ($id in 'mv', 'lv') {
        $null = Set-DispatchNetwork $id -Path "examples/$id.network.json"
        $null = Import-DispatchHistory $id -Path "examples/$id.history.csv"
    }
}

Describe 'Revisions' {
    It "follows the manual's revised plan" {
        $revision, $steps = Invoke-Expression $env:REVISED_PLAN.Replace('| Format-Table', '')
        $revision.Number, $revision.FirstStep, $revision.Steps | Should -Be 1, 44, 4
        $revision | Out-String -Width 120 | Should -Match 'RevisedKwh[\s\S]*2025-06-21 10:00 \+02:00'
        $dayAhead = $dispatch | Get-DispatchPlan -Revision 0
        ($steps | Where-Object { $_.PlanKw -gt $dayAhead[$_.Step].PlanKw }).Step | Should -Be (44..47)
        $dispatch | Export-DispatchPlan -Path TestDrive:/ahead.csv -Revision 0
        [double](Import-Csv TestDrive:/ahead.csv)[44].planKw | Should -Be $dayAhead[44].PlanKw

        $full = @{ mv = @{ soc = @{ bess = 0.9 } }; lv = @{ soc = @{ bess = 0.9 } } }
        $earlier = @{ time = '2025-06-21T14:30:00+02:00'; networks = @{ mv = @{ activeKw = @{ village = 300 } } } }
        $dispatch | New-DispatchRevision -Measurements $full -Time 2025-06-21T15:00+02:00 -WhatIf | Should -BeNullOrEmpty
        $second = $dispatch | New-DispatchRevision -Measurements $full -Time 2025-06-21T15:00+02:00 -LeadMinutes 15 -WindowMinutes 30 -Weight '0.2' -Earlier $earlier -WarningAction SilentlyContinue
        $second.FirstStep, $second.Steps | Should -Be 61, 2
        $second.Warnings -join ' ' | Should -Not -Match village
        ($dispatch | Get-DispatchRevision).Number | Should -Be 1, 2
    }

    It "follows the manual's sizing" {
        $sizes = Invoke-Expression $env:SIZING
        $sizes.Scale | Should -Be $null, 0, 0.25, 0.5, 1
        $sizes[0].ImbalancePercent, $sizes[0].RevisedKwh, $sizes[0].Saving | Should -Be 100, 0, 0
        $sizes[0..3].ImbalanceKwh | Should -Be ($sizes[0..3].ImbalanceKwh | Sort-Object -Descending -Unique)
        $sizes[4].ImbalancePercent | Should -BeLessThan 1
        $sizes[4].RevisedKwh | Should -BeLessThan $sizes[3].RevisedKwh
        $sizes[4].CapacityKwh | Should -Be ('mv', 'lv' | Get-DispatchNetwork | ForEach-Object Batteries | Measure-Object CapacityKwh -Sum).Sum
        $total = (Get-DispatchBacktestResult $sizes[2].Backtest)[0]
        $sizes[2].RevisedKwh, $sizes[2].Saving | Should -Be $total.Controlled.RevisedKwh, ($total.WithoutBatteries.Cost - $total.Controlled.Cost)
        $sizes | Out-String -Width 120 | Should -Match 'Scale +kVA +kWh +ImbalanceKwh +Left% +RevisedKwh +Cost +Saving'
    }

    It 'passes the options of a backtest on, and says why nothing can be sized' {
        $options = @{ Method = 'centralized'; Control = 'Ideal'; PlanAt = '12:00'; Revisions = @{ leadMinutes = 30 }; Scenarios = @{ stepMinutes = 240 } }
        $request = (Start-DispatchBacktest mv 2025-06-19 2025-06-19 @options -BatteryScale '0.5' -Wait).Request
        $request.Control, $request.PlanAt, $request.Revisions.LeadMinutes, $request.BatteryScale | Should -BeExactly 'ideal', '12:00', 30, 0.5
        { Measure-DispatchBatterySize mv 2025-07-10 2025-07-10 @options } | Should -Throw '*No day could be replayed*'
        { Measure-DispatchBatterySize mv 2025-06-19 2025-06-19 -Scale 1, 5000 } | Should -Throw '*scales*to 1000*'
        { Measure-DispatchBatterySize mv 2025-06-19 2025-06-19 -Scale '1,5' } | Should -Throw '*neither a number*'
        { Measure-DispatchBatterySize mv 2025-06-19 2025-06-19 -PlanAt noon } | Should -Throw '*planAt*HH:mm*'
    }
}
