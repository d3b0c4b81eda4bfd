using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Grid;
using Dispatch.Series;
using Dispatch.Threading;

namespace Dispatch.Planning.Backtesting;

/// <summary>
/// Replays past days against history: scenarios, plan, and the day itself, each from what was known at its time.
/// </summary>
public sealed class Backtester(IReadOnlyList<NetworkHistory> history, BacktestRequest request)
{
    private const double DefaultToleranceKw = 10;

    private readonly ScenarioOptions options = request.Scenarios ?? new();

    // Scenarios depend on history alone, so the next day's are made on a spare core while this one is replayed.
    private (DateOnly Date, Dictionary<string, ScenarioSet> Sets)? prepared;

    private bool IsCausal => request.ControlMode == ControlModes.Causal;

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
            .. state.ControlWarning is { } caution ? [caution] : (string[])[],
            .. Warn(
                state.Days.Where(day => state.UnsolvedIdle?.Contains(day.Date!.Value) == true),
                "the figures without batteries or with idle ones have no power flow, and count as violated,"
            ),
            .. Warn(
                state.Days.Where(day => day.Failure is not null),
                "the power flow diverged, and the day counts as failed,"
            ),
            .. Warn(state.Days.Where(day => day.Converged == false), "the plan did not converge"),
            .. Warn(
                state.Days.Where(day => day.DoubtedSteps > 0),
                "the setpoints doubted a measured value, and used the forecast"
            ),
        ];
        return new()
        {
            Control = request.ControlMode,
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
            var meters = new MeasuredDay(history, options, state.Next);
            var days = RunMethods(state, meters, cancellation);
            return state with
            {
                Days = [.. state.Days, .. days.SelectMany(day => day.Rows(Figures))],
                Charges = [.. days.Select(day => day.ChargeAtEnd())],
                Currency = days[0].Currency,
                ControlWarning = IsCausal ? ControlWarning(meters) : null,
                UnsolvedIdle = days.Any(day => day.IsIdleUnsolved)
                    ? [.. state.UnsolvedIdle ?? [], state.Next]
                    : state.UnsolvedIdle,
            };
        }
        catch (DispatchException exception)
            when (exception.Code is ProblemCodes.InsufficientHistory or ProblemCodes.InvalidRequest)
        {
            // The batteries rest through a skipped day, so the next is planned from their real charge.
            return state with
            {
                Skipped = [.. state.Skipped, new() { Date = state.Next, Reason = exception.Message }],
                Charges = [.. state.Charges.Select(charge => charge?.Rested())],
            };
        }
    }

    private string? ControlWarning(MeasuredDay meters) =>
        meters.ReadingMinutes == options.MinutesPerStep
            ? "The readings are no finer than the plan, so causal control could make up for nothing within a step. "
                + "Control from faster readings lies between these figures and those of \"ideal\"."
        : meters.CoarsestMinutes > meters.ReadingMinutes
            ? $"A profile is read only every {meters.CoarsestMinutes} minutes, and is taken as flat in between. "
                + $"That flatters causal control, which sees the connection every {meters.ReadingMinutes} minutes."
        : null;

    // All methods get the same scenarios, and each has batteries of its own.
    private BacktestDay[] RunMethods(BacktestState state, MeasuredDay meters, CancellationToken cancellation)
    {
        var (date, networks) = (
            state.Next,
            history.ToDictionary(one => one.Network.Id!, one => request.Scaled(one.Network))
        );
        var real = new PlanningInputs(
            request.Network,
            networks,
            meters.InStepsOf(IsCausal ? meters.ReadingMinutes : options.MinutesPerStep)
        );
        var forecast = real with { ScenarioSets = ScenariosOf(date, cancellation) };
        var practice = new Practice
        {
            Meters = meters,
            IsCausal = IsCausal,
            Revisions = request.Revisions,
            NextPlanAt = PlanningTimeOn(date),
        };
        var days = new BacktestDay[request.Methods.Length];
        ParallelLoop.For(days.Length + (date < request.To ? 1 : 0), index =>
        {
            if (index == days.Length)
            {
                Prepare(date.AddDays(1), cancellation);
                return;
            }

            var (method, charge) = (request.Methods[index], state.Charges[index]);
            days[index] = new(request, date, method, (forecast, real), practice, charge, cancellation);
        });
        return days;
    }

    private Dictionary<string, ScenarioSet> ScenariosOf(DateOnly date, CancellationToken cancellation) =>
        prepared?.Date == date
            ? prepared.Value.Sets
            : ScenarioGenerator.Generate(history, options.For(date, PlanningTimeOn(date.AddDays(-1))), cancellation);

    private void Prepare(DateOnly date, CancellationToken cancellation)
    {
        try
        {
            prepared = (date, ScenariosOf(date, cancellation));
        }
        catch (DispatchException)
        {
            // It shows again on its own day.
        }
    }

    private DateTimeOffset PlanningTimeOn(DateOnly date) =>
        LocalDay.At(date, request.PlanningTime!.Value, LocalDay.FindZone(history[0].Network.Zone)!);
}
