BeforeAll {
    $ErrorActionPreference = 'Stop'
    Import-Module "$env:MODULE/Dispatch.psd1"
    $key = ConvertTo-SecureString $env:KEY -AsPlainText
    $other = Connect-DispatchServer $env:OTHER_URL -Key $key
    $null = Connect-DispatchServer $env:URL -Key $key
    $repository = $PWD.Path

    # The process's own directory stays behind, so every relative path below tests that paths follow PowerShell's.
    Push-Location examples
    foreach ($id in 'mv', 'lv') {
        $null = Set-DispatchNetwork $id "$id.network.json"
        $null = Set-DispatchScenarioSet $id tomorrow "$id.scenarios.json"
        $null = Get-Item "$id.history.csv" | Import-DispatchHistory $id
    }

    $dispatch = Start-Dispatch mv tomorrow -Wait
    $endless = @{ Method = 'admm'; Admm = @{ toleranceKw = 1e-12; maxIterations = 100000 } }
}

AfterAll { Pop-Location }

Describe 'Networks' {
    It 'keeps servers apart' {
        (Get-DispatchNetwork).Id | Should -Be 'lv', 'mv'
        Get-DispatchNetwork -Connection $other | Should -BeNullOrEmpty
    }

    It 'writes back what was read, unless someone else came between' {
        $network = Get-DispatchNetwork lv
        ($network | Set-DispatchNetwork).Version | Should -Not -Be $network.Version
        { $network | Set-DispatchNetwork } | Should -Throw '*changed since*'
        ($network | Set-DispatchNetwork -Force).Buses.Count | Should -Be 3
    }

    It 'takes hashtables, and changes nothing with -WhatIf' {
        $null = Set-DispatchNetwork tiny -InputObject @{ Connection = @{ bus = 'a' }; buses = @([pscustomobject]@{ id = 'a'; nominalKv = 0.4 }) }
        Remove-DispatchNetwork tiny -WhatIf
        (Get-DispatchNetwork tiny).Buses[0].NominalKv | Should -Be 0.4
        Get-DispatchNetwork tiny | Remove-DispatchNetwork -Confirm:$false
        Get-DispatchNetwork tiny -ErrorAction SilentlyContinue -ErrorVariable failure
        $failure[-1].CategoryInfo.Category | Should -Be 'ObjectNotFound'
        "$($failure[-1])" | Should -Be 'There is no network "tiny".'
    }

    It 'imports a grid and readies it for a dispatch' {
        Set-Content TestDrive:/grid.m 'mpc.baseMVA = 1; mpc.bus = [1 3 0 0 0 0 1 1 0 20 1 1.1 0.9; 2 1 1 0 0 0 1 1 0 20 1 1.1 0.9]; mpc.gen = [1 0 0 0 0 1 1 1]; mpc.branch = [1 2 0.1 0 0 2 0 0 0 0 1];'
        $import = Import-DispatchNetwork town TestDrive:/grid.m -TimeZone Europe/Berlin
        $import.Networks.Network | Should -Be 'town'
        $import | Out-String | Should -Match 'town +2 +0'
        (Set-DispatchBattery town bess -Bus 2 -RatedKva 100 -CapacityKwh 200).Batteries.MaxSoc | Should -Be 0.9
        (Set-DispatchProfile town feeder).Loads.Profile | Should -Be 'feeder'
        (Invoke-DispatchPowerFlow town -OperatingPoints @{ town = @{ activeKw = @{ bess = 100 } } }).Buses[1].VoltagePu -as [single] | Should -Be ([single]0.9)
        (Get-DispatchSensitivity town 2).PerKw.ConnectionKw | Should -BeLessThan -1
    }

    It 'imports a folder of CGMES profiles' {
        function Write-Profile($Path, $Objects) {
            $spaces = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://iec.ch/TC57/CIM100#"'
            $null = New-Item $Path -Force -Value "<rdf:RDF $spaces>$Objects</rdf:RDF>"
        }

        $null = New-Item TestDrive:/model/notes.txt -Force -Value 'A synthetic model.'
        { Import-DispatchNetwork cim TestDrive:/model } | Should -Throw '*no CGMES profiles*'
        Write-Profile TestDrive:/model/EQ.XML @'
<BaseVoltage rdf:ID="_kv"><BaseVoltage.nominalVoltage>20</BaseVoltage.nominalVoltage></BaseVoltage>
<TopologicalNode rdf:ID="_a"><TopologicalNode.BaseVoltage rdf:resource="#_kv"/></TopologicalNode>
<ExternalNetworkInjection rdf:ID="_grid"/><PowerElectronicsConnection rdf:ID="_store"/>
<BatteryUnit rdf:ID="_cells"><BatteryUnit.ratedE>1</BatteryUnit.ratedE><PowerElectronicsUnit.PowerElectronicsConnection rdf:resource="#_store"/></BatteryUnit>
<Terminal rdf:ID="_t1"><Terminal.ConductingEquipment rdf:resource="#_grid"/><Terminal.TopologicalNode rdf:resource="#_a"/></Terminal>
<Terminal rdf:ID="_t2"><Terminal.ConductingEquipment rdf:resource="#_store"/><Terminal.TopologicalNode rdf:resource="#_a"/></Terminal>
'@
        { Import-DispatchNetwork cim TestDrive:/model } | Should -Throw '*SSH profile is missing*'
        Write-Profile TestDrive:/model/state/SSH.xml @'
<PowerElectronicsConnection rdf:about="#_store"><PowerElectronicsConnection.p>0.5</PowerElectronicsConnection.p><PowerElectronicsConnection.q>0</PowerElectronicsConnection.q></PowerElectronicsConnection>
'@
        (Get-Item TestDrive:/model | Import-DispatchNetwork cim).Buses.Keys | Should -Be 'a'
        (Get-DispatchNetwork cim).Batteries.CapacityKwh | Should -Be 1000
        $null = Import-DispatchNetwork cim TestDrive:/model -FixedStorage
        (Get-DispatchNetwork cim).Batteries | Should -BeNullOrEmpty
        Remove-DispatchNetwork cim -Confirm:$false
    }
}

