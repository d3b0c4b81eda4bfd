using Microsoft.CodeAnalysis;
using static Dispatch.Tests.Server.ServerCode;

namespace Dispatch.Tests.Server;

/// <summary>The server's dependencies run one way, and its use cases know no request.</summary>
public class StructureTests
{
    // A folder may use only those after it. The first is the project's own, with Program.cs.
    private static readonly string[] Order =
    [
        // Hosting
        "",
        "Commands",
        "Demo",
        "Hosting",
        "OpenApi",
        "Page",
        "Operations",
        // Resources
        "Synthetic",
        "Events",
        "Routines",
        "Readings",
        "Coordinations",
        "Days",
        "Backtests",
        "Dispatches",
        "Help",
        "Participants",
        "ScenarioSets",
        "History",
        "Networks",
        "Keys",
        // Jobs and storage
        "Metering",
        "Alerts",
        "Jobs",
        "Storage",
        // HTTP conventions, and what all share
        "Http",
        "Validation",
        "Access",
        "Monitoring",
        "Capacity",
        "Configuration",
        "Errors",
    ];

    // Beside these folders, only types whose names end in Routes may know of requests.
    private static readonly string[] WebFolders = ["Commands", "Demo", "Hosting", "OpenApi", "Http"];

    [Fact]
    public void The_order_lists_every_folder_and_no_other() =>
        Assert.Equal(
            Order.Order(),
            ServerCode.Compilation.SyntaxTrees.Select(tree => FolderOf(tree.FilePath)).Distinct().Order()
        );

    [Fact]
    public void Folders_use_only_those_after_them() => None(AgainstTheOrder(Uses));

    [Fact]
    public void Only_routes_and_the_web_folders_know_of_requests() => None(OfRequests(Uses));

    [Fact]
    public void Routes_leave_the_database_and_the_clock_to_use_cases() => None(PastUseCases(Uses));

    // A name that did not resolve would hide a use. Only the bodies that source generators write are missing here.
    [Fact]
    public void The_rules_see_all_of_the_code() =>
        None(
            ServerCode
                .Compilation.GetDiagnostics()
                .Where(found => found is { Severity: DiagnosticSeverity.Error, Id: not "CS8795" })
        );

    [Theory]
    [InlineData("object Field = typeof(Dispatch.Server.Jobs.Ticket);", "Ticket in Jobs")]
    [InlineData(
        "Func<int> Lambda = () => Participants.CoordinationProtocol.Version;",
        "CoordinationProtocol in Participants"
    )]
    [InlineData("async Task Later() { await Task.Yield(); Keys.KeyUseCases.PathOf(null); }", "KeyUseCases in Keys")]
    [InlineData("Task Extension(DispatchDb db) => db.RequireNetworkAsync(null);", "NetworkQueries in Networks")]
    [InlineData("List<Jobs.JobOutput[]> Argument;", "JobOutput in Jobs")]
    public void A_use_against_the_order_is_named(string member, string used) =>
        Assert.Equal([$"Added in Storage uses {used}"], AgainstTheOrder(Add("Storage", "Added", member)));

    [Fact]
    public void A_folder_that_is_not_listed_is_named() =>
        Assert.Equal(
            ["Added in Tariffs uses Stored in Storage"],
            AgainstTheOrder(Add("Tariffs", "Added", "object Field = Storage.Stored.Pack(1);"))
        );

    [Theory]
    [InlineData("void Take(HttpContext context) { }", "HttpContext in Microsoft.AspNetCore.Http")]
    [InlineData("IHttpContextAccessor Accessor;", "IHttpContextAccessor in Microsoft.AspNetCore.Http")]
    [InlineData("void Take(Http.Body<int> body) { }", "Body in Http")]
    [InlineData("string Header = DispatchRoutes.VerdictHeader;", "DispatchRoutes in Dispatches")]
    public void A_use_case_that_knows_of_requests_is_named(string member, string used) =>
        Assert.Equal(
            [$"AddedUseCases in Dispatches uses {used}"],
            OfRequests(Add("Dispatches", "AddedUseCases", member))
        );

    [Fact]
    public void A_route_that_takes_the_database_is_named() =>
        Assert.Equal(
            ["AddedRoutes in Keys uses DispatchDb in Storage"],
            PastUseCases(Add("Keys", "AddedRoutes", "void Take(Storage.DispatchDb db) { }"))
        );

    private static IEnumerable<string> AgainstTheOrder(List<Use> uses) =>
        uses.Where(use => use.Used.IsInServer && !MayUse(use.User.Place, use.Used.Place)).Select(use => $"{use}");

    private static bool MayUse(string user, string used) =>
        Order.Contains(user) && Array.IndexOf(Order, user) <= Array.IndexOf(Order, used);

    private static IEnumerable<string> OfRequests(List<Use> uses) =>
        uses.Where(use => use.User.Place != "" && !IsWeb(use.User) && IsWeb(use.Used)).Select(use => $"{use}");

    private static IEnumerable<string> PastUseCases(List<Use> uses) =>
        uses.Where(use => IsRoutes(use.User) && (use.Used.Name is "DispatchDb" or "Database" or nameof(TimeProvider)))
            .Select(use => $"{use}");

    private static bool IsWeb(Part part) =>
        part.IsInServer
            ? WebFolders.Contains(part.Place) || IsRoutes(part)
            : part.Place.StartsWith("Microsoft.AspNetCore.Http", StringComparison.Ordinal);

    private static bool IsRoutes(Part part) => part.Name.EndsWith("Routes", StringComparison.Ordinal);

    private static List<Use> Add(string folder, string type, string member) =>
        UsesOfAdded(
            $"{folder}/{type}.cs",
            $"using Dispatch.Server.Networks; namespace Dispatch.Server.{folder}; class {type} {{ {member} }}"
        );

    // Assert.Empty would cut the list short.
    private static void None<T>(IEnumerable<T> offences)
    {
        var lines = string.Join('\n', offences);
        Assert.True(lines.Length == 0, lines);
    }
}
