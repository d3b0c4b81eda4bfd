using System.Globalization;
using System.Text.RegularExpressions;

namespace Dispatch.Tests.Formats;

/// <summary>Seeded damage to a synthetic model gives a result or a refusal, and never a server error.</summary>
public partial class CgmesMutationTests(CgmesServer server) : IClassFixture<CgmesServer>
{
    private static readonly int Rounds =
        10
        * int.Parse(
            Environment.GetEnvironmentVariable("DISPATCH_TEST_MUTATIONS") ?? "40",
            CultureInfo.InvariantCulture
        );

    private static readonly string[] Values =
    [
        "",
        "0",
        "-1",
        "1e308",
        "-1e308",
        "1e-320",
        "1e9",
        "0.5",
        "NaN",
        "1,5",
        "true",
        "false",
        "<a/>",
        "&",
    ];

    [Fact]
    public async Task A_changed_profile_is_imported_or_refused()
    {
        var (files, imported) = (Model().Files, 0);
        await server.SolveAsync(SyntheticCgmes.Zip(files));
        for (var seed = 0; seed < Rounds; seed++)
        {
            var (random, changed) = (new Random(seed), files.ToDictionary());
            for (var changes = random.Next(1, 4); changes > 0; changes--)
            {
                var name = random.Next(2) == 0 ? "EQ.xml" : files.Keys.ElementAt(random.Next(files.Count));
                changed[name] = Mutate(changed[name], files["EQ.xml"], random);
            }

            imported += await ImportAsync(SyntheticCgmes.Zip(changed), seed) is null ? 0 : 1;
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{imported} of {Rounds} imported");
        Assert.InRange(imported, 1, Rounds - 1);
    }

    [Fact]
    public async Task A_changed_ZIP_gives_the_same_result_or_is_refused()
    {
        var zip = Model().Zip();
        var expected = await ImportAsync(zip, -1);
        Assert.NotNull(expected);
        for (var seed = 0; seed < Rounds; seed++)
        {
            // Half of the changes hit the directory at the end.
            var (random, changed) = (new Random(seed), zip.ToArray());
            changed[random.Next(seed % 2 == 0 ? 0 : zip.Length - 240, zip.Length)] ^= (byte)random.Next(1, 256);
            Assert.True(
                (await ImportAsync(changed, seed) ?? expected) == expected,
                $"Seed {seed} gives another result."
            );
        }
    }

    private static string Mutate(string text, string equipment, Random random)
    {
        Match Any(Regex pattern, string source) =>
            pattern.Matches(source) is { Count: > 0 } found ? found[random.Next(found.Count)] : Match.Empty;
        string Replace(Match match, string replacement) =>
            text.Remove(match.Index, match.Length).Insert(match.Index, replacement);
        var item = Any(Item(), text);
        return random.Next(8) switch
        {
            < 3 => Replace(Any(Value(), text), Values[random.Next(Values.Length)]),
            3 => Replace(Any(Id(), text), Any(Id(), equipment).Value),
            4 => Replace(Any(Property(), text), ""),
            5 => Replace(item, ""),
            6 => Replace(item, item.Value + item.Value.Replace("ID=\"_", "ID=\"_copy")),
            _ => Replace(item, item.Value.Replace($"cim:{item.Groups[1]}", $"cim:{Any(Item(), equipment).Groups[1]}")),
        };
    }

    private static SyntheticCgmes Model() =>
        SyntheticCgmes
            .Feeder(3)
            .Node("lv", 0.4)
            .Node("works", 6)
            .Node("border", 22, "TP_BD")
            .Transformer(
                "unit",
                ("n1", "ratedU=20 ratedS=2 r=1 x=9 g=1e-6 b=-1e-5"),
                ("works", "ratedU=6 ratedS=1 r=0.1 x=0.5"),
                ("lv", "ratedU=0.4 ratedS=1 r=0.001 x=0.004 phaseAngleClock=5")
            )
            .Add(
                "RatioTapChanger",
                "tap",
                "TransformerEnd=#unit.end1 lowStep=-2 highStep=2 neutralStep=0 normalStep=0 stepVoltageIncrement=2"
            )
            .Control("tap", "unit.3", "targetValue=0.41 targetDeadband=0.01")
            .Add("RatioTapChanger", "listed", "TransformerEnd=#unit.end2 normalStep=1 RatioTapChangerTable=#table")
            .Add("RatioTapChangerTablePoint", "point1", "RatioTapChangerTable=#table step=1 ratio=1.01 x=2")
            .Add("RatioTapChangerTablePoint", "point2", "RatioTapChangerTable=#table step=2 ratio=1.03")
            .Add(
                "PhaseTapChangerLinear",
                "shifter",
                "TransformerEnd=#unit.end3 lowStep=0 highStep=2 neutralStep=0 normalStep=1 "
                    + "stepPhaseShiftIncrement=1 xMax=0.005"
            )
            .Limit("unit.1", "ApparentPowerLimit", 1.5)
            .Limit("unit.3", "VoltageLimit", 0.42, "highVoltage")
            .Add("ConnectivityNode", "bay")
            .Set("bay", "TopologicalNode=#lv", "TP")
            .Equipment("Fuse", "fuse", "ratedCurrent=400 normalOpen=false", "lv", "bay")
            .Equipment("PowerElectronicsConnection", "store", "ratedS=0.1 PowerElectronicsUnit=#cells", "bay")
            .Add("BatteryUnit", "cells", "ratedE=0.2 storedE=0.1 maxP=0.08 minP=-0.05")
            .Set("store", "p=0.01 q=0")
            .Equipment("SynchronousMachine", "chp", "", "n2")
            .Set("chp", "p=-0.5 q=0")
            .Control("chp", "chp.1", "targetValue=20.4")
            .Equipment("LinearShuntCompensator", "bank", "bPerSection=0.001 normalSections=1", "works")
            .Equipment("ACLineSegment", "tie", "r=1 x=1 bch=1e-5", "n2", "border")
            .Equipment("EquivalentInjection", "neighbour", "", "border")
            .Set("neighbour", "p=0.2 q=0.1");

    [GeneratedRegex(@"  <cim:(\w+) rdf:(?s:.*?)</cim:\1>\n")]
    private static partial Regex Item();

    [GeneratedRegex(@"    <.*\n")]
    private static partial Regex Property();

    [GeneratedRegex(@"(?<=>)[^<\n]+(?=<)")]
    private static partial Regex Value();

    [GeneratedRegex("(?<=\"#?_)[^\"]+")]
    private static partial Regex Id();

    /// <summary>The answer, or null for a refusal.</summary>
    private async Task<string?> ImportAsync(byte[] file, int seed)
    {
        using var answer = await server.Server.SendBytesAsync(
            "POST",
            "/v1/network-imports?id=mutant&dryRun=true",
            file
        );
        var text = await answer.Content.ReadAsStringAsync();
        Assert.True((int)answer.StatusCode < 500, $"Seed {seed}: {text}");
        return answer.IsSuccessStatusCode ? text : null;
    }
}
