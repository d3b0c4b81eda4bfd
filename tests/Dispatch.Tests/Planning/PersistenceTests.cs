using Dispatch.Planning.Model;
using Dispatch.Planning.Tracking;

namespace Dispatch.Tests.Planning;

public class PersistenceTests
{
    private static readonly Horizon Day = new(OneBus.Start, 15, 96, [.. Enumerable.Repeat(1.0 / 200, 200)]);

    // A fifth of any error is taken to be shared by all scenarios.
    [Theory]
    [InlineData(0)]
    [InlineData(0.78)]
    [InlineData(0.97)]
    public void It_is_that_of_the_scenarios(double lagOne)
    {
        var fade = Learn(lagOne).Fade(40, Day.Steps);
        Assert.All([1, 4, 8], ahead => Assert.Equal(0.2 + (0.8 * Math.Pow(lagOne, ahead)), fade[ahead], 0.06));
    }

    [Fact]
    public void Scenarios_that_agree_leave_the_usual_fade()
    {
        var persistence = Persistence.Learn(
            [.. Day.Probabilities.Select(_ => Enumerable.Repeat(5.0, 96).ToArray())],
            Day
        );
        Assert.Equal(Math.Exp(-1), persistence.Fade(0, Day.Steps)[8], 1e-12);
        Assert.Null(persistence.SpreadOfSum(0, 8));
    }

    // For white noise around a level of a fifth of the variance, n readings give n / (n + 4) of their mean.
    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    public void Among_noise_only_many_readings_show_a_level(int count)
    {
        Reading[] readings = [.. Enumerable.Range(40 - count, count).Select(step => new Reading(step, step, 10))];
        Assert.Equal(10.0 * count / (count + 4), Learn(0).Ahead(readings, new double[96], 40)[8], 0.5);
    }

    // Of a unit variance, 0.8 is white. One reading explains a fifth of the level's 0.2.
    [Fact]
    public void The_spread_of_a_sum_is_that_of_noise_and_level() =>
        Assert.Equal(Math.Sqrt((8 * 0.8) + (64 * 0.2 * 0.8)), Learn(0).SpreadOfSum(40, 48).Value, 0.15);

    /// <summary>Of unit variance.</summary>
    internal static double[] Drift(Random random, int count, double lagOne)
    {
        double Normal() =>
            Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
        var value = Normal();
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => value = (lagOne * value) + (Math.Sqrt(1 - (lagOne * lagOne)) * Normal())),
        ];
    }

    private static Persistence Learn(double lagOne)
    {
        var random = new Random(1);
        return Persistence.Learn([.. Day.Probabilities.Select(_ => Drift(random, 96, lagOne))], Day);
    }
}
