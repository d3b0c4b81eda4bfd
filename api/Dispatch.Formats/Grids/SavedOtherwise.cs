using System.IO.Compression;

namespace Dispatch.Formats.Grids;

/// <summary>
/// Recognises the other forms in which pandapower and MATPOWER save a grid, and says how to convert them. They are
/// never opened: loading a pickle runs the code in it.
/// </summary>
internal static class SavedOtherwise
{
    public static void Refuse(byte[] file)
    {
        if (AdviceFor(file) is { } advice)
        {
            throw FileFaults.Unreadable("file", advice);
        }
    }

    private static string? AdviceFor(byte[] file) =>
        file switch
        {
            [0xD0, 0xCF, 0x11, 0xE0, ..] => ToJson("an Excel workbook", "from_excel(\"grid.xls\")"),
            _ when IsWorkbook(file) => ToJson("an Excel workbook", "from_excel(\"grid.xlsx\")"),
            _ when IsPickle(file) => ToJson("a Python pickle, which is never loaded", "from_pickle(\"grid.p\")"),
            _ when file.AsSpan().StartsWith("SQLite format 3"u8) => ToJson(
                "an SQLite database",
                "from_sqlite(\"grid.db\")"
            ),
            _ when IsMatFile(file) => "is a MAT-file; save it as a case file in MATPOWER, with "
                + "savecase('grid.m', loadcase('grid.mat'))",
            _ => null,
        };

    private static string ToJson(string kind, string load) =>
        $"is {kind}; save it as JSON in Python, with pandapower.to_json(pandapower.{load}, \"grid.json\")";

    // Protocols 2 to 5 start with their number, and the older ones with a dictionary or a class.
    private static bool IsPickle(ReadOnlySpan<byte> file) =>
        file is [0x80, >= 2 and <= 5, ..]
        || file.StartsWith("(dp"u8)
        || file.StartsWith("}q"u8)
        || file.StartsWith("ccopy_reg\n"u8)
        || file.StartsWith("cpandapower"u8);

    private static bool IsMatFile(ReadOnlySpan<byte> file) =>
        (file.StartsWith("MATLAB "u8) && file[..Math.Min(file.Length, 24)].IndexOf("MAT-file"u8) >= 0)
        || file.StartsWith("Octave-1-"u8)
        || file.StartsWith("# Created by Octave"u8);

    private static bool IsWorkbook(byte[] file)
    {
        // The name alone could belong to a workbook that is packed in another ZIP.
        if (!file.AsSpan().StartsWith("PK"u8) || file.AsSpan().IndexOf("xl/workbook."u8) < 0)
        {
            return false;
        }

        try
        {
            using var archive = new ZipArchive(new MemoryStream(file));
            return (archive.GetEntry("xl/workbook.xml") ?? archive.GetEntry("xl/workbook.bin")) is not null;
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException or ArgumentException)
        {
            return false;
        }
    }
}
