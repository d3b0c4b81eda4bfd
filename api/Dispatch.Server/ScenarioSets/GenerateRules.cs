using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Grid;
using Dispatch.Server.Configuration;
using Dispatch.Server.Validation;

namespace Dispatch.Server.ScenarioSets;

/// <summary>What the options for making scenarios must hold, for one day or for a backtest.</summary>
internal sealed class ScenarioOptionRules : Rules<ScenarioOptions>
{
    public ScenarioOptionRules(Limits limits) =>
        Finds(options =>
            {
                Limits.Require(options.Count ?? 0, "scenarios", limits.MaxScenarios);
                Limits.Require(Rules.MinutesPerDay / Math.Max(1, options.MinutesPerStep), "steps", limits.MaxSteps);
                return [];
            })
            .Holds(options => options.Count, count => !(count < 1), "must be at least 1")
            .Holds(
                options => options.ReduceTo,
                (options, few) => !(few < 1 || few > options.ScenarioCount),
                "must be from 1 to count"
            )
            .Holds(
                options => options.StepMinutes,
                minutes => minutes is null || (minutes > 0 && Rules.MinutesPerDay % minutes == 0),
                "must divide a day, as 5, 15, 30 and 60 do"
            )
            .Holds(options => options.Country, country => country is null ? null : HolidayCalendars.FaultOf(country))
            .Part(options => options.Prices, new PriceOptionRules())
            .Part(
                options => options.ConnectionVoltage,
                new Rules<ConnectionVoltage>()
                    .Within(voltage => voltage.MinPu, Rules.LowestConnectionPu, Rules.HighestConnectionPu)
                    .Within(voltage => voltage.MaxPu, Rules.LowestConnectionPu, Rules.HighestConnectionPu)
                    .Holds(
                        voltage => voltage.MinPu,
                        (voltage, _) => !(voltage.MinPu > voltage.MaxPu),
                        "must not be above maxPu"
                    )
                    .Holds(
                        voltage => voltage.Series,
                        (voltage, series) => series is null || voltage is { MinPu: null, MaxPu: null },
                        "cannot stand beside minPu and maxPu"
                    )
            );
}

/// <summary>What a request for one day's scenarios must hold.</summary>
internal sealed class GenerateRules : Rules<GenerateRequest>
{
    private const int LongestMemoryDays = 7500;

    public GenerateRules(Limits limits)
    {
        Include(new ScenarioOptionRules(limits));
        Finds(request =>
        {
            var dates = request.ReferenceDates;
            Limits.Require(dates?.Length ?? 0, "scenarios", limits.MaxScenarios);
            return
            [
                .. Rules.If(dates is [], "referenceDates", "needs at least one date"),
                .. Rules.If(
                    dates is not null && request.Count is { } count && count != dates.Length,
                    "count",
                    "must be the number of referenceDates, or be left out"
                ),
                .. Rules.If(request.KnownUntil?.Year > Rules.LastYear, "knownUntil", Rules.YearForm),
                .. (dates ?? [])
                    .Index()
                    .Where(date => request.Date.DayNumber - date.Item.DayNumber is <= 0 or > LongestMemoryDays)
                    .Select(date => new Fault($"referenceDates[{date.Index}]", "must be in the 20 years before date")),
            ];
        });
    }
}
