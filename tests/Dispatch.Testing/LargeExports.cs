using System.Globalization;
using System.Text;

namespace Dispatch.Testing;

/// <summary>Synthetic exports of a given size, in the layouts that take the most memory.</summary>
public static class LargeExports
{
    private static readonly DateTime First = new(2005, 1, 1);

    /// <summary>By title: the header, and a row by its number.</summary>
    public static Dictionary<string, (string Header, Func<int, string> Row)> Layouts { get; } =
        new()
        {
            ["One series"] = ("start UTC,load (kW)", row => $"{Minute(row)},{Value(row)}"),
            ["One series in Unix time"] = ("time,load (kW)", row =>
                $"{1_104_537_600L + (60L * row)},{Value(row)[..2]}"
            ),
            ["One running total, newest first"] = ("time UTC,load (kWh)", row =>
                $"{Minute(9_000_000 - row)},{(5 * (9_000_000 - row)) + (row * 7 % 3)}"
            ),
            ["One series written on change"] = ("time UTC,load (kW)", row =>
                FormattableString.Invariant(
                    $"{First.AddSeconds((20L * row) + (row % 1000 * 7919 % 19)):s},{Value(row)}"
                )
            ),
            ["A row per reading of 50 series"] = ("start UTC,meter,kW", row =>
                $"{Minute(15 * (row / 50))},m{row % 50},{Value(row)}"
            ),
            ["100 columns"] = (
                string.Join(',', Enumerable.Range(0, 100).Select(column => $"m{column} (kW)").Prepend("start UTC")),
                row =>
                    string.Join(
                        ',',
                        Enumerable.Range(0, 100).Select(column => Value(row + column)[..3]).Prepend(Minute(15 * row))
                    )
            ),
        };

    public static (byte[] File, int Rows) Write(string layout, int megabytes)
    {
        var (header, rowOf) = Layouts[layout];
        using var file = new MemoryStream((megabytes << 20) + 4096);
        file.Write(Encoding.ASCII.GetBytes($"{header}\n"));
        var rows = 0;
        while (file.Length < megabytes << 20)
        {
            file.Write(Encoding.ASCII.GetBytes($"{rowOf(rows++)}\n"));
        }

        return (file.ToArray(), rows);
    }

    /// <summary>A server whose heap is capped at 1 GB, with an empty network "site".</summary>
    public static async Task<ServerProcess> StartServerAsync()
    {
        var server = await new ServerProcess { Prelude = "export DOTNET_GCHeapHardLimit=40000000" }.StartAsync();
        await server.Client.Api.PutNetworkAsync(
            "site",
            new()
            {
                Connection = new() { Bus = "bus" },
                Buses = [new() { Id = "bus", NominalKv = 20 }],
            }
        );
        return server;
    }

    private static string Minute(int minute) =>
        First.AddMinutes(minute).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    private static string Value(int row) => $"{300 + (row % 1440 / 8) + (row % 1000 * 7919 % 23)}";
}
