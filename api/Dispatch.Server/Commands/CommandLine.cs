using System.Data.Common;
using System.Net.Sockets;
using Dispatch.Contracts;
using Dispatch.Server.Configuration;
using Dispatch.Server.Demo;
using Dispatch.Server.Errors;
using Dispatch.Server.Hosting;
using Dispatch.Server.Keys;
using Dispatch.Server.OpenApi;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Commands;

/// <summary>Runs the command that the arguments name, and explains a failure in one message.</summary>
internal static class CommandLine
{
    private const string Usage = """
        dispatch [--urls URL]          Serve, on loopback unless --urls says otherwise
        dispatch demo [--serve]        Plan a synthetic day of the paper's grids; with --serve, then show it in the page
        dispatch admin-key             Make a new admin key, and revoke the one made before
        dispatch backup FOLDER         Copy the database into a new folder, also while a server runs
        dispatch restore FOLDER        Put a backup into an empty data directory or database
        dispatch openapi FILE          Write the API's description
        dispatch --version

        Every setting can follow, as in --Dispatch:DataDirectory DIR.
        """;

    public static async Task<int> RunAsync(string[] args)
    {
        try
        {
            await RunCommandAsync(args);
            return 0;
        }
        catch (Exception exception)
            when (exception
                    is CommandException
                        or DispatchException
                        or IOException
                        or UnauthorizedAccessException
                        or InvalidDataException
                        or FormatException
                || exception.GetBaseException() is DbException or SocketException
            )
        {
            await Console.Error.WriteLineAsync(
                exception is CommandException or IOException or FormatException ? exception.Message
                : exception is InvalidDataException ? $"{exception.Message} {exception.GetBaseException().Message}"
                : $"{exception.GetBaseException().Message} "
                    + "(check the data directory, ConnectionStrings:Postgres and --urls)"
            );
            return 1;
        }
    }

    private static Task RunCommandAsync(string[] args) =>
        args switch
        {
            ["help", ..] => Console.Out.WriteLineAsync(Usage),
            _ when args.Any(argument => argument is "--help" or "-h" or "-?") => Console.Out.WriteLineAsync(Usage),
            ["--version"] => Console.Out.WriteLineAsync(Product.Version),
            ["demo", .. var rest] => DemoCommand.RunAsync(
                [.. rest.Where(argument => argument != "--serve")],
                rest.Contains("--serve")
            ),
            ["admin-key", .. var rest] => ReplaceAdminKeyAsync(rest),
            ["backup", [not '-', ..] folder, .. var rest] => Backups.CreateAsync(
                DispatchHost.Build(rest).Services,
                folder
            ),
            ["restore", [not '-', ..] folder, .. var rest] => Backups.RestoreAsync(
                DispatchHost.Build(rest).Services,
                folder
            ),
            ["openapi", [not '-', ..] file] => WriteOpenApiAsync(file),
            [[not '-', ..] word, ..] when !word.Contains('=') => throw new CommandException(
                $"\"{word}\" is no command, or lacks its argument.\n\n{Usage}"
            ),
            _ => ServeAsync(args),
        };

    private static async Task ServeAsync(string[] args)
    {
        WarmUp? warmUp = null;
        await using var app = DispatchHost.Build(args, configured: settings => warmUp = WarmUp.BeginIfWanted(settings));
        _ = warmUp?.TryFinishAsync(app);
        await DispatchHost.StartAsync(app);
        await app.WaitForShutdownAsync();
    }

    private static async Task ReplaceAdminKeyAsync(string[] args)
    {
        await using var app = DispatchHost.Build(args);
        var database = app.Services.GetRequiredService<Database>();
        await database.RequireExistingAsync();
        await using var db = database.Open();
        Console.WriteLine(await AdminKeys.ReplaceAsync(db, app.Services.GetRequiredService<TimeProvider>()));
    }

    private static async Task WriteOpenApiAsync(string file)
    {
        await using var app = DispatchHost.Build([]);

        // Starting the server would publish the routes too, but would need a database.
        app.UseEndpoints(_ => { });
        await File.WriteAllTextAsync(file, await OpenApiDocuments.RenderAsync(app.Services));
    }
}
