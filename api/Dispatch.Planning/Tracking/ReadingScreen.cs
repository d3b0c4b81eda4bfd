using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Planning.Tracking;

/// <summary>A reading that is not believed.</summary>
/// <param name="Path">Its place in the request.</param>
internal sealed record Doubt(string Path, string Warning);

/// <summary>Takes the readings of broken meters out of a request, so that the forecast stands in for them.</summary>
internal sealed class ReadingScreen
{
    private readonly PlanningInputs inputs;
    private readonly Expectations expectations;
    private readonly Dictionary<string, Measurements> trusted;

    public ReadingScreen(PlanningInputs inputs, DispatchResult result, int step, SetpointRequest request)
    {
        (this.inputs, expectations, trusted) = (inputs, new(inputs, result, step), new(request.Networks));
        Screen(inputs.Top);
        Trusted = request with { Networks = trusted };
    }

    public SetpointRequest Trusted { get; }

    public List<Doubt> Doubts { get; } = [];

    private static Doubt Replaced(string path, double reading, string fault, Expectation expected) =>
        new(
            path,
            FormattableString.Invariant(
                $"{path} = {reading:G6} {fault}, where the scenarios have {expected.Now.Min():0.#} to {expected.Now.Max():0.#}. The forecast is used instead."
            )
        );

    // From the bottom up, since what is trusted behind a meter says what that meter should read.
    private void Screen(string id)
    {
        var network = inputs.Networks.GetValueOrDefault(id);
        Array.ForEach(network?.Downstream ?? [], link => Screen(link.Target));
        trusted.TryAdd(id, new());
        if (network is not null)
        {
            ScreenDevices(id, network);
            ScreenProfiles(id, reactive: false);
            ScreenProfiles(id, reactive: true);
        }

        if (!IsMeterSound(id, trusted[id].ConnectionKw, reactive: false))
        {
            trusted[id] = trusted[id] with { ConnectionKw = null, ConnectionKvar = null };
        }

        if (!IsMeterSound(id, trusted[id].ConnectionKvar, reactive: true))
        {
            trusted[id] = trusted[id] with { ConnectionKvar = null };
        }
    }

    private bool IsMeterSound(string id, double? reading, bool reactive)
    {
        if (reading is { } value && expectations.OfConnection(id, reactive, trusted) is var expected && expected.FaultOf(value) is { } fault)
        {
            Doubts.Add(Replaced($"networks.{id}.{(reactive ? "connectionKvar" : "connectionKw")}", value, fault, expected));
            return false;
        }

        return true;
    }

    private void ScreenProfiles(string id, bool reactive)
    {
        var measured = trusted[id];
        var readings = (reactive ? measured.ReactiveKvar : measured.ActiveKw) ?? [];
        Dictionary<string, Doubt> doubts = [];
        foreach (var (name, value) in readings)
        {
            if (expectations.OfProfile(id, name, reactive) is { } expected && expected.FaultOf(value) is { } fault)
            {
                doubts[name] = Replaced($"networks.{id}.{(reactive ? "reactiveKvar" : "activeKw")}.{name}", value, fault, expected);
            }
        }

        if (doubts.Count == 0)
        {
            return;
        }

        var asRead = expectations.OfConnection(id, reactive, trusted);
        var sound = readings.Where(reading => !doubts.ContainsKey(reading.Key)).ToDictionary();
        trusted[id] = reactive ? measured with { ReactiveKvar = sound } : measured with { ActiveKw = sound };

        // A plant that has tripped reads zero too, but then a sound meter at the connection has seen it.
        var without = expectations.OfConnection(id, reactive, trusted);
        if (
            (reactive ? measured.ConnectionKvar : measured.ConnectionKw) is { } meter
            && without.FaultOf(meter) is null
            && asRead.IsNear(meter)
            && !without.IsNear(meter)
        )
        {
            trusted[id] = measured;
            return;
        }

        Doubts.AddRange(doubts.Values);
    }

    private void ScreenDevices(string id, Network network)
    {
        var measured = trusted[id];
        foreach (var battery in network.Batteries ?? [])
        {
            if (measured.Batteries?.GetValueOrDefault(battery.Id) is { } output && double.Hypot(output.ActiveKw, output.ReactiveKvar ?? 0) is var kva)
            {
                ScreenOutput(id, $"batteries.{battery.Id}", kva, Expectations.AllowedOf(battery), own =>
                    own with
                    {
                        Batteries = Without(own.Batteries, battery.Id),
                    }
                );
            }

            // No forecast may stand in for a charge: a battery that is in fact empty must not be discharged.
            if (measured.Soc?.GetValueOrDefault(battery.Id, 1) == 0 && battery.MinSoc > 0 && expectations.OfCharge(id, battery.Id)?.IsNear(0) == false)
            {
                var path = $"networks.{id}.soc.{battery.Id}";
                Doubts.Add(new(path, $"{path} = 0 is zero, as from a dead meter. The battery is taken as empty; if it is not, list it under unavailable."));
            }
        }

        foreach (var generator in network.Generators ?? [])
        {
            if (measured.CurtailedKw?.TryGetValue(generator.Id, out var kw) == true)
            {
                var allowed = expectations.AllowedCurtailment(id, generator);
                ScreenOutput(id, $"curtailedKw.{generator.Id}", kw, allowed, own => own with { CurtailedKw = Without(own.CurtailedKw, generator.Id) });
            }
        }
    }

    // A device may run at anything within its rating. The connection's meter includes it, and tells nothing without it.
    private void ScreenOutput(string id, string field, double reading, PowerRange allowed, Func<Measurements, Measurements> remove)
    {
        if (!allowed.Contains(reading))
        {
            var path = $"networks.{id}.{field}";
            Doubts.Add(
                new(
                    path,
                    FormattableString.Invariant(
                        $"{path} = {reading:G6} is beyond what the ratings allow. The forecast is used instead of it, and of connectionKw."
                    )
                )
            );
            trusted[id] = remove(trusted[id]) with { ConnectionKw = null, ConnectionKvar = null };
        }
    }

    private static Dictionary<string, T>? Without<T>(Dictionary<string, T>? readings, string id) =>
        readings?.Where(reading => reading.Key != id).ToDictionary();
}
