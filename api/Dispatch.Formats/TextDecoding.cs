using System.Text;
using System.Text.Unicode;

namespace Dispatch.Formats;

/// <summary>
/// Turns a file's bytes into text: by its byte order mark, else UTF-16 or UTF-8 if it looks so, else Windows-1252.
/// </summary>
public static class TextDecoding
{
    static TextDecoding() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Windows1252 => Encoding.GetEncoding(1252);

    public static (string Text, string Encoding) Decode(ReadOnlySpan<byte> bytes)
    {
        var (encoding, markLength) = Detect(bytes);
        return (encoding.GetString(bytes[markLength..]), encoding.WebName);
    }

    /// <summary>The encoding, and the length of its byte order mark.</summary>
    internal static (Encoding Encoding, int MarkLength) Detect(ReadOnlySpan<byte> bytes)
    {
        // UTF-32 comes first, since its mark starts with UTF-16's.
        Encoding[] encodings =
        [
            Encoding.UTF32,
            new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
        ];
        foreach (var marked in encodings)
        {
            if (bytes.StartsWith(marked.Preamble))
            {
                return (marked, marked.Preamble.Length);
            }
        }

        // In UTF-16, every other byte of digits and Latin letters is zero.
        var sample = bytes[..Math.Min(bytes.Length, 4096)];
        var encoding =
            sample.Count((byte)0) > sample.Length / 3
                ? (sample.IndexOf((byte)0) % 2 == 1 ? Encoding.Unicode : Encoding.BigEndianUnicode)
            : Utf8.IsValid(bytes) ? Encoding.UTF8
            : Windows1252;
        return (encoding, 0);
    }

    /// <summary>An encoding that throws on bytes that it does not have.</summary>
    internal static Encoding Strict(int page) =>
        Encoding.GetEncoding(page, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);

    /// <inheritdoc cref="Strict(int)"/>
    internal static Encoding Strict(string name) => Strict(Encoding.GetEncoding(name).CodePage);
}
