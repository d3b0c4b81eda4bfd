using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Tracking;

namespace Dispatch.Planning.Metering;

/// <summary>Without scenarios, a reading can only be held against the ratings, which finds a wrong unit.</summary>
internal sealed class RatingScreen
{
    // A load's rating is often only a share or a snapshot.
    private const double MostTimesRating = 10;

    private readonly PlanningInputs inputs;
    private readonly Dictionary<string, Measurements> trusted;

    public RatingScreen(PlanningInputs inputs, SetpointRequest request)
    {
        (this.inputs, trusted) = (inputs, new(request.Networks));
        Screen(inputs.Top);
        var path = $"networks.{inputs.Top}.connectionVoltagePu";
        if (trusted[inputs.Top].ConnectionVoltagePu is (< 0.8 or > 1.2) and var pu)
        {
            Doubts.Add(
                new(path, FormattableString.Invariant($"{path} = {pu:G6} is outside 0.8 to 1.2, and is not used."))
            );
            trusted[inputs.Top] = trusted[inputs.Top] with { ConnectionVoltagePu = null };
        }

        Trusted = request with { Networks = trusted };
    }

    public SetpointRequest Trusted { get; }

    public List<Doubt> Doubts { get; } = [];

    // Returns the sum of the ratings behind a network's meter. A participant shows none.
    private double Screen(string id)
    {
        if (!inputs.Networks.TryGetValue(id, out var network))
        {
            return double.PositiveInfinity;
        }

        var (measured, path) = (trusted.GetValueOrDefault(id) ?? new(), $"networks.{id}");
        var profiles = network.LoadsAndGenerators.ToLookup(element => element.ProfileName, element => element.RatedKw);
        var batteries = (network.Batteries ?? []).ToDictionary(battery => battery.Id, battery => battery.RatedKva);
        var ratedKw =
            profiles.Sum(profile => profile.Sum())
            + batteries.Values.Sum()
            + (network.Downstream ?? []).Sum(link => Screen(link.Target));
        var isMetered = measured.ConnectionKw is { } kw && IsSound($"{path}.connectionKw", kw, ratedKw);
        trusted[id] = measured with
        {
            ActiveKw = measured
                .ActiveKw?.Where(one => IsSound($"{path}.activeKw.{one.Key}", one.Value, profiles[one.Key].Sum()))
                .ToDictionary(),
            Batteries = measured
                .Batteries?.Where(one => IsSound($"{path}.batteries.{one.Key}", one.Value.ActiveKw, batteries[one.Key]))
                .ToDictionary(),
            ConnectionKw = isMetered ? measured.ConnectionKw : null,
            ConnectionKvar = isMetered ? measured.ConnectionKvar : null,
        };
        return ratedKw;
    }

    private bool IsSound(string path, double kw, double ratedKw)
    {
        var isSound = ratedKw == 0 || Math.Abs(kw) <= MostTimesRating * ratedKw;
        if (!isSound)
        {
            Doubts.Add(
                new(
                    path,
                    FormattableString.Invariant($"{path} = {kw:G6} {MeterFaults.BeyondRatings}, and is not used.")
                )
            );
        }

        return isSound;
    }
}
