using System.Text.RegularExpressions;
using Dispatch.Contracts;
using Dispatch.Formats.Grids;
using Dispatch.Grid;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;
using Dispatch.Server.Storage;
using Dispatch.Server.Validation;
using FluentValidation;

namespace Dispatch.Server.Networks;

/// <summary>How to import a grid file.</summary>
/// <param name="TimeZone">Null keeps the zone of a network that is replaced.</param>
internal sealed record NetworkImportOptions(GridOptions Grid, bool DryRun, string? TimeZone);

/// <summary>Stores the networks of a grid file.</summary>
internal sealed partial class NetworkImportUseCases(
    DispatchDb db,
    IValidator<Network> rules,
    Limits limits,
    MemoryShare memory,
    HeavyWork heavy,
    TimeProvider clock
)
{
    private const double MemoryPerUnpackedByte = 4;

    /// <param name="readFile">Called only when all else is in order, since the file may be large.</param>
    public async Task<NetworkImport> ImportAsync(
        NetworkImportOptions options,
        Func<Task<byte[]>> readFile,
        Caller caller,
        CancellationToken cancellation
    )
    {
        List<Fault> faults =
        [
            .. Rules.If(!Rules.IsId(options.Grid.Id), "id", Rules.IdForm),
            .. Rules.If(!Rules.IsZone(options.TimeZone), "timeZone", Rules.ZoneForm),
        ];
        faults.ThrowIfAny(ProblemCodes.InvalidRequest);
        caller.Require(options.Grid.Id);
        var file = await readFile();
        var reading = options.Grid with { MaxUnpackedMegabytes = limits.MaxUploadMegabytes };
        await memory.DrawAsync(MemoryPerUnpackedByte * GridFile.UnpackedBytes(file, reading) / (1 << 20), cancellation);
        var import = await heavy.RunAsync(() => Validate(GridFile.Read(file, reading)), cancellation);
        caller.Require(import.Networks.Select(network => network.Id!));
        return await db.ChangeAsync(caller, clock, () => WriteAsync(import, options));
    }

    private async Task<NetworkImport> WriteAsync(GridImport import, NetworkImportOptions options)
    {
        List<string> warnings = [.. import.Report.Warnings];
        Dictionary<string, Network> previews = [];
        foreach (var network in import.Networks)
        {
            var existing = await db.FindNetworkAsync(network.Id!);
            if (existing is not null)
            {
                warnings.Add($"The import replaces the stored network \"{network.Id}\".");
            }

            var zoned = network with { TimeZone = options.TimeZone ?? existing?.Read().TimeZone };
            if (options.DryRun)
            {
                previews[network.Id!] = zoned;
            }
            else
            {
                (existing ?? db.Networks.Add(new() { Id = network.Id! }).Entity).Write(zoned);
            }
        }

        return import.Report with
        {
            Networks =
            [
                .. import.Report.Networks.Select(one => one with { Preview = previews.GetValueOrDefault(one.Network) }),
            ],
            Warnings = [.. warnings],
        };
    }

    private GridImport Validate(GridImport import)
    {
        List<Fault> faults =
        [
            .. import
                .Networks.Where(network => !Rules.IsId(network.Id!))
                .Select(network => new Fault(
                    "id",
                    $"is too long for the networks derived from it, such as \"{network.Id}\""
                ))
                .Take(1),
            .. import.Networks.SelectMany(network =>
                rules.FaultsOf(network).Select(fault => fault with { Path = ByElement(network, fault.Path) })
            ),
        ];
        faults.ThrowIfAny(ProblemCodes.UnreadableFile);
        return import;
    }

    // A place in our lists means nothing to the file's owner, but an element's id holds the file's own index or name.
    private static string ByElement(Network network, string path) =>
        Position()
            .Replace(path, match =>
                typeof(Network)
                    .GetProperties()
                    .First(list => list.Name.Equals(match.Groups[1].Value, StringComparison.OrdinalIgnoreCase))
                    .GetValue(network)
                    is Element[] elements
                    ? $"{match.Groups[1]}[\"{elements[int.Parse(match.Groups[2].ValueSpan, null)].Id}\"]"
                    : match.Value
            );

    [GeneratedRegex(@"^(\w+)\[([0-9]+)\]")]
    private static partial Regex Position();
}
