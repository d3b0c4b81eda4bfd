using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Planning.Backtesting;

namespace Dispatch.Testing;

/// <summary>
/// A real load on one bus, with a battery of 7 times its mean forecast error in kVA and 15 hours of it in kWh. It is
/// revised each hour an hour ahead, under ideal control: by a backtest, and by the <see cref="SimpleRule"/>.
/// </summary>
/// <param name="ErrorKwh">Of the scenarios' mean, over all days.</param>
public sealed record RevisedSeries(double ErrorKwh, Settled Backtest, Settled Rule)
{
    public static RevisedSeries Of(ScoredSeries scored, string folder, DateOnly from, DateOnly to)
    {
        var series = ScoredSeries.Read(folder, scored.File)[scored.Column];
        var (site, options) = (scored.Site(series), new ScenarioOptions { StepMinutes = series.StepMinutes });
        NetworkHistory With(Battery? battery) =>
            new(
                site with
                {
                    Batteries = battery is null ? null : [battery],
                },
                new Dictionary<string, Series.TimeSeries> { [series.Name] = series }
            );
        List<double> errorKw =
        [
            .. Enumerable
                .Range(from.DayNumber, to.DayNumber - from.DayNumber + 1)
                .SelectMany(day => ErrorsOn(DateOnly.FromDayNumber(day), With(null), options)),
        ];
        var meanKw = errorKw.Average(Math.Abs);
        var battery = new Battery
        {
            Id = "bess",
            Bus = site.Connection.Bus,
            RatedKva = 7 * meanKw,
            CapacityKwh = 15 * meanKw,
            MinSoc = 0.1,
            MaxSoc = 0.9,
            InitialSoc = 0.5,
        };
        var request = new BacktestRequest
        {
            Network = site.Id!,
            From = from,
            To = to,
            Methods = [DispatchMethods.Centralized],
            Objective = Objectives.Imbalance,
            Control = ControlModes.Ideal,
            Revisions = new(),
            Scenarios = options,
        };
        var figures = new Backtester([With(battery)], request)
            .Run(null, _ => { }, _ => { }, default)
            .Totals[0]
            .Controlled;
        return new(
            errorKw.Sum(Math.Abs) * series.StepMinutes / 60,
            new(figures.ImbalanceKwh, figures.RevisedKwh!.Value),
            SimpleRule.Run(
                errorKw,
                series.StepMinutes,
                battery.RatedKva,
                (battery.MaxSoc - battery.MinSoc) * battery.CapacityKwh
            )
        );
    }

    // None on a day that a backtest skips.
    private static double[] ErrorsOn(DateOnly date, NetworkHistory history, ScenarioOptions options)
    {
        double[][] LoadsIn(Dictionary<string, ScenarioSet> sets) =>
            [.. sets.Values.Single().Scenarios.Select(scenario => scenario.ActiveKw.Values.Single())];
        try
        {
            var forecast = LoadsIn(
                ScenarioGenerator.Generate([history], new() { Date = date, StepMinutes = options.StepMinutes }, default)
            );
            return
            [
                .. LoadsIn(MeasuredDay.Of([history], options, date))[0]
                    .Select((kw, step) => kw - forecast.Average(one => one[step])),
            ];
        }
        catch (DispatchException exception) when (exception.Code == ProblemCodes.InsufficientHistory)
        {
            return [];
        }
    }
}
