using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Grid;
using Dispatch.Threading;

namespace Dispatch.Planning.Backtesting;

/// <summary>
/// Replays past days against history: scenarios, plan, and the day itself, each from what was known at its time.
/// </summary>
public sealed class Backtester(IReadOnlyList<NetworkHistory> history, BacktestRequest request)
{
    private const double DefaultToleranceKw = 10;

    private readonly ScenarioOptions options = request.Scenarios ?? new();

    private Figures Figures => new(options.MinutesPerStep / 60.0, request.ToleranceKw ?? DefaultToleranceKw);

    /// <param name="state">Where an earlier run had got to, if there was one.</param>
    /// <param name="save">Is given the state after each day.</param>
    public BacktestResult Run(
        BacktestState? state,
        Action<BacktestState> save,
        Action<JobProgress> report,
        CancellationToken cancellation
    )
    {
        var days = request.To.DayNumber - request.From.DayNumber + 1;
        state ??= new(request.From, [], [], new BacktestState.Charge?[request.Methods.Length]);
        while (state.Next <= request.To)
        {
            var done = state.Next.DayNumber - request.From.DayNumber;
            report(new() { Message = $"Day {done + 1} of {days}: {state.Next:O}", Fraction = (double)done / days });
            state = Advance(state, cancellation) with { Next = state.Next.AddDays(1) };
            save(state);
        }

        return ResultOf(state);
    }

    private static IEnumerable<string> Warn(IEnumerable<BacktestRow> rows, string cause) =>
        from method in rows.GroupBy(row => row.Method, row => $"{row.Date:O}")
        select $"With {method.Key}, {cause} on {ShortList.Of([.. method.Distinct()], "more days")}.";

    private BacktestResult ResultOf(BacktestState state)
    {
        string[] warnings =
        [
            .. HolidayCalendars.Warnings(options),
            .. Warn(state.Days.Where(day => day.Converged == false), "the plan did not converge"),
            .. Warn(
                state.Days.Where(day => day.DoubtedSteps > 0),
                "the setpoints doubted a measured value, and used the forecast"
            ),
        ];
        return new()
        {
            Totals = [.. state.Days.GroupBy(day => (day.Method, day.Network)).Select(rows => Figures.Total([.. rows]))],
            Days = state.Days,
            Skipped = state.Skipped,
            Currency = state.Currency,
            Warnings = warnings.Length > 0 ? warnings : null,
        };
    }

    private BacktestState Advance(BacktestState state, CancellationToken cancellation)
    {
        try
        {
            var days = RunMethods(state, cancellation);
            return state with
            {
                Days = [.. state.Days, .. days.SelectMany(day => day.Rows(Figures))],
                Charges = [.. days.Select(day => day.ChargeAtEnd())],
                Currency = days[0].Currency,
            };
        }
        catch (DispatchException exception)
            when (exception.Code
                    is ProblemCodes.InsufficientHistory
                        or ProblemCodes.PowerFlowDiverged
                        or ProblemCodes.InvalidRequest
            )
        {
            // The batteries rest through a skipped day, so the next is planned from their real charge.
            return state with
            {
                Skipped = [.. state.Skipped, new() { Date = state.Next, Reason = exception.Message }],
                Charges = [.. state.Charges.Select(charge => charge?.Rested())],
            };
        }
    }

    // All methods get the same scenarios, and each has batteries of its own.
    private BacktestDay[] RunMethods(BacktestState state, CancellationToken cancellation)
    {
        var (date, networks) = (state.Next, history.ToDictionary(one => one.Network.Id!, one => one.Network));
        var real = new PlanningInputs(request.Network, networks, MeasuredDay.Of(history, options, date));
        var forecast = real with
        {
            ScenarioSets = ScenarioGenerator.Generate(history, GenerateFor(date), cancellation),
        };
        var days = new BacktestDay[request.Methods.Length];
        ParallelLoop.For(days.Length, index =>
        {
            var (method, charge) = (request.Methods[index], state.Charges[index]);
            days[index] = BacktestDay.Run(request, date, method, forecast, real, charge, cancellation);
        });
        return days;
    }

    // A request is the options and a date. By way of JSON, an option that is added later cannot be forgotten here.
    private GenerateRequest GenerateFor(DateOnly date)
    {
        var fields = JsonSerializer.SerializeToNode(options, DispatchJson.Options)!;
        fields["date"] = JsonSerializer.SerializeToNode(date);
        return fields.Deserialize<GenerateRequest>(DispatchJson.Options)!;
    }
}
