using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>
/// Tells what an XML file is by its first bytes, and decodes it. Editors change the encoding and leave the declaration,
/// so the bytes count first.
/// </summary>
internal static partial class XmlText
{
    public static bool IsXml(ReadOnlySpan<byte> head) =>
        IsRdf(head) || Start(head).StartsWith("<?xml", StringComparison.Ordinal);

    public static bool IsRdf(ReadOnlySpan<byte> head) => RootOf(head) == "RDF";

    public static bool IsOtherXml(ReadOnlySpan<byte> head) => RootOf(head) is not ("RDF" or "");

    /// <summary>The local name of the root element; empty for a file that is no XML.</summary>
    public static string RootOf(ReadOnlySpan<byte> head) => Root().Match(Start(head)).Groups[1].Value;

    /// <param name="format">What the file should be, which has no DTD.</param>
    public static DispatchException Fault(string place, XmlException exception, string format)
    {
        var message = exception.Message[..Math.Min(exception.Message.Length, 250)].TrimEnd('.');
        var cause = message.Contains("DTD", StringComparison.Ordinal)
            ? $"has a DTD (DOCTYPE), which {format} does not use and which is never read"
            : $"is not well-formed XML: {message}";
        return FileFaults.Unreadable(place, cause);
    }

    public static TextReader Open(Stream stream, ReadOnlySpan<byte> head)
    {
        var reader = new StreamReader(stream, EncodingOf(head), true, 1 << 14, leaveOpen: true);

        // XML allows nothing before its declaration, but pasting leaves blank lines there.
        while (reader.Peek() is ' ' or '\t' or '\r' or '\n' or '\uFEFF')
        {
            reader.Read();
        }

        return reader;
    }

    private static string Start(ReadOnlySpan<byte> head) =>
        TextDecoding.Decode(head[..Math.Min(head.Length, 4096)]).Text.TrimStart().TrimStart('\uFEFF');

    private static Encoding EncodingOf(ReadOnlySpan<byte> head)
    {
        var (text, found) = TextDecoding.Decode(head);
        if (found is not ("utf-8" or "windows-1252"))
        {
            return Encoding.GetEncoding(found);
        }

        var declared = CodePagesEncodingProvider.Instance.GetEncoding(Declaration().Match(text).Groups[1].Value);
        var showsUtf8 = found == "utf-8" && !Ascii.IsValid(head);
        return declared is not null && !showsUtf8
            ? declared
            : Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Windows1252Fallback());
    }

    // Past the declaration and comments, the first tag or a DOCTYPE has the root's name.
    [GeneratedRegex(
        @"\A(?>\s|<\?.*?\?>|<!--.*?-->)*<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?([\w.-]+)[\s>/\[]",
        RegexOptions.Singleline
    )]
    private static partial Regex Root();

    [GeneratedRegex("""\A\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")]
    private static partial Regex Declaration();

    /// <summary>Reads the bytes that are not UTF-8 as Windows-1252, wherever in the stream they first occur.</summary>
    private sealed class Windows1252Fallback : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Characters();

        private sealed class Characters : DecoderFallbackBuffer
        {
            private string text = "";
            private int next;

            public override int Remaining => text.Length - next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                (text, next) = (TextDecoding.Windows1252.GetString(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? text[next++] : '\0';

            public override bool MovePrevious()
            {
                var canMove = next > 0;
                next -= canMove ? 1 : 0;
                return canMove;
            }
        }
    }
}
