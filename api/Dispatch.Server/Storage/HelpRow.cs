using System.ComponentModel.DataAnnotations;
using Dispatch.Planning.Helping;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Storage;

/// <summary>The help between an aggregator and one participant in one step of a dispatch, on either side.</summary>
[PrimaryKey(nameof(JobNumber), nameof(Participant), nameof(Step))]
[Index(nameof(Start))]
internal sealed class HelpRow
{
    public required long JobNumber { get; set; }

    /// <summary>The participant's id, or on its own server that of its network.</summary>
    public required string Participant { get; set; }

    public required int Step { get; set; }

    public required DateTimeOffset Start { get; set; }

    [ConcurrencyCheck]
    public string Version { get; set; } = "";

    /// <summary>Null if nothing was asked, as the next is.</summary>
    public double? AskedMoreKwh { get; set; }

    public double? AskedLessKwh { get; set; }

    public double? GivenMoreKwh { get; set; }

    public double? GivenLessKwh { get; set; }

    public byte[] Body { get; set; } = [];

    public StepHelp Read() => Stored.Unpack<StepHelp>(Body);

    public void Write(StepHelp help) =>
        (Version, Body, AskedMoreKwh, AskedLessKwh) = (
            RandomIds.New(),
            Stored.Pack(help),
            help.Asked?.MoreKwh,
            help.Asked?.LessKwh
        );
}
