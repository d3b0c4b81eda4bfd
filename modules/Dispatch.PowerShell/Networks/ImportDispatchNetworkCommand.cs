using System.IO.Compression;
using System.Management.Automation;
using Dispatch.Client;
using Dispatch.Contracts;

namespace Dispatch.PowerShell;

/// <summary>Imports a pandapower or MATPOWER file, or a CGMES model.</summary>
/// <example>Import-DispatchNetwork town -Path town.json -Split -TimeZone Europe/Berlin</example>
[Cmdlet(VerbsData.Import, "DispatchNetwork", SupportsShouldProcess = true)]
[OutputType(typeof(NetworkImport))]
public sealed class ImportDispatchNetworkCommand : ConnectedCmdlet
{
    /// <summary>The id of the network, or the start of the ids of several.</summary>
    [Parameter(Position = 0, Mandatory = true)]
    [Alias("Network")]
    public string Id { get; set; } = "";

    /// <summary>The file, or a folder of CGMES profiles.</summary>
    [Parameter(Position = 1, Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Alias("FullName")]
    public string Path { get; set; } = "";

    /// <summary>Cut at each transformer that alone feeds an LV grid.</summary>
    [Parameter]
    public SwitchParameter Split { get; set; }

    /// <summary>Keep storages at the file's power. By default they become batteries that a dispatch runs.</summary>
    [Parameter]
    public SwitchParameter FixedStorage { get; set; }

    /// <summary>The networks' zone. Default: UTC.</summary>
    [Parameter]
    public string? TimeZone { get; set; }

    /// <summary>Read the file, but store nothing.</summary>
    [Parameter]
    public SwitchParameter DryRun { get; set; }

    private protected override void Execute()
    {
        if (DryRun || Confirmed($"Import {Path}", Id))
        {
            using Stream file = Directory.Exists(FullPath(Path))
                ? Zipped(FullPath(Path))
                : File.OpenRead(FullPath(Path));
            var query = new GridQuery
            {
                Split = Split.IsPresent,
                FixedStorage = FixedStorage.IsPresent ? true : null,
                TimeZone = TimeZone,
                DryRun = DryRun.IsPresent,
            };
            var import = Await(Api.ImportGridAsync(Id, file, query, Cancellation));
            Warn(import.Warnings);
            WriteObject(import);
        }
    }

    // Only what can be a profile is sent, since the folder may hold anything else as well.
    private MemoryStream Zipped(string folder)
    {
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            IgnoreInaccessible = false,
            MaxRecursionDepth = 8,
        };
        var files = Directory
            .EnumerateFiles(folder, "*", options)
            .Where(file => System.IO.Path.GetExtension(file).ToUpperInvariant() is ".XML" or ".RDF" or ".ZIP")
            .Order(StringComparer.Ordinal)
            .ToList();
        if (files.Count == 0)
        {
            throw new FileNotFoundException($"The folder {Path} has no CGMES profiles (.xml, .rdf or .zip).");
        }

        var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var file in files)
            {
                Cancellation.ThrowIfCancellationRequested();
                archive.CreateEntryFromFile(file, System.IO.Path.GetRelativePath(folder, file).Replace('\\', '/'));
            }
        }

        zip.Position = 0;
        return zip;
    }
}
