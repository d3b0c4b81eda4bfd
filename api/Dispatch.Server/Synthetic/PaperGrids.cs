using Dispatch.Contracts;

namespace Dispatch.Server.Synthetic;

/// <summary>
/// The system of Gupta, Fahmy and Paolone (2022): feeder 1 of the CIGRE European MV benchmark with residential LV
/// feeders below it (Technical Brochure 575), and the paper's solar plants and batteries. Loads follow the profiles
/// "homes" and "works", and solar plants "solar".
/// </summary>
internal static class PaperGrids
{
    public const string Zone = "Europe/Zurich";

    /// <summary>
    /// By id, the MV network first. More than two feeders are spread over the MV buses, and get parallel cables to
    /// carry them.
    /// </summary>
    public static Dictionary<string, Network> Create(int feeders = 2)
    {
        var below = Enumerable
            .Range(0, feeders)
            .Select(feeder => new Downstream { Bus = $"N{3 + ((feeder + 2) % 9)}", Network = $"lv{feeder + 1}" })
            .ToArray();
        return below
            .Select(link => Residential() with { Id = link.Network })
            .Prepend(MediumVoltage(below) with { Id = "mv" })
            .ToDictionary(network => network.Id!);
    }

    private static Network MediumVoltage(Downstream[] below)
    {
        (int From, int To, double Km)[] cables =
        [
            (1, 2, 2.82),
            (2, 3, 4.42),
            (3, 4, 0.61),
            (4, 5, 0.56),
            (5, 6, 1.54),
            (3, 8, 1.3),
            (7, 8, 1.67),
            (8, 9, 0.32),
            (9, 10, 0.77),
            (10, 11, 0.33),
        ];
        (int Bus, double Kva)[] homes = [(3, 285), (4, 445), (8, 605), (10, 490), (11, 340)],
            works = [(3, 265), (7, 90), (9, 675), (10, 80)];
        var circuits = 1 + (below.Length / 7);
        Load Of((int Bus, double Kva) load, string profile, double factor) =>
            new()
            {
                Id = $"{profile}-N{load.Bus}",
                Bus = $"N{load.Bus}",
                RatedKw = Math.Round(load.Kva * factor, 2),
                PowerFactor = factor,
                Profile = profile,
            };
        return new()
        {
            Name = "CIGRE MV feeder",
            TimeZone = Zone,
            Connection = new() { Bus = "N1" },
            Buses = [.. Enumerable.Range(1, 11).Select(bus => new Bus { Id = $"N{bus}", NominalKv = 20 })],
            Lines =
            [
                .. cables.Select(cable =>
                    Cable($"N{cable.From}", $"N{cable.To}", cable.Km, 0.501, 0.716, 285) with
                    {
                        CapacitanceNfPerKm = 151.1749,
                        Parallel = circuits,
                    }
                ),
            ],
            Loads =
            [
                .. homes.Select(load => Of(load, "homes", 0.97)),
                .. works.Select(load => Of(load, "works", 0.85)),
            ],
            Generators = [Solar("N3", 1250)],
            Batteries = [Storage("N2", 750, 1000)],
            Downstream = below,
        };
    }

    private static Network Residential()
    {
        (int From, int To, int Metres)[] laterals =
        [
            (3, 11, 30),
            (4, 12, 35),
            (12, 13, 35),
            (13, 14, 35),
            (14, 15, 30),
            (6, 16, 30),
            (9, 17, 30),
            (10, 18, 30),
        ];
        (int Bus, double Kw)[] homes = [(1, 190), (11, 14.25), (15, 49.4), (16, 52.25), (17, 33.25), (18, 44.65)];
        return new()
        {
            Name = "CIGRE LV residential feeder",
            TimeZone = Zone,
            Connection = new() { Bus = "R0" },
            Buses =
            [
                .. Enumerable.Range(0, 19).Select(bus => new Bus { Id = $"R{bus}", NominalKv = bus == 0 ? 20 : 0.4 }),
            ],
            Transformers =
            [
                new()
                {
                    Id = "R0-R1",
                    HighBus = "R0",
                    LowBus = "R1",
                    RatedKva = 400,
                    HighKv = 20,
                    LowKv = 0.4,
                    ShortCircuitPercent = 4.123106,
                    ResistivePercent = 1,
                },
            ],
            Lines =
            [
                .. Enumerable.Range(1, 9).Select(bus => Cable($"R{bus}", $"R{bus + 1}", 0.035, 0.162, 0.0832, 364)),
                .. laterals.Select(cable =>
                    Cable($"R{cable.From}", $"R{cable.To}", cable.Metres / 1000.0, 0.822, 0.0847, 144)
                ),
            ],
            Loads =
            [
                .. homes.Select(load => new Load
                {
                    Id = $"homes-R{load.Bus}",
                    Bus = $"R{load.Bus}",
                    RatedKw = load.Kw,
                    PowerFactor = 0.95,
                    Profile = "homes",
                }),
            ],
            Generators = [Solar("R9", 100), Solar("R11", 50)],
            Batteries = [Storage("R15", 250, 500)],
        };
    }

    private static Line Cable(string from, string to, double km, double resistance, double reactance, double amperes) =>
        new()
        {
            Id = $"{from}-{to}",
            From = from,
            To = to,
            LengthKm = km,
            ResistanceOhmPerKm = resistance,
            ReactanceOhmPerKm = reactance,
            AmpacityA = amperes,
        };

    private static Generator Solar(string bus, double kw) =>
        new()
        {
            Id = $"pv-{bus}",
            Bus = bus,
            RatedKw = kw,
            Profile = "solar",
        };

    private static Battery Storage(string bus, double kva, double kwh) =>
        new()
        {
            Id = "bess",
            Bus = bus,
            RatedKva = kva,
            CapacityKwh = kwh,
            MinSoc = 0.1,
            MaxSoc = 0.9,
            InitialSoc = 0.5,
            LossAtRatedPercent = 2,
            WearPerMwh = 5,
        };
}