Describe 'History and scenarios' {
    It 'lists, reads and deletes series through the pipeline' {
        $null = Import-DispatchHistory lv 'mv.hist*.csv' -Column solar -Series roof
        $roof = Get-DispatchHistory lv | Where-Object Name -EQ roof
        ($roof | Get-DispatchHistoryValue -From '2025-06-20T00:00+02:00').Count | Should -Be 24
        $roof | Remove-DispatchHistory
        (Get-DispatchHistory lv).Name | Should -Be 'homes'
    }

    It 'reports findings, and keeps what is decided until it is taken back' {
        $rows = 0..239 | ForEach-Object { '{0:s},{1}' -f ([datetime]'2025-06-01').AddHours($_), ($_ -eq 200 ? 9999 : 30 + $_ % 24) }
        Set-Content TestDrive:/shed.csv ('start,Süd (kW)', $rows) -Encoding 850
        $null = Import-DispatchHistory lv TestDrive:/shed.csv -Encoding 850 -Readings interval -WarningVariable said
        "$said" | Should -BeLike '*Süd (kW)*no reading: 2025-06-09*'
        $finding = Get-DispatchHistoryFinding lv 'Süd (kW)'
        $finding.Kind | Should -Be sentinel
        (Get-DispatchHistory lv | Get-DispatchHistoryQuality | Get-DispatchHistoryFinding).Id | Should -Be $finding.Id
        ($finding | Confirm-DispatchHistoryFinding).Action | Should -Be confirm
        $null = $finding | Approve-DispatchHistoryFinding -Note 'A test'
        $null = Add-DispatchHistoryExclusion lv 'Süd (kW)' 2025-06-02 2025-06-03
        $quality = Get-DispatchHistoryQuality lv 'Süd (kW)'
        $quality.UsableDays, $quality.DaysLeftOut, $quality.Findings[0].Treatment | Should -Be 8, 2, accepted
        Get-DispatchHistoryDecision lv | Remove-DispatchHistoryDecision
        ($finding | Add-DispatchHistoryExclusion).From | Should -Be $finding.From
        (Get-DispatchHistoryDecision lv).Action | Should -Be exclude
        $quality | Remove-DispatchHistory
    }

    It 'names the profiles that have no series yet' {
        $null = Set-DispatchNetwork bare -InputObject ((Get-Content -Raw lv.network.json) -replace '"homes"', '"flats"')
        $null = Import-DispatchHistory bare lv.history.csv -WarningVariable said
        "$said" | Should -BeLike '*serves these profiles yet: flats.'
        Remove-DispatchNetwork bare -Confirm:$false
    }

    It 'says why a large upload or an id is refused' {
        [IO.File]::WriteAllBytes("$TestDrive/large.csv", [byte[]]::new(60MB))
        { Import-DispatchHistory nowhere TestDrive:/large.csv } | Should -Throw 'There is no network "nowhere".'
        { Remove-DispatchScenarioSet mv '..' } | Should -Throw '*".." is no id*'
    }

    It 'makes, copies and deletes sets' {
        (New-DispatchScenarioSet mv made 2025-06-20 -Method SimilarDays -Count 2 -ConnectionVoltage @{ minPu = 1; maxPu = 1 }).Scenarios[1].ConnectionVoltagePu[0] | Should -Be 1
        (Get-DispatchScenarioSet mv made | Set-DispatchScenarioSet -Name copy).Scenarios.Count | Should -Be 2
        Get-DispatchScenarioSet mv | Where-Object Name -NE tomorrow | Remove-DispatchScenarioSet
        (Get-DispatchScenarioSet mv).Name | Should -Be 'tomorrow'
    }
}

