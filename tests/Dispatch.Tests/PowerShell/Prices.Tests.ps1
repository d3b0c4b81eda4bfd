BeforeAll {
    $ErrorActionPreference = 'Stop'
    Import-Module "$env:MODULE/Dispatch.psd1"
    $null = Connect-DispatchServer $env:URL -Key (ConvertTo-SecureString $env:KEY -AsPlainText)
    $null = Set-DispatchNetwork priced -InputObject @{
        timeZone = 'UTC'; connection = @{ bus = 'a' }; buses = @(@{ id = 'a'; nominalKv = 0.4 })
        loads = @(@{ id = 'load'; bus = 'a'; ratedKw = 100 })
    }
    $rows = 0..239 | ForEach-Object { "$(([datetime]'2025-06-01').AddHours($_).ToString('s')),$(40 + $_ % 23)" }
    Set-Content TestDrive:/load.csv (@('time,load [kW]') + $rows)
    $null = Import-DispatchHistory priced TestDrive:/load.csv -Stamps start
    Set-Content TestDrive:/prices.xml @'
<Publication_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-3:publicationdocument:7:3"><type>A44</type><TimeSeries>
<currency_Unit.name>CHF</currency_Unit.name><price_Measure_Unit.name>MWH</price_Measure_Unit.name><curveType>A03</curveType>
<Period><timeInterval><start>2025-06-11T00:00Z</start><end>2025-06-12T00:00Z</end></timeInterval><resolution>PT60M</resolution>
<Point><position>1</position><price.amount>-7.5</price.amount></Point></Period></TimeSeries></Publication_MarketDocument>
'@
    $day = @{ Network = 'priced'; Name = 'day'; Date = '2025-06-11'; Method = 'similarDays'; Count = 2 }
}

AfterAll { Remove-DispatchNetwork priced -Confirm:$false }

Describe 'Prices' {
    It 'imports a market document, packed or not, and plans with it' {
        Compress-Archive "$TestDrive/prices.xml" "$TestDrive/prices.zip"
        (Import-DispatchHistory priced TestDrive:/prices.*).Unit | Should -Be 'CHF/MWh', 'CHF/MWh'
        $prices = (New-DispatchScenarioSet @day -EnergySeries dayAhead -ShortPerMwh '0.5' -LongPerMwh 2 -PeakPerKw 9 -PeakSoFarKw 50 -Currency chf).Prices
        $prices.EnergyPerMwh[95], $prices.ShortPerMwh[0], $prices.LongPerMwh[0], $prices.PeakPerKw, $prices.PeakSoFarKw | Should -Be -7.5, 0.5, 2, 9, 50
    }

    It 'sets limits and wear, and plans for money' {
        $null = Set-DispatchConnectionLimit priced -MaxImportKw 500 -MaxExportKw '0.5'
        $limits = (Set-DispatchConnectionLimit priced -MaxImportKw $null).Connection
        $limits.MaxImportKw, $limits.MaxExportKw | Should -Be $null, 0.5
        (Set-DispatchBattery priced bess -Bus a -RatedKva 20 -CapacityKwh 50 -WearPerMwh 3).Batteries[0].WearPerMwh | Should -Be 3
        $result = New-DispatchScenarioSet @day -EnergyPerMwh 80 -ShortPerMwh 60 -LongPerMwh 25 | Start-Dispatch -Objective Cost -Wait | Get-DispatchResult
        $result.Objective | Should -BeExactly cost
        $result.Money.ExpectedCost | Should -BeLessThan $result.Money.IdleCost
        $result.Money | Out-String -Width 120 | Should -Match 'ExpectedCost +IdleCost +Energy[\s\S]*EUR +\d+[.,]\d\d '
    }

    It "follows the manual's priced day" {
        foreach ($id in 'mv', 'lv') {
            $null = Set-DispatchNetwork $id -Path "examples/$id.network.json"
            $null = Import-DispatchHistory $id -Path "examples/$id.history.csv"
        }

        $money = Invoke-Expression $env:FOR_MONEY
        $money.ExpectedCost | Should -BeLessThan (0.97 * $money.IdleCost)
        (Get-Dispatch | Select-Object -First 1).Verdict | Should -Be withinLimits
    }

    It 'gives a set no prices unless asked, and names what is missing' {
        (New-DispatchScenarioSet @day).Prices | Should -BeNullOrEmpty
        { New-DispatchScenarioSet @day -EnergyPerMwh 80 -ShortSeries lack -LongSeries surplus } | Should -Throw '*no series "lack"*no series "surplus"*'
        { Start-DispatchBacktest priced 2025-06-09 2025-06-09 -Scenarios @{ prices = @{ energyPerMwh = 80 } } } | Should -Throw '*scenarios.prices.shortSeries*'
    }
}
