using System.Collections.Frozen;

namespace Dispatch.Formats.Grids.Cgmes.Cim;

/// <summary>The classes that are modelled and the properties that are read. All else is passed over.</summary>
internal static class Vocabulary
{
    public static readonly string[] Lines = Words("ACLineSegment SeriesCompensator EquivalentBranch");

    public static readonly string[] Switches = Words(
        """
        Breaker Disconnector LoadBreakSwitch Fuse Switch Jumper ProtectedSwitch DisconnectingCircuitBreaker Recloser
        Sectionaliser
        """
    );

    public static readonly string[] Shunts = Words("LinearShuntCompensator NonlinearShuntCompensator EquivalentShunt");

    public static readonly string[] Consumers = Words("EnergyConsumer ConformLoad NonConformLoad StationSupply");

    /// <summary>What may feed an island.</summary>
    public static readonly string[] Sources = Words(
        "ExternalNetworkInjection SynchronousMachine EnergySource EquivalentInjection"
    );

    public static readonly string[] Injections =
    [
        .. Consumers,
        .. Sources,
        .. Words("AsynchronousMachine PowerElectronicsConnection StaticVarCompensator"),
    ];

    /// <summary>These only mark a node.</summary>
    public static readonly string[] Connectors = Words("BusbarSection Junction");

    /// <summary>These carry no current in a balanced grid.</summary>
    public static readonly string[] Earthing = Words("Ground GroundDisconnector GroundingImpedance PetersenCoil");

    public static readonly FrozenSet<string> Modelled =
    [
        .. Lines,
        .. Switches,
        .. Shunts,
        .. Injections,
        .. Connectors,
        "PowerTransformer",
    ];

    public static readonly string[] PhaseTapChangers = Words(
        "PhaseTapChangerLinear PhaseTapChangerSymmetrical PhaseTapChangerAsymmetrical PhaseTapChangerTabular"
    );

    private static readonly FrozenSet<string> Unused =
    [
        .. Words(
            """
            Diagram DiagramObject DiagramObjectPoint DiagramObjectGluePoint DiagramObjectStyle DiagramStyle
            TextDiagramObject VisibilityLayer Location PositionPoint CoordinateSystem ServiceLocation Name NameType
            Analog AnalogValue Discrete DiscreteValue Accumulator AccumulatorValue RegularTimePoint CurveData
            """
        ),
    ];

    private static readonly FrozenSet<string> Defining =
    [
        .. Words(
            """
            name ConductingEquipment ConnectivityNodeContainer EquipmentContainer BaseVoltage nominalVoltage
            PowerTransformer TransformerEnd Terminal OperationalLimitSet Equipment VoltageLevel r x b ratio
            """
        ),
    ];

    private static readonly FrozenSet<string> Properties =
    [
        .. Defining,
        .. Words(
            """
            DependentOn frequency

            TopologicalNode ConnectivityNode sequenceNumber connected phases boundaryPoint
            inService normallyInService open normalOpen ratedCurrent retained

            g gch bch r21 x21 endNumber ratedU ratedS phaseAngleClock

            step normalStep neutralStep lowStep highStep neutralU ltcFlag stepVoltageIncrement voltageStepIncrement
            stepPhaseShiftIncrement windingConnectionAngle xMin xMax RatioTapChangerTable PhaseTapChangerTable

            TapChangerControl RegulatingControl controlEnabled enabled mode discrete targetValue targetDeadband
            targetValueUnitMultiplier regulationStatus regulationTarget voltageMagnitude referencePriority
            lineDropCompensation InitialReactiveCapabilityCurve

            sections normalSections bPerSection gPerSection sectionNumber NonlinearShuntCompensator

            p q pfixed qfixed activePower reactivePower GeneratingUnit initialP maxOperatingP maxP minP ratedE storedE
            PowerElectronicsUnit PowerElectronicsConnection LoadResponse exponentModel pVoltageExponent
            minQ maxQ qVoltageExponent pConstantCurrent pConstantImpedance qConstantCurrent qConstantImpedance

            OperationalLimitType value normalValue limitType kind direction acceptableDuration isInfiniteDuration
            highVoltageLimit lowVoltageLimit

            v angle position continuousPosition continuousSections TapChanger ShuntCompensator Switch
            AngleRefTopologicalNode pInjection qInjection
            """
        ),
    ];

    private static readonly string[] StandardBodies = Words("iec.ch entsoe.eu ucaiug.io cim4.eu");

    public static bool IsUnused(string kind) => Unused.Contains(kind);

    public static bool IsRead(string property) => Properties.Contains(property);

    /// <summary>Whether only an object's definition has the property, and no profile that adds to it.</summary>
    public static bool Defines(string property) => Defining.Contains(property);

    /// <summary>Null for a tag that is not read. A vendor's tag may have a standard name and another meaning.</summary>
    public static string? PropertyOf(string space, string tag) =>
        StandardBodies.Any(body => space.Contains(body, StringComparison.OrdinalIgnoreCase))
        && Properties.TryGetValue(tag[(tag.LastIndexOf('.') + 1)..], out var property)
            ? string.Intern(property)
            : null;

    private static string[] Words(string text) => text.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
}
