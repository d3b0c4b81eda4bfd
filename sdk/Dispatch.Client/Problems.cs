using System.Text.Json;
using Dispatch.Contracts;

namespace Dispatch.Client;

internal static class Problems
{
    public static async Task<DispatchException> ReadAsync(HttpResponseMessage response)
    {
        Problem? problem;
        try
        {
            problem = JsonSerializer.Deserialize<Problem>(await response.Content.ReadAsByteArrayAsync().ConfigureAwait(false), DispatchJson.Options);
        }
        catch (JsonException)
        {
            problem = null;
        }

        // A proxy in between answers in its own way.
        var status = (int)response.StatusCode;
        return new(
            problem
                ?? new()
                {
                    Status = status,
                    Code = status >= 500 ? ProblemCodes.Unavailable : ProblemCodes.InvalidRequest,
                    Detail = $"The answer was {status} {response.ReasonPhrase}, and did not come from a Dispatch server. Check the address.",
                }
        );
    }
}
