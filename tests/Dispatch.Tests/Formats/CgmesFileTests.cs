using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Dispatch.Formats;
using Dispatch.Formats.Grids;
using Dispatch.Formats.Grids.Cgmes;
using static Dispatch.Testing.SyntheticCgmes;

namespace Dispatch.Tests.Formats;

/// <summary>How a model may be packed and spelt, and the guards against files that are no model.</summary>
public class CgmesFileTests
{
    private const string Root = "<rdf:RDF xmlns:rdf=\"r\" xmlns=\"http://iec.ch/TC57/CIM100#\">";
    private static readonly Dictionary<string, string> Profiles = Feeder(20).Load("Süd", "n1", "p=1 q=0").Files;

    private static IEnumerable<(string Name, byte[] Bytes)> Entries =>
        Profiles.Select(file => (file.Key, Utf8(file.Value)));

    [Fact]
    public void Any_packing_reads_like_a_clean_ZIP()
    {
        (string, byte[])[] strays =
        [
            ("model/", []),
            ("__MACOSX/model/._EQ.xml", [0, 5, 22, 7]),
            ("model/._TP.xml", [0, 5, 22, 7]),
            ("readme.txt", Utf8("A synthetic model.")),
            ("report.xml", Utf8("<?xml version=\"1.0\"?><!DOCTYPE report><report>")),
            ("notes.docx", Zip(("word/document.xml", Utf8("<document/>")))),
        ];
        var nested = Entries.Select(file => ($"{file.Name}.ZIP", Zip(file))).ToList();
        var objects = string.Concat(Profiles.Values.SelectMany(text => text.Split('\n')[2..^1]));
        byte[][] packings =
        [
            Zip(Entries.Reverse()),
            Zip(nested),
            Zip(("all.zip", Zip(nested))),
            Zip([.. nested, .. Entries]),
            Zip([.. strays, .. Entries.Select(file => ($"model\\{file.Name.ToUpperInvariant()}", file.Bytes))]),
            Zip(Entries.Select((file, index) => ($"{index}", file.Bytes))),
            Utf8($"{Profiles["EQ.xml"].Split('\n')[1]}{objects}</rdf:RDF>"),
        ];
        Assert.All(packings, packing => Assert.Equal(Read(Zip(Profiles)), Read(packing)));
    }

    [Fact]
    public void Any_encoding_and_spelling_reads_like_the_plain_one()
    {
        Func<string, byte[]>[] spellings =
        [
            text => [.. Encoding.UTF8.Preamble, .. Utf8(text)],
            text => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
            Encoding.BigEndianUnicode.GetBytes,
            TextDecoding.Windows1252.GetBytes,
            text => Encoding.Latin1.GetBytes(text.Replace("UTF-8", "ISO-8859-1")),
            text => CodePagesEncodingProvider.Instance.GetEncoding(850)!.GetBytes(text.Replace("UTF-8", "IBM850")),
            text => Utf8(text.Replace("UTF-8", "UTF-16")),
            text => Utf8("\r\n" + text.ReplaceLineEndings("\r\n")),
            text => Utf8(text.Replace("cim:", "c:").Replace("xmlns:cim", "xmlns:c")),
            text => Utf8(text.Replace("rdf:ID=\"_", "rdf:about=\"urn:uuid:").Replace("\"#_", "\"urn:uuid:")),
            text => Utf8(text.Replace(">0.02<", "> <!-- ohm --><![CDATA[2e-002]]>\n<").Replace(">true<", ">True<")),
            text =>
                Utf8(
                    text.Replace("</cim:ACLineSegment>", "<v:Own.r xmlns:v=\"vendor\">9</v:Own.r></cim:ACLineSegment>")
                ),
        ];
        Assert.All(spellings, spell =>
            Assert.Equal(Read(Zip(Profiles)), Read(Zip(Profiles.Select(file => (file.Key, spell(file.Value))))))
        );
    }

