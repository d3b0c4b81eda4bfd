using Dispatch.Contracts;
using Dispatch.Series;

namespace Dispatch.Forecasting;

/// <summary>A profile and its measurements; without any, it is solar and follows irradiance.</summary>
/// <param name="RatedKw">Of all the elements that follow it, with the scaling by which they share it.</param>
internal sealed record ProfileSource(
    string Network,
    string Name,
    SeriesKind Kind,
    double RatedKw,
    TimeSeries? Measured,
    TimeSeries[] Weather,
    TimeSeries? Irradiance
)
{
    /// <summary>The series whose past days it follows.</summary>
    public TimeSeries Series => Measured ?? Irradiance!;

    public string Label => $"{Sources.LabelOf(Series)} of network \"{Network}\"";

    public static SeriesKind KindOf(IEnumerable<ProfiledElement> followers) =>
        followers.Any(element => element is Load) ? SeriesKind.Load : SeriesKind.Generation;

    /// <summary>Its power, from values of its <see cref="Series"/>.</summary>
    public double[] ActiveKwOf(double[] values) => Measured is null ? FromIrradiance(values) : values;

    /// <summary>P = rating G / (1000 W/m²), up to the rating: panels are rated at that irradiance G.</summary>
    public double[] FromIrradiance(double[] wattsPerSquareMetre) =>
        [.. wattsPerSquareMetre.Select(watts => RatedKw * Math.Clamp(watts / 1000, 0, 1))];
}
