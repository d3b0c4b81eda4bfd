using Dispatch.Planning;

namespace Dispatch.Tests.Promises;

/// <summary>The first release, built from its commit, on either side of the protocol between owners.</summary>
public class ReleaseProtocolTests
{
    [Fact]
    public async Task The_release_coordinates_with_this_server_in_both_roles()
    {
        var (code, _) = await Shell.RunAsync(Needs.Program("git"), ["cat-file", "-e", FirstRelease.Commit]);
        Assert.SkipWhen(code != 0, "The repository's history does not reach back to the release.");
        var folder = Directory.CreateTempSubdirectory("dispatch-release-");
        try
        {
            using ServerProcess release = new() { Assembly = await FirstRelease.BuildIntoAsync(folder.FullName) };
            await release.StartAsync();
            await using var present = await LocalServer.StartAsync();

            var inputs = Cases.Small().ForRelease();
            var expected = inputs.Plan(Cases.Request());
            var led = await PlanAsync(inputs, present.Client, release.Client, $"{release.Url}");
            Check.SamePlans(expected, led.Result, 0.5);
            var measured = new Measurements { Soc = new() { ["bess"] = 0.5 } };
            var setpoints = await present.Api.GetSetpointsAsync(
                led.Ids["mv"],
                new()
                {
                    Time = expected.Start,
                    Networks = new() { ["mv"] = measured, ["lv2"] = measured },
                }
            );
            Assert.True(setpoints is { Fallback: false, Participants: [{ State: HelpStates.Unsupported }] });

            var joined = await PlanAsync(inputs, release.Client, present.Client, $"{present.Url}");
            Check.SamePlans(expected, joined.Result, 0.5);
            Assert.True(await joined.CallAsync("lv1", expected.Start, measured) is { Fallback: false, Help: null });
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<Owners> PlanAsync(
        PlanningInputs inputs,
        Dispatch.Client.DispatchClient aggregator,
        Dispatch.Client.DispatchClient owner,
        string url
    )
    {
        await aggregator.StoreAsync(inputs, "lv2");
        var owners = await Owners.PlanAsync(
            inputs,
            new() { ["mv"] = aggregator, ["lv1"] = owner },
            new() { ["lv1"] = url }
        );
        Assert.True(owners.Result.Converged);
        return owners;
    }
}
