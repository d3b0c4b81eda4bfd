using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Planning.Tracking;

/// <summary>A reading that is not believed.</summary>
/// <param name="Path">Its place in the request.</param>
internal sealed record Doubt(string Path, string Warning);

/// <summary>Takes the readings of broken meters out of a request, so that the forecast stands in for them.</summary>
internal sealed class ReadingScreen
{
    private static readonly Misreading[] BatteryMisreadings =
    [
        new(-1, MeterFaults.Reversed),
        new(1000, MeterFaults.TooSmall),
    ];

    private readonly PlanningInputs inputs;
    private readonly IReadOnlyDictionary<string, Offer> offers;
    private readonly Expectations expectations;
    private readonly Dictionary<string, Measurements> trusted;

    // Networks whose meters include a device whose output is not known.
    private readonly HashSet<string> withUnknownOutput = [];

    public ReadingScreen(DispatchedDay dispatched, Moment now, SetpointRequest request)
    {
        (inputs, offers, trusted) = (dispatched.Inputs, dispatched.Offers, new(request.Networks));
        expectations = new(dispatched, now.Step);
        Screen(inputs.Top);
        foreach (var id in inputs.Networks.Keys)
        {
            ScreenStepEnergy(id, now.Passed, dispatched.Day.StepHours);
        }

        var path = $"networks.{inputs.Top}.connectionVoltagePu";
        if (!IsSound(path, trusted[inputs.Top].ConnectionVoltagePu, expectations.OfVoltage))
        {
            trusted[inputs.Top] = trusted[inputs.Top] with { ConnectionVoltagePu = null };
        }

        TakeParticipantsWord();
        Trusted = request with { Networks = trusted };
    }

    public SetpointRequest Trusted { get; }

    public List<Doubt> Doubts { get; } = [];

    private static Doubt Replaced(string path, double reading, string fault, Expectation expected)
    {
        var range = FormattableString.Invariant($"{expected.Now.Min():0.##} to {expected.Now.Max():0.##}");
        return new(
            path,
            FormattableString.Invariant(
                $"{path} = {reading:G6} {fault}, where the scenarios have {range}. The forecast is used instead."
            )
        );
    }

    private static Dictionary<string, T>? Without<T>(Dictionary<string, T>? readings, string id) =>
        readings?.Where(reading => reading.Key != id).ToDictionary();

    // Where the aggregator has no meter, what a participant says that it draws stands in.
    private void TakeParticipantsWord()
    {
        var feedersOfOld = inputs
            .Participants()
            .Where(remote =>
                offers.GetValueOrDefault(remote.Link.Target)?.DrawnIsOld == true
                && trusted[remote.Link.Target].ConnectionKw is null
            )
            .Select(remote => remote.Upstream.Id!)
            .ToList();
        foreach (var (id, offer) in offers)
        {
            trusted[id] = trusted[id] with
            {
                ConnectionKw = trusted[id].ConnectionKw ?? offer.Drawn.ActiveKw,
                ConnectionKvar = trusted[id].ConnectionKvar ?? offer.Drawn.ReactiveKvar,
            };
        }

        // With all else measured, a meter above shows only how the participant's load has changed since. It will make
        // up for that itself.
        var misleading = inputs.Networks.Keys.Where(id =>
            NetworkTree.Below(id, inputs.Networks).Any(feedersOfOld.Contains) && expectations.IsAllMeasured(id, trusted)
        );
        foreach (var id in feedersOfOld.Count == 0 ? [] : misleading.ToList())
        {
            trusted[id] = trusted[id] with { ConnectionKw = null, ConnectionKvar = null };
        }
    }

