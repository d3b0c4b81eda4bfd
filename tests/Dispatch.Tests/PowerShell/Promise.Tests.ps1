BeforeAll {
    $ErrorActionPreference = 'Stop'
    Import-Module "$env:MODULE/Dispatch.psd1", "$PSScriptRoot/../Promises/CmdletSurface.psm1"
}

Describe 'A script that was written against a release' {
    It 'finds all that the release <_.Name> offered' -ForEach (Get-ChildItem "$PSScriptRoot/../Promises/Releases") {
        $released = Get-Content -Raw "$_/cmdlets.json" | ConvertFrom-Json -AsHashtable
        $released.Count | Should -BeGreaterThan 40
        Find-CmdletBreak $released (Get-CmdletSurface) | Should -BeNullOrEmpty
    }

    It 'would notice that <Break>' -ForEach @(
        @{ Break = 'Start-Dispatch is gone'; Change = { $args[0].Remove('Start-Dispatch') } }
        @{ Break = 'Start-Dispatch -Wait is gone'; Change = { $args[0]['Start-Dispatch'].sets[0].Remove('Wait') } }
        @{ Break = 'Start-Dispatch -Method has become mandatory'; Change = { $args[0]['Start-Dispatch'].sets[0].Method.mandatory = $true } }
        @{ Break = 'Start-Dispatch -Zone has become mandatory'; Change = { $args[0]['Start-Dispatch'].sets[0].Zone = @{ mandatory = $true } } }
        @{ Break = 'Start-Dispatch -MaxPasses has another type'; Change = { $args[0]['Start-Dispatch'].sets[0].MaxPasses.type = 'System.Byte' } }
        @{ Break = 'Start-Dispatch -Method takes fewer values'; Change = { $args[0]['Start-Dispatch'].sets[0].Method.values = @('admm') } }
        @{ Break = 'Start-Dispatch -Network has lost its position 0'; Change = { $args[0]['Start-Dispatch'].sets[0].Network.ways = @() } }
        @{ Break = 'Start-Dispatch -Network has lost its alias Id'; Change = { $args[0]['Start-Dispatch'].sets[0].Network.ways = @() } }
        @{ Break = 'Start-Dispatch -Network has lost its pipeline property'; Change = { $args[0]['Start-Dispatch'].sets[0].Network.ways = @() } }
        @{ Break = 'Get-DispatchPlan no longer writes Dispatch.PowerShell.PlanRow.PlanKw as double'; Change = { $args[0]['Get-DispatchPlan'].outputs = @() } }
    ) {
        $changed = Get-CmdletSurface
        & $Change $changed
        Find-CmdletBreak (Get-CmdletSurface) $changed | Should -Contain $Break
    }
}
