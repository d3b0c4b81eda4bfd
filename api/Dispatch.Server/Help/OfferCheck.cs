using Dispatch.Contracts;
using Dispatch.Planning.Model;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Help;

/// <summary>Whether what a participant has sent can go into a solve or a record.</summary>
internal static class OfferCheck
{
    private const int MostCorners = 64;
    private const double LargestKwh = 1000 * Rules.LargestKw,
        LargestCost = 1e12;

    public static bool IsSound(GivenHelp? given, Horizon day) =>
        new[] { given?.MoreKwh, given?.LessKwh }.All(kwh =>
            Fits(kwh?.Select(one => one ?? 0).ToArray(), day.Steps, 0, LargestKwh)
        );

    public static bool IsSound(Offer? offer, Horizon day, OfferRequest asked)
    {
        var left = day.Steps - Math.Max(0, day.StepAt(asked.Time));
        var points = day.Scenarios * left;
        return offer is not null
            && (asked.ForRevision == true ? offer.Reach is null : offer.Reach?.Length <= MostCorners)
            && (offer.Reach ?? []).Append(offer.Drawn).Append(offer.Own).All(IsSound)
            && Fits([offer.TargetKw], 1, -Rules.LargestKw, Rules.LargestKw)
            && Fits(offer.PlanKw, left, -Rules.LargestKw, Rules.LargestKw)
            && Fits(offer.OwnKw, points, -Rules.LargestKw, Rules.LargestKw)
            && Fits(offer.LessKw, points, 0, Rules.LargestKw)
            && Fits(offer.MoreKw, points, 0, Rules.LargestKw)
            && Fits(offer.LessKwh, points, 0, LargestKwh)
            && Fits(offer.MoreKwh, points, 0, LargestKwh)
            && (offer.CurtailableKw is null || Fits(offer.CurtailableKw, points, 0, Rules.LargestKw))
            && (offer.PlannedLessKwh is null || Fits(offer.PlannedLessKwh, left, 0, LargestKwh))
            && Fits(
                [offer.MaxRevisionKw ?? 0, offer.Weight, offer.Effort, offer.MovePrice, offer.CurtailmentPrice],
                5,
                0,
                LargestCost
            );
    }

    private static bool IsSound(ConnectionPower? power) =>
        power is not null && Fits([power.ActiveKw, power.ReactiveKvar], 2, -Rules.LargestKw, Rules.LargestKw);

    private static bool Fits(double[]? values, int length, double lowest, double highest) =>
        values?.Length == length && Array.TrueForAll(values, value => value >= lowest && value <= highest);
}
