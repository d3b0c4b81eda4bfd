using Dispatch.Contracts;

namespace Dispatch.Grid;

/// <summary>What a network's optional fields mean when they are left out.</summary>
public static class NetworkDefaults
{
    /// <summary>The fault of a position that a tap does not allow.</summary>
    public const string TapTooFar = "changes the voltage by more than 50 percent";

    /// <summary>The widest dead band that a regulator may have, to either side.</summary>
    public const double WidestDeadBandPu = 0.2;

    /// <summary>The frequency of a network that names none.</summary>
    public const double FrequencyHz = 50;

    /// <summary>The currency of prices that name none.</summary>
    public const string Currency = "EUR";

    extension(Element element)
    {
        public bool IsInService => element.InService != false;
    }

    extension(Bus bus)
    {
        public double LowerLimitPu => bus.MinVoltagePu ?? 0.9;

        public double UpperLimitPu => bus.MaxVoltagePu ?? 1.1;
    }

    extension(Line line)
    {
        public int Circuits => line.Parallel ?? 1;

        public double Derating => line.DeratingFactor ?? 1;
    }

    extension(Transformer transformer)
    {
        public int Units => transformer.Parallel ?? 1;

        public double Derating => transformer.DeratingFactor ?? 1;
    }

    extension(Tap tap)
    {
        /// <summary>What multiplies the tapped winding's rated voltage: 1 + (position - neutral) step.</summary>
        public double FactorAt(double position) => 1 + ((position - (tap.Neutral ?? 0)) * tap.StepPercent / 100);

        public bool Allows(double position) => Math.Abs(tap.FactorAt(position) - 1) <= 0.5;
    }

    extension(Battery battery)
    {
        public double MiddleSoc => (battery.MinSoc + battery.MaxSoc) / 2;

        public double ChargeLimitKw => Math.Min(battery.RatedKva, battery.MaxChargeKw ?? battery.RatedKva);

        public double DischargeLimitKw => Math.Min(battery.RatedKva, battery.MaxDischargeKw ?? battery.RatedKva);
    }

    extension(Downstream downstream)
    {
        /// <summary>The id of what is fed: a network on this server, or a participant on another.</summary>
        public string Target => downstream.Network ?? downstream.Participant ?? "";
    }

    extension(ProfiledElement element)
    {
        public string ProfileName => element.Profile ?? element.Id;

        /// <summary>Its weight among the elements that share a profile.</summary>
        public double ScaledKw => element.RatedKw * (element.Scaling ?? 1);

        /// <summary>
        /// The reactive power that goes with an active power, where none is given: in the ratio of the ratings, or else
        /// Q = P tan φ, where cos φ is the power factor.
        /// </summary>
        public double KvarAt(double kw) =>
            element switch
            {
                { RatedKvar: { } kvar } => element.RatedKw > 0 ? kvar * kw / element.RatedKw : kvar,
                Load { PowerFactor: { } factor } => kw * Math.Sqrt(1 - (factor * factor)) / factor,
                _ => 0,
            };
    }

    extension(IEnumerable<ProfiledElement> profile)
    {
        /// <summary>By what these elements share a profile: their scaled ratings, or else their ratings.</summary>
        public Func<ProfiledElement, double> WeightKw() =>
            profile.Sum(element => element.ScaledKw) > 0 ? element => element.ScaledKw : element => element.RatedKw;
    }

    extension(Network network)
    {
        public string Zone => network.TimeZone ?? "UTC";

        /// <summary>The upstream voltage, where none is given or measured.</summary>
        public double ConnectionVoltagePu => network.Connection.VoltagePu ?? 1;

        public double ConnectionKv => network.Buses.First(bus => bus.Id == network.Connection.Bus).NominalKv;

        /// <summary>The connection's nominal voltage in pu, kV or V. It is 0 in any other unit.</summary>
        public double ConnectionVoltageIn(string? unit) =>
            unit switch
            {
                "pu" => 1,
                "kV" => network.ConnectionKv,
                "V" => 1000 * network.ConnectionKv,
                _ => 0,
            };

        public IEnumerable<ProfiledElement> LoadsAndGenerators => [.. network.Loads ?? [], .. network.Generators ?? []];

        /// <summary>The elements whose power an operating point can give, in service or not.</summary>
        public IEnumerable<Element> ElementsWithPower => [.. network.LoadsAndGenerators, .. network.Batteries ?? []];

        /// <summary>Those of the <see cref="ActiveElements"/> that need a series.</summary>
        public ProfiledElement[] ProfileFollowers() =>
            Array.FindAll(network.ActiveElements(), element => element.Fixed != true);

        /// <summary>The loads and generators that take part: in service, at a bus in service.</summary>
        public ProfiledElement[] ActiveElements()
        {
            var live = network.LiveBusIds();
            return [.. network.LoadsAndGenerators.Where(element => element.IsInService && live.Contains(element.Bus))];
        }

        /// <summary>The ids of the batteries that take part.</summary>
        public IEnumerable<string> ActiveBatteryIds()
        {
            var live = network.LiveBusIds();
            return (network.Batteries ?? [])
                .Where(one => one.IsInService && live.Contains(one.Bus))
                .Select(one => one.Id);
        }

        public HashSet<string> LiveBusIds() => [.. network.Buses.Where(bus => bus.IsInService).Select(bus => bus.Id)];
    }

    extension(ScenarioSet set)
    {
        public int Steps =>
            set.Scenarios.SelectMany(scenario => scenario.ActiveKw.Values.Append(scenario.ConnectionVoltagePu))
                .Append(set.Prices?.EnergyPerMwh)
                .FirstOrDefault(series => series is not null)
                ?.Length
            ?? (set.MaxImportKw ?? set.MaxExportKw)?.Length
            ?? 0;

        /// <summary>The probabilities, scaled to sum to exactly 1.</summary>
        public double[] Probabilities()
        {
            double[] weights = [.. set.Scenarios.Select(scenario => scenario.Probability ?? 1)];
            var total = weights.Sum();
            return [.. weights.Select(weight => weight / total)];
        }
    }
}