Describe 'Dispatches' {
    It 'gives a row per step' {
        $dispatch | Get-DispatchPlan -Network lv | Export-Csv TestDrive:/plan.csv
        $rows = Import-Csv TestDrive:/plan.csv
        $rows.Count | Should -Be 24
        [double]$rows[5].PlanKw | Should -Be ($dispatch | Get-DispatchResult).Networks[1].PlanKw[5]
        $dispatch | Get-DispatchPlan | Out-String | Should -Match 'mv +23 +2025-06-21 23:00 \+02:00'
        (Get-DispatchNetwork lv -Dispatch $dispatch.Id).Buses.Count | Should -Be 3
    }

    It 'gives the same under the culture <_>' -ForEach 'de-DE', 'fr-FR' {
        $exports = foreach ($culture in $_, 'en-US') {
            [cultureinfo]::CurrentCulture = $culture
            Start-Dispatch mv tomorrow -BatteryEffort '0.5' -InitialSoc @{ lv = @{ bess = 0.25 } } -Wait | Export-DispatchPlan -Path TestDrive:/plan.csv
            Get-Content -Raw TestDrive:/plan.csv
        }

        $exports[0] | Should -Be $exports[1]
    }

    It 'gives setpoints' {
        $measured = @{ mv = @{ soc = @{ bess = 0.5 }; activeKw = @{ village = 300; solar = 0 } }; lv = @{ unavailable = @('bess') } }
        $setpoints = $dispatch | Get-DispatchSetpoint -Time '2025-06-21T02:10+02:00' -Measurements $measured -WarningAction SilentlyContinue -WarningVariable warnings
        $setpoints.Networks[0].Batteries['bess'].ActiveKw | Should -BeGreaterThan 20
        "$warnings" | Should -Match 'homes'
    }

    It 'warns wherever it hands out a plan that must not be used' {
        $null = Set-DispatchNetwork weak -InputObject ((Get-Content -Raw lv.network.json) -replace '"ampacityA": 364', '"ampacityA": 10')
        $null = Set-DispatchScenarioSet weak tomorrow lv.scenarios.json
        $bad = Start-Dispatch weak tomorrow -MaxPasses 1 -Wait -WarningAction SilentlyContinue
        $null = Remove-DispatchNetwork weak
        foreach ($use in { $args[0] | Get-DispatchPlan }, { $args[0] | Export-DispatchPlan -Path TestDrive:/weak.csv }, { $args[0] | Wait-Dispatch }, { $args[0] | Get-DispatchResult }) {
            $said = & $use $bad 3>&1 | Where-Object { $_ -is [System.Management.Automation.WarningRecord] }
            "$said" | Should -Match 'violates limits.*has not converged'
            & $use $dispatch 3>&1 | Where-Object { $_ -is [System.Management.Automation.WarningRecord] } | Should -BeNullOrEmpty
        }
    }

    It 'waits for, stops and deletes work' {
        (Start-Dispatch mv tomorrow | Wait-Dispatch).Verdict | Should -Be 'withinLimits'
        $stopped = Start-Dispatch mv tomorrow @endless | Stop-Dispatch
        { $stopped | Wait-Dispatch } | Should -Throw '*cancelled*'
        $stopped | Remove-Dispatch
        (Get-Dispatch -Network mv).Id | Should -Not -Contain $stopped.Id
    }

    It 'shows progress, and cancels on the server at Ctrl+C' {
        $shell = [powershell]::Create().AddCommand('Import-Module').AddArgument("$env:MODULE/Dispatch.psd1").AddStatement()
        $null = $shell.AddCommand('Start-Dispatch').AddParameters($endless + @{ Network = 'mv'; ScenarioSet = 'tomorrow'; Wait = $true; Connection = Connect-DispatchServer $env:URL $key })
        $running = $shell.BeginInvoke()
        while (-not $running.IsCompleted -and -not ($shell.Streams.Progress.Count -and $shell.Streams.Progress[-1].StatusDescription -like 'Iteration*')) { Start-Sleep -Milliseconds 100 }
        $shell.Stop()
        (Get-Dispatch | Select-Object -First 1).State | Should -Be 'cancelled'
    }

    It 'backtests' {
        $backtest = Start-DispatchBacktest mv 2025-06-19 2025-06-20 -Scenarios @{ stepMinutes = 240 } -Wait
        ($backtest | Wait-DispatchBacktest | Get-DispatchBacktestResult -Days).Count | Should -Be 8
        $backtest | Export-DispatchBacktestResult -Path TestDrive:/backtest.csv
        (Import-Csv TestDrive:/backtest.csv)[-1].date | Should -Be 'total'
        (Start-DispatchBacktest mv 2025-06-10 2025-06-20 | Stop-DispatchBacktest).State | Should -Be 'cancelled'
        @(Get-DispatchBacktest) | Remove-DispatchBacktest
        Get-DispatchBacktest | Should -BeNullOrEmpty
    }
}