    [Fact]
    public void What_is_no_whole_model_is_told_why()
    {
        Unreadable("TP profile is missing", Utf8(Profiles["EQ.xml"]));
        Unreadable("EQ profile is missing", Utf8(Profiles["SSH.xml"]));
        Unreadable("holds no CGMES profile (RDF/XML), only \"a.txt\"", Zip(("a.txt", Utf8("text"))));
        Unreadable("holds no CGMES profile", Zip(Entries.Take(0)));
        Unreadable("\"empty.xml\": is not well-formed", Zip([.. Entries, ("empty.xml", [])]));
        Unreadable("\"cut.xml\": is not well-formed", Zip(("cut.xml", Utf8(Profiles["EQ.xml"][..900]))));
        Unreadable("is not well-formed", Utf8($"{Root}</rdf:RDF>{Root}</rdf:RDF>"));
        Check.Refused(ProblemCodes.UnsupportedElement, "DifferenceModel", () =>
            Read(Utf8($"{Root}<DifferenceModel/>"))
        );
    }

    [Fact]
    public void A_damaged_or_encrypted_ZIP_is_refused()
    {
        var zip = Zip(CompressionLevel.NoCompression, Entries);
        Unreadable("damaged", zip[..^30]);

        var digit = zip.AsSpan().IndexOf(">0.02<"u8) + 4;
        zip[digit] = (byte)'3';
        Unreadable("\"EQ.xml\": cannot be unpacked", zip);

        zip[zip.AsSpan().IndexOf("PK\u0001\u0002"u8) + 8] |= 1;
        Unreadable("\"EQ.xml\": is encrypted", zip);
    }

    [Theory]
    [InlineData("<!DOCTYPE rdf:RDF [<!ENTITY a \"aaaa\"><!ENTITY b \"&a;&a;&a;\">]>")]
    [InlineData("<!DOCTYPE rdf:RDF [<!ENTITY b SYSTEM \"absent.txt\">]>")]
    [InlineData("<!DOCTYPE rdf:RDF SYSTEM \"absent.dtd\">")]
    public void No_DTD_is_read(string doctype) =>
        Unreadable("has a DTD", Zip(("EQ.xml", Utf8($"{doctype}{Root}&b;</rdf:RDF>"))));

    [Fact]
    public void Sizes_and_depths_are_bounded()
    {
        static string Many(int count, Func<int, string> text) => string.Concat(Enumerable.Range(0, count).Select(text));
        Exceeds("levels of ZIPs than the limit of 3", Zip(("a", Zip(("b", Zip(("c", Zip(Profiles))))))));
        Exceeds(
            "ZIP entries than the limit of 2000",
            Zip(Enumerable.Range(0, 2001).Select(index => ($"{index}", Array.Empty<byte>())))
        );
        Exceeds("levels of XML than the limit of 16", Utf8(Root + Many(100, _ => "<Diagram>")));
        Exceeds("longer than the limit of 1 MB", Zip(("a.xml", Utf8($"{Root}<a b=\"{new string('x', 2 << 20)}"))));
        Exceeds("XML names than the limit of 20000", Utf8(Root + Many(20_001, index => $"<a{index}/>")));

        var claimed = Zip(Profiles);
        BinaryPrimitives.WriteInt32LittleEndian(
            claimed.AsSpan(claimed.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24),
            600 << 20
        );
        Exceeds("unpacks to more than the limit of 256 MB", claimed);

        // Entries that are each small enough count together, at every level.
        var part = Zip(("blank", new byte[400_000]));
        var parts = Zip(("a.zip", part), ("b.zip", part), ("c.zip", part));
        Check.Refused(ProblemCodes.LimitExceeded, "1 MB", () => CgmesReader.Read(parts, new(UnpackedMegabytes: 1)));
        Check.Refused(ProblemCodes.LimitExceeded, "more objects", () =>
            CgmesReader.Read(Zip(Profiles), new(UnpackedMegabytes: 1) { Objects = 50 })
        );
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Read(byte[] file) => Check.Json(GridFile.Read(file, new("grid")));

    private static void Unreadable(string words, byte[] file) =>
        Check.Refused(ProblemCodes.UnreadableFile, words, () => Read(file));

    private static void Exceeds(string words, byte[] file) =>
        Check.Refused(ProblemCodes.LimitExceeded, words, () => Read(file));
}
