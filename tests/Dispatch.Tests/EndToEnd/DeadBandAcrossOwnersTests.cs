using System.Text;
using Dispatch.Tests.Planning;

namespace Dispatch.Tests.EndToEnd;

/// <summary>A regulator's dead band reaches the grids of other owners below it.</summary>
public class DeadBandAcrossOwnersTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_owner_keeps_its_limits_across_it_or_else_the_result_says_so(bool knowsNoDeadBand)
    {
        await using LocalServer aggregator = await LocalServer.StartAsync(),
            owner = await LocalServer.StartAsync();

        // Misspelt, the fields are refused as a server that does not know them refuses them.
        await using var line = await MockServer.StartAsync(async context =>
        {
            using var reader = new StreamReader(context.Request.Body);
            var body = await reader.ReadToEndAsync();
            body = knowsNoDeadBand ? body.Replace("voltageBelowPu", "voltageBelowPuX") : body;
            context.Request.Body = new MemoryStream(Encoding.UTF8.GetBytes(body));
            await context.ForwardAsync(owner);
        });
        var inputs = RegulatedPlanTests.Paper(range: 9, deadBandPu: 0.006);
        await owner.Client.StoreAsync(inputs, "lv1");
        await Federation.JoinAsync(
            aggregator.Client,
            line.Urls.First(),
            await owner.KeyAsync(Roles.Coordinator, "lv1"),
            inputs
        );
        var (_, led) = await aggregator.Client.DispatchAsync(Cases.Request(DispatchMethods.Admm));
        Assert.True(led.Converged);
        Check.SamePlans(RegulatedPlanTests.Paper(9, knowsNoDeadBand ? 0 : 0.006).Plan(Cases.Request()), led, 0.5);

        // The band of "lv1" binds, so a plan for the set voltage breaks it at the low edge.
        Assert.Equal(knowsNoDeadBand ? Verdicts.LimitsViolated : Verdicts.WithinLimits, led.Verdict);
        if (knowsNoDeadBand)
        {
            Assert.StartsWith("Participant \"lv1\" does not know dead bands", Assert.Single(led.Warnings));
        }
        else
        {
            Assert.Null(led.Warnings);
        }
    }
}
