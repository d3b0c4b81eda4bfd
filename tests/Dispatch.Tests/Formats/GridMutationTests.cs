using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Dispatch.Tests.Formats;

/// <summary>Spoils synthetic grid files at random. Each must import and solve, or be refused with a cause.</summary>
public partial class GridMutationTests
{
    private const string Case = """
        function mpc = sample
        mpc.version = '2';
        mpc.baseMVA = 10;
        mpc.bus = [
            1 3 0 0 0 0 1 1 0 110 1 1.1 0.9;
            2 1 1 0.3 0 0.2 1 1 0 20 1 1.1 0.9; % a comment
            3 2 2 0.5 0 0 1 1 0 20 1 1.05 0.95;
            4 1 0.2 0.1 0 0 1 1 0 0.4 1 1.1 0.9;
        ];
        mpc.gen = [1 0 0 9 -9 1.02 10 1 9 0; 1 1 0 9 -9 1.02 10 1 9 0; 3 1 0 2 -2 1.01 10 1 2 0];
        mpc.branch = [
            1 2 0.002 0.06 0 20 0 0 1.01 0 1 -360 360;
            2 3 0.02 0.015 0.001 8 0 0 0 0 1 -360 360;
            3 4 0.2 0.9 0 0.6 0 0 0 150 1 -360 360;
        ];
        mpc.bus_name = {'a'; 'b'; 'c'; 'd'};
        mpc.owner = 'town';
        """;

    private static readonly string[] Numbers = "0 1 2 3 4 -1 0.5 -0.5 1e-12 1e-300 1e6 1e14 -1e14 1e308 1e999".Split(
        ' '
    );
    private static readonly string[] Values =
    [
        .. Numbers,
        .. """null true false "" "nan" "inf" "hv" "mv" "star" "b" "t3" "Ideal" [[]]""".Split(' '),
        .. """[null] "\u0000" [] [1,2] {} {"_object":{}}""".Split(' '),
    ];
    private static readonly string[] Marks =
    [
        .. Numbers,
        .. "Inf -Inf NaN ; , ' \" [ ] ( ) { } % ... 1/0 = \n".Split(' '),
        "",
    ];

    private static int Count =>
        int.TryParse(
            Environment.GetEnvironmentVariable("DISPATCH_TEST_MUTATIONS"),
            CultureInfo.InvariantCulture,
            out var count
        )
            ? count
            : 400;

    [Theory]
    [InlineData("pandapower")]
    [InlineData("matpower")]
    public async Task A_spoilt_file_is_solved_or_refused_with_a_cause(string format)
    {
        await using var server = await LocalServer.StartAsync();
        var (random, solved) = (new Random(15), 0);
        await Assert.AllAsync(Enumerable.Range(0, Count), async number =>
        {
            using var file = new MemoryStream(format == "matpower" ? SpoiltCase(random) : SpoiltTables(random));
            try
            {
                var query = new Dispatch.Client.GridQuery { Split = number % 2 == 0, FixedStorage = number % 3 == 0 };
                var top = (
                    await server.Api.ImportGridAsync("grid", file, query).WaitAsync(TimeSpan.FromMinutes(1))
                ).Networks;
                var points = top.Where(one => one == top[0] || one.Upstream == top[0].Network)
                    .ToDictionary(one => one.Network, one => one.OperatingPoint);
                var flow = await server.Api.RunPowerFlowAsync(top[0].Network, new() { OperatingPoints = points });
                Assert.True(double.IsFinite(flow.Networks[0].ConnectionKw));
                solved++;
            }
            catch (DispatchException refusal)
                when (refusal.Code
                        is ProblemCodes.UnreadableFile
                            or ProblemCodes.UnsupportedElement
                            or ProblemCodes.PowerFlowDiverged
                )
            {
                Assert.DoesNotContain("Exception", refusal.Message);
            }
        });
        TestContext.Current.TestOutputHelper.WriteLine($"{solved} of {Count} solved");
        Assert.InRange(solved, Count / 10, Count * 9 / 10);
    }

    [Fact]
    public void The_order_of_tables_and_columns_and_the_layout_of_a_case_change_nothing()
    {
        var (tables, matrices) = (PandapowerSample.Everything().Import().Content, ImportedGrid.Of(Case).Content);
        string[] spaces = [" ", "\t", " , ", " ...\n ", " ... a comment\r\n", "\u00A0"];
        Check.ForSeeds(20, seed =>
        {
            var random = new Random(seed);
            Assert.Equal(tables, new ImportedGrid(PandapowerSample.Everything().Bytes(random), new("grid")).Content);
            Assert.Equal(matrices, ImportedGrid.Of(BetweenCells().Replace(Case, _ => Any(spaces, random))).Content);
        });
    }

    private static T Any<T>(IReadOnlyList<T> items, Random random) => items[random.Next(items.Count)];

    private static byte[] SpoiltCase(Random random) => Encoding.UTF8.GetBytes(SpoiltText(Case, random));

    private static string SpoiltText(string text, Random random)
    {
        for (var changes = random.Next(1, 4); changes > 0; changes--)
        {
            var token = Any(Token().Matches(text), random);
            text =
                text[..token.Index]
                + Any(random.Next(4) > 0 ? Numbers : Marks, random)
                + text[(token.Index + token.Length)..];
        }

        return random.Next(20) == 0 ? text[..random.Next(text.Length)] : text;
    }

    private static byte[] SpoiltTables(Random random)
    {
        var sample = PandapowerSample.Everything();
        for (var changes = random.Next(1, 4); changes > 0; changes--)
        {
            var (table, rows) = Any([.. sample.Tables], random);
            var row = Any(rows, random);
            var known = Dispatch.Formats.Grids.Pandapower.ColumnList.Tables[table].Read;
            var value = JsonNode.Parse(Any(Values, random));
            switch (random.Next(12))
            {
                case 0:
                    rows.Add(new(row));
                    break;
                case 1:
                    sample.Settings[Any(["f_hz", "name", "user_pf_options"], random)] = value;
                    break;
                case 2:
                    var attribute = Any(["element", "element_index", "side", "vm_lower_pu", "vm_upper_pu"], random);
                    var attributes = PandapowerSample.Cells("element_index=0 side=lv vm_lower_pu=1 vm_upper_pu=1.02");
                    attributes[attribute] = value;
                    sample.Tables["controller"][0]["object"] = new JsonObject
                    {
                        ["_class"] = "DiscreteTapControl",
                        ["_object"] = new JsonObject(attributes),
                    };
                    break;
                default:
                    row[Any([.. known.Order()], random)] = value;
                    break;
            }
        }

        var file = sample.Bytes();
        return random.Next(8) == 0 ? Encoding.UTF8.GetBytes(SpoiltText(Encoding.UTF8.GetString(file), random)) : file;
    }

    [GeneratedRegex(@"-?[0-9.]+|\w+|[\[\];']")]
    private static partial Regex Token();

    [GeneratedRegex("(?<=[0-9]) (?=[-0-9])")]
    private static partial Regex BetweenCells();
}
