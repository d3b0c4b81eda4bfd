using Dispatch.Series;

namespace Dispatch.Planning.Metering;

/// <summary>What a channel carries. The names are stored with each reading and day, so none may change.</summary>
public enum Quantity
{
    ConnectionKw,
    VoltagePu,

    /// <summary>A profile's power, measured or estimated.</summary>
    ActiveKw,

    /// <summary>The same again where it is estimated.</summary>
    EstimatedKw,
    Soc,
    BatteryKw,
    OrderedKw,
    OrderedKvar,

    /// <summary>A battery's power in either direction: as read, or else as ordered.</summary>
    ThroughputKw,

    /// <summary>As read, or else as ordered.</summary>
    CurtailedKw,
    OrderedCurtailmentKw,

    /// <summary>Of the top network: 1 in a reading with a doubted value.</summary>
    Doubted,

    /// <summary>Of the top network: 1 in a reading that was answered with a fallback.</summary>
    Fallback,

    /// <summary>The meter's own count since the step began, in a reading under a plan.</summary>
    StepEnergyKwh,
}

/// <summary>One quantity of a network, or of one of its profiles or devices, from reading to reading.</summary>
public readonly record struct Channel(string Network, Quantity Quantity, string Name = "")
{
    /// <summary>As it is stored. Of the three parts, only a name may hold a slash.</summary>
    public string Key => $"{Network}/{Quantity}/{Name}";

    /// <summary>Its value in a sample, or NaN where it is not known.</summary>
    public double In(Sample? sample) => sample?.Values.GetValueOrDefault(Key, double.NaN) ?? double.NaN;

    /// <summary>
    /// How far a device's output has moved since a sample, but only as far as was ordered then, so that a faulty meter
    /// adds nothing. It is 0 where any of that is not known.
    /// </summary>
    public double FollowedKw(Quantity order, Sample sample, double laterKw)
    {
        var beforeKw = In(sample);
        var (orderedKw, changeKw) = ((this with { Quantity = order }).In(sample) - beforeKw, laterKw - beforeKw);
        return double.IsFinite(orderedKw + changeKw)
            ? Math.Clamp(changeKw, Math.Min(0, orderedKw), Math.Max(0, orderedKw))
            : 0;
    }

    public static Channel Parse(string key)
    {
        var parts = key.Split('/', 3);
        return new(parts[0], Enum.Parse<Quantity>(parts[1]), parts[2]);
    }
}