    // From the bottom up, since what is trusted behind a meter says what that meter should read.
    private void Screen(string id)
    {
        var network = inputs.Networks.GetValueOrDefault(id);
        Array.ForEach(network?.Downstream ?? [], link => Screen(link.Target));
        trusted.TryAdd(id, new());
        if (network is not null)
        {
            if (network.Downstream?.Any(link => withUnknownOutput.Contains(link.Target)) == true)
            {
                DropConnectionMeter(id);
            }

            ScreenDevices(id, network);
            ScreenProfiles(id, reactive: false);
            ScreenProfiles(id, reactive: true);
            ScreenBalance(id);
        }

        ScreenConnection(id);
    }

    private void ScreenConnection(string id)
    {
        // Help takes a participant far from its scenarios.
        var drawn = offers.GetValueOrDefault(id)?.Drawn;
        Expectation Active() => expectations.OfConnection(id, reactive: false, trusted).Or(drawn?.ActiveKw);
        Expectation Reactive() => expectations.OfConnection(id, reactive: true, trusted).Or(drawn?.ReactiveKvar);
        if (!IsSound($"networks.{id}.connectionKw", trusted[id].ConnectionKw, Active))
        {
            trusted[id] = trusted[id] with { ConnectionKw = null, ConnectionKvar = null };
        }

        if (!IsSound($"networks.{id}.connectionKvar", trusted[id].ConnectionKvar, Reactive))
        {
            trusted[id] = trusted[id] with { ConnectionKvar = null };
        }
    }

    // A counter is coarse early in a step, so it is judged only once it would move the step's mean clearly.
    private void ScreenStepEnergy(string id, double passed, double stepHours)
    {
        if (trusted[id].StepEnergyKwh is not { } kwh)
        {
            return;
        }

        var expected = expectations.OfStepMean(id, trusted);
        if (
            !expected.IsNear((kwh / stepHours) + ((1 - passed) * expected.Now[0]))
            && (passed == 0 ? MeterFaults.BeyondRatings : expected.FaultOf(kwh / (passed * stepHours))) is { } fault
        )
        {
            var path = $"networks.{id}.stepEnergyKwh";
            var context = FormattableString.Invariant($"after {60 * passed * stepHours:0.#} minutes of the step");
            var reading = FormattableString.Invariant($"{path} = {kwh:G6}");
            Doubts.Add(new(path, $"{reading} {fault}, {context}. The setpoints aim at the plan instead."));
            trusted[id] = trusted[id] with { StepEnergyKwh = null };
        }
    }

    private bool IsSound(string path, double? reading, Func<Expectation> expect)
    {
        if (reading is { } value && expect() is var expected && expected.FaultOf(value) is { } fault)
        {
            Doubts.Add(Replaced(path, value, fault, expected));
            return false;
        }

        return true;
    }

    private void ScreenProfiles(string id, bool reactive)
    {
        var measured = trusted[id];
        var readings = (reactive ? measured.ReactiveKvar : measured.ActiveKw) ?? [];
        var (doubts, haveAllVanished) = (new Dictionary<string, Doubt>(), true);
        foreach (var (name, value) in readings)
        {
            if (expectations.OfProfile(id, name, reactive) is { } expected && expected.FaultOf(value) is { } fault)
            {
                doubts[name] = Replaced(
                    $"networks.{id}.{(reactive ? "reactiveKvar" : "activeKw")}.{name}",
                    value,
                    fault,
                    expected
                );
                haveAllVanished &= fault is MeterFaults.Dead or MeterFaults.TooSmall;
            }
        }

        if (doubts.Count == 0)
        {
            return;
        }

        var asRead = expectations.OfConnection(id, reactive, trusted);
        var sound = readings.Where(reading => !doubts.ContainsKey(reading.Key)).ToDictionary();
        trusted[id] = reactive ? measured with { ReactiveKvar = sound } : measured with { ActiveKw = sound };

        // A plant that has tripped reads zero too, but then the meter at the connection has seen it, and may have
        // turned round for it.
        var without = expectations.OfConnection(id, reactive, trusted);
        if (
            (reactive ? measured.ConnectionKvar : measured.ConnectionKw) is { } meter
            && (without.FaultOf(meter) is not { } ownFault || (ownFault is MeterFaults.Reversed && haveAllVanished))
            && asRead.IsNear(meter)
            && !without.IsNear(meter)
        )
        {
            trusted[id] = measured;
            return;
        }

        Doubts.AddRange(doubts.Values);
    }

