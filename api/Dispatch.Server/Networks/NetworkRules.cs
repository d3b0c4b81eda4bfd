using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Server.Configuration;
using Dispatch.Server.Validation;
using FluentValidation;
using FluentValidation.Results;

namespace Dispatch.Server.Networks;

/// <summary>What a network must hold for its power flow to make sense.</summary>
internal sealed class NetworkRules : Rules<Network>
{
    public NetworkRules(Limits limits) =>
        Finds(network =>
            {
                Limits.Require(network.Buses.Length, "buses", limits.MaxBuses);
                Limits.Require(
                    network.Transformers?.Count(unit => unit.Regulator is not null) ?? 0,
                    "regulators",
                    limits.MaxRegulators
                );
                return Rules.If(network.Buses.Length == 0, "buses", "needs at least one bus");
            })
            .Name(network => network.Name)
            .Positive(network => network.FrequencyHz, 1000)
            .Holds(network => network.TimeZone, Rules.IsZone, Rules.ZoneForm)
            .Part(
                network => network.Connection,
                new Rules<Connection>()
                    .Within(connection => connection.VoltagePu, Rules.LowestConnectionPu, Rules.HighestConnectionPu)
                    .Within(connection => connection.MinPowerFactor, 0.01, 1)
                    .Within(connection => connection.MaxImportKw, 0, Rules.LargestKw)
                    .Within(connection => connection.MaxExportKw, 0, Rules.LargestKw)
                    .Within(connection => connection.TrackingWeight, 0, 1e6)
            )
            .Each(network => network.Buses, ElementRules.Bus())
            .Each(network => network.Lines, ElementRules.Line())
            .Each(network => network.Transformers, ElementRules.Transformer())
            .Each(network => network.Switches, ElementRules.Switch())
            .Each(network => network.Shunts, ElementRules.Shunt())
            .Each(network => network.Loads, ElementRules.Load())
            .Each(network => network.Generators, ElementRules.Generator())
            .Each(network => network.Batteries, new BatteryRules())
            .Each(
                network => network.Downstream,
                new Rules<Downstream>()
                    .Id(link => link.Network)
                    .Id(link => link.Participant)
                    .Holds(
                        link => link.Network,
                        (link, id) => id is null != link.Participant is null,
                        "or participant must be given, and not both"
                    )
            )
            .Finds(RepeatedIds)
            .Finds(WiringCheck.FaultsOf);

    // The regulators are checked on the grid's model, which only an otherwise sound network has.
    public override ValidationResult Validate(ValidationContext<Network> context) =>
        base.Validate(context) is { IsValid: false } faulty
            ? faulty
            : new(
                RegulatorCheck
                    .FaultsOf(context.InstanceToValidate)
                    .Select(fault => new ValidationFailure(fault.Path, fault.Message))
            );

    // The lists of one family share their ids, since readings and results name elements by id alone.
    private static IEnumerable<Fault> RepeatedIds(Network network)
    {
        static IEnumerable<Located<string>> Ids(string list, Element[]? elements) =>
            Located.In(list, elements).Select(element => new Located<string>($"{element.Path}.id", element.Item.Id));
        IEnumerable<Located<string>>[] families =
        [
            Ids("buses", network.Buses),
            [
                .. Ids("lines", network.Lines),
                .. Ids("transformers", network.Transformers),
                .. Ids("switches", network.Switches)
                    .Where((_, index) => network.Switches![index].AmpacityA is not null),
            ],
            Ids("switches", network.Switches),
            Ids("shunts", network.Shunts),
            [
                .. Ids("loads", network.Loads),
                .. Ids("generators", network.Generators),
                .. Ids("batteries", network.Batteries),
            ],
            Located
                .In("downstream", network.Downstream)
                .Select(link => new Located<string>(link.Path, link.Item.Target)),
        ];
        return families
            .SelectMany(family => family.GroupBy(id => id.Item))
            .SelectMany(same =>
                same.Skip(1).Select(id => new Fault(id.Path, $"\"{id.Item}\" is already used by {same.First().Path}"))
            )
            .Distinct();
    }
}

/// <summary>What the assignment of a profile to a network's elements must hold.</summary>
internal sealed class ProfileAssignmentRules : Rules<ProfileAssignment>
{
    public ProfileAssignmentRules() => Label(assignment => assignment.Profile);
}
