namespace Dispatch.Benchmarks.Releases;

/// <summary>What the check of some timed answers found.</summary>
internal sealed record Finding(bool Holds, string Detail)
{
    public override string ToString() => Holds ? Detail : $"FAILED: {Detail}";
}

/// <summary>The same thing of the release and of the present code.</summary>
internal sealed record Pair<T>(T Release, T Present)
{
    public Pair<TOther> Select<TOther>(Func<T, TOther> map) => new(map(Release), map(Present));

    /// <summary>One after the other. Who goes first changes with the round.</summary>
    public async Task<Pair<TOther>> InTurnAsync<TOther>(Func<T, Task<TOther>> work, int round = 0)
    {
        if (round % 2 == 0)
        {
            return new(await work(Release), await work(Present));
        }

        var present = await work(Present);
        return new(await work(Release), present);
    }
}

/// <summary>A row of the table. Peak memory is that of the whole process, over all runs of the row.</summary>
internal sealed record Comparison(
    string Work,
    Pair<double> Seconds,
    Pair<Finding> Checks,
    Pair<double>? PeakMegabytes = null
)
{
    public static void PrintHeader() =>
        Measure.Header(
            "Work",
            "Release, s",
            "Present, s",
            "Times as fast",
            "Release's peak, MB",
            "Present peak, MB (share)",
            "Release's check",
            "Present check"
        );

    public void Print() =>
        Measure.Row(
            Work,
            $"{Seconds.Release:G4}",
            $"{Seconds.Present:G4}",
            $"{Seconds.Release / Seconds.Present:0.00}",
            $"{PeakMegabytes?.Release:0}",
            PeakMegabytes is { } peak ? $"{peak.Present:0} ({peak.Present / peak.Release:0.00})" : "",
            $"{Checks.Release}",
            $"{Checks.Present}"
        );
}
