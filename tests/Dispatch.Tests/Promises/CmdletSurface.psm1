#Requires -Version 7.6

# All that a script can rely on in the loaded module: each cmdlet's parameter sets, and the properties of what it writes.
function Get-CmdletSurface {
    [OutputType([System.Collections.IDictionary])]
    param()

    $common = [System.Management.Automation.Cmdlet]::CommonParameters
    $surface = [ordered]@{}
    foreach ($command in Get-Command -Module Dispatch -CommandType Cmdlet | Sort-Object Name) {
        $sets = foreach ($set in $command.ParameterSets) {
            $parameters = [ordered]@{}
            foreach ($parameter in $set.Parameters | Where-Object Name -NotIn $common | Sort-Object Name) {
                $parameters[$parameter.Name] = [ordered]@{
                    type = $parameter.ParameterType.ToString()
                    mandatory = $parameter.IsMandatory
                    ways = @(
                        $parameter.Position -ge 0 ? "position $($parameter.Position)" : @()
                        $parameter.ValueFromPipeline ? 'pipeline value' : @()
                        $parameter.ValueFromPipelineByPropertyName ? 'pipeline property' : @()
                        $parameter.Aliases | ForEach-Object { "alias $_" }
                    )
                    values = @($parameter.Attributes | Where-Object { $_ -is [ValidateSet] } | ForEach-Object ValidValues)
                }
            }

            $parameters
        }

        $outputs = foreach ($output in $command.OutputType) {
            $output.Name
            $output.Name -like 'Dispatch.PowerShell.*' ? ($output.Type.GetProperties() | ForEach-Object { "$($output.Name).$($_.Name) as $($_.PropertyType)" }) : @()
        }

        $surface[$command.Name] = [ordered]@{ sets = @($sets); outputs = @($outputs) }
    }

    $surface
}

function Find-SetBreak([System.Collections.IDictionary] $Released, [System.Collections.IDictionary] $Present) {
    $Present.Keys | Where-Object { $Present[$_].mandatory -and -not $Released[$_].mandatory } | ForEach-Object { "-$_ has become mandatory" }
    foreach ($name in $Released.Keys) {
        $before, $now = $Released[$name], $Present[$name]
        if (-not $now) {
            "-$name is gone"
            continue
        }

        if ($now.type -ne $before.type) { "-$name has another type" }
        $before.ways | Where-Object { $_ -notin $now.ways } | ForEach-Object { "-$name has lost its $_" }
        if ($now.values -and (-not $before.values -or ($before.values | Where-Object { $_ -notin $now.values }))) { "-$name takes fewer values" }
    }
}

# What would stop a script that was written against a release.
function Find-CmdletBreak([System.Collections.IDictionary] $Released, [System.Collections.IDictionary] $Present) {
    foreach ($name in $Released.Keys) {
        if (-not $Present[$name]) {
            "$name is gone"
            continue
        }

        $Released[$name].outputs | Where-Object { $_ -notin $Present[$name].outputs } | ForEach-Object { "$name no longer writes $_" }
        foreach ($set in $Released[$name].sets) {
            $nearest = $Present[$name].sets | Sort-Object { @(Find-SetBreak $set $_).Count } -Top 1
            Find-SetBreak $set $nearest | ForEach-Object { "$name $_" }
        }
    }
}

Export-ModuleMember Get-CmdletSurface, Find-CmdletBreak
