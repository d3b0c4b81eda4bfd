using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using Dispatch.Client;

namespace Dispatch.Testing;

/// <summary>
/// A real server on loopback, with a data directory of its own. It can be killed and started again at the same address.
/// </summary>
public sealed partial class ServerProcess(params string[] settings) : IDisposable
{
    public const string AdminKey = "test-admin-key";
    private readonly StringBuilder log = new();
    private Process? process;

    /// <summary>Gets each line that the server writes.</summary>
    public event Action<string>? Logged;

    public static string Program => Path.Combine(AppContext.BaseDirectory, "Dispatch.Server.dll");

    /// <summary>The server to run, which may be another build's.</summary>
    public string Assembly { get; init; } = Program;

    public string Folder { get; } = Directory.CreateTempSubdirectory("dispatch-test-").FullName;

    public Uri Url { get; private set; } = new("http://127.0.0.1:0");

    public DispatchClient Client { get; private set; } = null!;

    /// <summary>Shell commands to run before it, such as limits.</summary>
    public string? Prelude { get; set; }

    public string Log
    {
        get
        {
            lock (log)
            {
                return log.ToString();
            }
        }
    }

    public double PeakMegabytes => Refreshed().PeakWorkingSet64 / 1048576.0;

    public double Megabytes => Refreshed().WorkingSet64 / 1048576.0;

    public async Task<ServerProcess> StartAsync(params string[] further)
    {
        string[] command =
        [
            "dotnet",
            Assembly,
            $"--urls={Url}",
            $"--Dispatch:DataDirectory={Folder}",
            $"--Dispatch:AdminKey={AdminKey}",
            "--Dispatch:WarmUp=false",
            .. settings,
            .. further,
        ];
        command = Prelude is null ? command : ["bash", "-c", $"{Prelude}; exec \"$@\"", "bash", .. command];
        var listening = new TaskCompletionSource<Uri>(TaskCreationOptions.RunContinuationsAsynchronously);
        void Hear(object sender, DataReceivedEventArgs line)
        {
            lock (log)
            {
                log.AppendLine(line.Data);
            }

            Logged?.Invoke(line.Data ?? "");
            if (Listening().Match(line.Data ?? "") is { Success: true } match)
            {
                listening.TrySetResult(new(match.Groups[1].Value));
            }
        }

        process?.Dispose();
        process = Process.Start(
            new ProcessStartInfo(command[0], command[1..])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                WorkingDirectory = Folder,
            }
        )!;
        process.OutputDataReceived += Hear;
        process.ErrorDataReceived += Hear;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        await Task.WhenAny(listening.Task, process.WaitForExitAsync()).WaitAsync(TimeSpan.FromMinutes(2));
        Url = listening.Task.IsCompleted
            ? await listening.Task
            : throw new InvalidOperationException($"The server did not start: {Log}");
        Client ??= new(Url, AdminKey);
        return this;
    }

    public void Kill()
    {
        process?.Kill();
        process?.WaitForExit();
    }

    /// <summary>STOP pauses it, and CONT wakes it.</summary>
    public Task SignalAsync(string signal) => Shell.OutputAsync("bash", ["-c", $"kill -{signal} {process!.Id}"]);

    /// <summary>Sends the stop signal, and returns the exit code.</summary>
    public async Task<int> StopAsync()
    {
        await SignalAsync("TERM");
        await process!.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));
        return process.ExitCode;
    }

    public void Dispose()
    {
        Kill();
        process?.Dispose();
        Client?.Dispose();
        Directory.Delete(Folder, recursive: true);
    }

    private Process Refreshed()
    {
        process!.Refresh();
        return process;
    }

    [GeneratedRegex(@"Now listening on: (\S+)")]
    private static partial Regex Listening();
}
