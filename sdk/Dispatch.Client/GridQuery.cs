using Refit;

namespace Dispatch.Client;

/// <summary>How to import a grid file.</summary>
public sealed record GridQuery
{
    /// <summary>Cut at each transformer that alone feeds an LV grid.</summary>
    [AliasAs("split")]
    public bool? Split { get; init; }

    /// <summary>Keep storages at the file's power. By default they become batteries that a dispatch runs.</summary>
    [AliasAs("fixedStorage")]
    public bool? FixedStorage { get; init; }

    /// <summary>The networks' zone. Default: that of a network that is replaced, else UTC.</summary>
    [AliasAs("timeZone")]
    public string? TimeZone { get; init; }

    /// <summary>Read the file, but store nothing.</summary>
    [AliasAs("dryRun")]
    public bool? DryRun { get; init; }
}