Describe 'Servers and keys' {
    It 'keeps keys secret, and revokes them' {
        $viewer = New-DispatchKey wall viewer
        $viewer.Key | Should -BeOfType securestring
        $said = & { Connect-DispatchServer $env:URL $viewer.Key -Verbose -Debug | Format-List *; Get-DispatchKey -Current -Verbose } *>&1 | Out-String
        $said | Should -Match 'wall'
        $said | Should -Not -Match 'dsp_'
        Remove-DispatchNetwork mv -ErrorAction SilentlyContinue -ErrorVariable failure
        $failure[-1].CategoryInfo.Category | Should -Be 'PermissionDenied'
        Disconnect-DispatchServer
        { Get-DispatchKey } | Should -Throw '*Connect-DispatchServer*'
        $null = Connect-DispatchServer $env:URL $key
        Get-DispatchKey | Revoke-DispatchKey
        { Connect-DispatchServer $env:URL $viewer.Key } | Should -Throw '*revoked*'
        (Get-DispatchAudit | Select-Object -First 1).Action | Should -Be 'revokeKey'
    }

    It 'reports health' {
        Test-DispatchServer | Should -BeTrue
        Get-DispatchMetric | Select-String dispatch_jobs_finished | Should -Not -BeNullOrEmpty
    }

    It 'runs the sample script, whose exit code tells a good plan from a bad one' {
        $daily = @{ Url = $env:URL; Key = $key; Network = 'mv'; Measurements = @{ mv = 'mv.history.csv'; lv = 'lv.history.csv' }; Date = '2025-06-21' }
        & "$env:MODULE/Samples/Invoke-DailyDispatch.ps1" @daily -PlanPath TestDrive:/good.csv
        $LASTEXITCODE | Should -Be 0
        (Import-Csv TestDrive:/good.csv).Count | Should -Be 96
        $null = Set-DispatchNetwork lv -InputObject ((Get-Content -Raw lv.network.json) -replace '"ampacityA": 364', '"ampacityA": 150')
        & "$env:MODULE/Samples/Invoke-DailyDispatch.ps1" @daily -PlanPath TestDrive:/bad.csv -WarningAction SilentlyContinue
        $LASTEXITCODE | Should -Be 2
        'TestDrive:/bad.csv' | Should -Not -Exist
    }

    It "follows the manual's walk-through for two operators" {
        $mvServer, $lvServer = (Connect-DispatchServer $env:URL $key), $other
        Push-Location $repository
        $null = Invoke-Expression $env:TWO_OPERATORS
        Pop-Location
        (Get-Dispatch -Connection $other).Verdict | Should -Be 'withinLimits'
        $allowed, $asking, $following, $account = Invoke-Expression $env:HELPING.Replace('| Format-Table', '')
        $allowed.MaxKw, $asking.State, $asking.Request.AskedKw | Should -Be 15, 'helping', -15
        [math]::Abs($following.Networks[0].ExpectedConnectionKw - $asking.Request.ConnectionKw) | Should -BeLessThan 0.2
        $account | Out-String -Width 120 | Should -Match 'AskedKwh +GivenKwh[\s\S]*village +9 .* -15.0 +-15.0'
        ($own | Get-DispatchHelp -Total -Connection $other).AskedLessKwh | Should -Be 15
        $declined = Set-DispatchParticipation lv -Helps $false -MaxKw $null -Connection $other
        $declined.Helps, $declined.MaxKw, (Get-DispatchParticipation lv -Connection $other).Helps | Should -Be $false, $null, $false
        $null = Get-DispatchParticipant | Set-DispatchParticipant -Name 'The village'
        (Get-DispatchParticipant village).Name | Should -Be 'The village'
        { Remove-DispatchParticipant village } | Should -Throw '*downstream of*'
    }
}