    // A device may run at anything within its rating.
    private void ScreenDevices(string id, Network network)
    {
        var measured = trusted[id];
        foreach (var battery in network.Batteries ?? [])
        {
            if (
                measured.Batteries?.GetValueOrDefault(battery.Id) is { } output
                && double.Hypot(output.ActiveKw, output.ReactiveKvar ?? 0) is var kva
                && !Expectations.AllowedOf(battery.RatedKva).Contains(kva)
            )
            {
                DoubtBattery(id, battery.Id, kva, MeterFaults.BeyondRatings);
            }

            // No forecast may stand in for a charge: a battery that is in fact empty must not be discharged.
            if (
                measured.Soc?.GetValueOrDefault(battery.Id, 1) == 0
                && battery.MinSoc > 0
                && expectations.OfCharge(id, battery.Id)?.IsNear(0) == false
            )
            {
                var path = $"networks.{id}.soc.{battery.Id}";
                const string Advice = "The battery is taken as empty; if it is not, list it under unavailable.";
                Doubts.Add(new(path, $"{path} = 0 {MeterFaults.Dead}. {Advice}"));
            }
        }

        foreach (var generator in network.Generators ?? [])
        {
            if (
                measured.CurtailedKw?.TryGetValue(generator.Id, out var kw) == true
                && !expectations.AllowedCurtailment(id, generator).Contains(kw)
            )
            {
                trusted[id] = trusted[id] with { CurtailedKw = Without(trusted[id].CurtailedKw, generator.Id) };
                DoubtDevice(id, $"curtailedKw.{generator.Id}", kw, MeterFaults.BeyondRatings);
            }
        }
    }

    // While anything is left to the forecast, a real error of twice a battery's output would look the same as
    // its reversed meter.
    private void ScreenBalance(string id)
    {
        if (
            trusted[id] is not { ConnectionKw: { } meter, Batteries: { } batteries }
            || !expectations.IsAllMeasured(id, trusted)
        )
        {
            return;
        }

        var expected = expectations.OfConnection(id, reactive: false, trusted);
        var misread =
            from battery in batteries
            from misreading in BatteryMisreadings
            where !expected.IsNear(meter) && expected.IsNear(meter + ((misreading.Factor - 1) * battery.Value.ActiveKw))
            select (Id: battery.Key, Kw: battery.Value.ActiveKw, misreading.Fault);
        foreach (var battery in misread.Take(1))
        {
            DoubtBattery(id, battery.Id, battery.Kw, battery.Fault);
        }
    }

    private void DoubtBattery(string id, string battery, double reading, string fault)
    {
        trusted[id] = trusted[id] with { Batteries = Without(trusted[id].Batteries, battery) };
        DoubtDevice(id, $"batteries.{battery}", reading, fault);
    }

    private void DoubtDevice(string id, string field, double reading, string fault)
    {
        var path = $"networks.{id}.{field}";
        const string Remedy = "The forecast is used instead of it, and of each connectionKw above it.";
        Doubts.Add(new(path, FormattableString.Invariant($"{path} = {reading:G6} {fault}. {Remedy}")));
        DropConnectionMeter(id);
    }

    // A connection's meter tells the load only once every device's output is taken out of it.
    private void DropConnectionMeter(string id)
    {
        withUnknownOutput.Add(id);
        trusted[id] = trusted[id] with { ConnectionKw = null, ConnectionKvar = null };
    }

    /// <param name="Factor">What turns the reading into the truth.</param>
    private sealed record Misreading(double Factor, string Fault);
}
