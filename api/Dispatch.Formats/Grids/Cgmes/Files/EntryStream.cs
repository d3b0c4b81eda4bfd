namespace Dispatch.Formats.Grids.Cgmes.Files;

/// <summary>
/// Reads an entry, reports each read to whoever bounds the size, and keeps the CRC-32, which the ZIP library does not
/// check. A changed digit would otherwise pass for the model's own.
/// </summary>
internal sealed class EntryStream : Stream
{
    private const int HeadLength = 4096;

    private readonly Stream source;
    private readonly Action<int> count;
    private readonly byte[] head = new byte[HeadLength];
    private readonly int headLength;
    private readonly System.IO.Hashing.Crc32 checksum = new();
    private long position;

    public EntryStream(Stream source, Action<int> count)
    {
        (this.source, this.count) = (source, count);
        headLength = source.ReadAtLeast(head, HeadLength, throwOnEndOfStream: false);
        count(headLength);
    }

    /// <summary>The first bytes, which tell the kind of file. Reading still starts with them.</summary>
    public ReadOnlySpan<byte> Head => head.AsSpan(0, headLength);

    public uint Crc32 => checksum.GetCurrentHashAsUInt32();

    /// <summary>Called with the position after each read.</summary>
    public Action<long>? Progress { get; set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => position;
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int length;
        if (position < headLength)
        {
            length = Math.Min(buffer.Length, headLength - (int)position);
            Head.Slice((int)position, length).CopyTo(buffer);
        }
        else
        {
            length = source.Read(buffer);
            count(length);
        }

        checksum.Append(buffer[..length]);
        position += length;
        Progress?.Invoke(position);
        return length;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