Describe 'The module' {
    It 'completes ids' {
        (TabExpansion2 'Get-DispatchNetwork m').CompletionMatches.CompletionText | Should -Be 'mv'
        (TabExpansion2 'Start-Dispatch -Network mv -ScenarioSet to').CompletionMatches.CompletionText | Should -Be 'tomorrow'
    }

    It 'has a table view for all that it writes' {
        $types = (Get-Command -Module Dispatch).OutputType.Name -like 'Dispatch.*' | Sort-Object -Unique
        $types.Count | Should -BeGreaterThan 15
        $types | Where-Object { -not (Get-FormatData $_) } | Should -BeNullOrEmpty
    }

    It 'keeps its libraries to itself' {
        [System.Runtime.Loader.AssemblyLoadContext]::Default.Assemblies.FullName -match '^(Refit|Polly)' | Should -BeNullOrEmpty
    }

    It 'has an approved verb, current help with an example, and a test for every cmdlet' {
        & "$repository/modules/Update-HelpFile.ps1" -Module $env:MODULE -OutFile TestDrive:/help.xml
        (Get-FileHash TestDrive:/help.xml).Hash | Should -Be (Get-FileHash "$env:MODULE/en-US/Dispatch.PowerShell.dll-Help.xml").Hash
        $tests = (Get-Content -Raw "$repository/tests/Dispatch.Tests/PowerShell/*.Tests.ps1") -join "`n"
        $commands = Get-Command -Module Dispatch -CommandType Cmdlet
        $commands.Count | Should -Be ([Dispatch.PowerShell.DispatchCmdlet].Assembly.GetExportedTypes().Name -like '*Command').Count
        foreach ($command in $commands) {
            $command.Verb | Should -BeIn (Get-Verb).Verb
            (Get-Help $command.Name).examples.example.code | Should -Match $command.Name
            $tests | Should -Match "$($command.Name)\b"
        }
    }
}
