using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;
using Dispatch.Server.Errors;
using Microsoft.AspNetCore.WebUtilities;

namespace Dispatch.Server.Http;

/// <summary>Reads a request's body within the limits of size and memory.</summary>
internal static class Bodies
{
    public const int SmallJsonBytes = 1 << 20;

    // A body up to this size is read at once, since spooling it would hold as much.
    private const int ChunkBytes = 1 << 16;

    // Memory per byte of a body. A table of short cells takes the most, and nothing takes less than its bytes, its text
    // and its values.
    private const double LeastPerByte = 4,
        PerJsonByte = 8,
        PerFileByte = 24;

    public static Task<byte[]> ReadUploadAsync(HttpContext context) =>
        ReadAsync(context, LimitsOf(context).MaxUploadMegabytes, nameof(Limits.MaxUploadMegabytes), length =>
            PerFileByte * length
        );

    /// <summary>
    /// A small body draws no memory, so that a full budget holds up no setpoint call and no cancellation.
    /// </summary>
    public static Task<byte[]> ReadJsonAsync(HttpContext context) =>
        ReadAsync(context, LimitsOf(context).MaxJsonMegabytes, nameof(Limits.MaxJsonMegabytes), length =>
            length < SmallJsonBytes ? 0 : PerJsonByte * length
        );

    private static Limits LimitsOf(HttpContext context) => context.RequestServices.GetRequiredService<Limits>();

    private static async Task<byte[]> ReadAsync(
        HttpContext context,
        int megabytes,
        string setting,
        Func<long, double> memoryFor
    )
    {
        var (request, limit) = (context.Request, Math.Min((long)megabytes << 20, Array.MaxLength));
        void RequireRoom(long length)
        {
            if (length > limit)
            {
                throw Problems.BodyTooLarge(megabytes, setting);
            }

            LimitsOf(context).RequireMemory(Math.Min(memoryFor(length), LeastPerByte * length) / (1 << 20));
        }

        RequireRoom(request.ContentLength ?? 0);
        var length = request.ContentLength is <= ChunkBytes and var told
            ? told
            : await SpoolAsync(request, limit, context.RequestAborted);
        RequireRoom(length);
        await context
            .RequestServices.GetRequiredService<MemoryShare>()
            .DrawAsync(memoryFor(length) / (1 << 20), context.RequestAborted);
        var bytes = new byte[length];
        await request.Body.ReadExactlyAsync(bytes, context.RequestAborted);
        return request.HasFormContentType && request.GetTypedHeaders().ContentType?.Boundary is { Length: > 0 } boundary
            ? await FirstPartAsync(bytes, boundary.Value!.Trim('"'))
            : bytes;
    }

    // A body waits on disk until it is whole, so that a slow sender holds no memory that planning needs.
    private static async Task<long> SpoolAsync(HttpRequest request, long limit, CancellationToken cancellation)
    {
        request.EnableBuffering(SmallJsonBytes);
        var (chunk, length) = (new byte[ChunkBytes], 0L);
        while (length <= limit && await request.Body.ReadAsync(chunk, cancellation) is > 0 and var read)
        {
            length += read;
        }

        request.Body.Position = 0;
        return length;
    }

    // What "curl -F" and a browser's form send.
    private static async Task<byte[]> FirstPartAsync(byte[] form, string boundary)
    {
        using var part = new MemoryStream();
        try
        {
            await (
                (await new MultipartReader(boundary, new MemoryStream(form)).ReadNextSectionAsync())?.Body
                ?? Stream.Null
            ).CopyToAsync(part);
            return part.ToArray();
        }
        catch (Exception exception) when (exception is IOException or InvalidDataException)
        {
            throw new Fault("body", "is no valid form; send the file itself as the body").ToException(
                ProblemCodes.InvalidRequest
            );
        }
    }
}
