namespace Dispatch.Planning.Admm;

/// <summary>The terms on which every side solves in an iteration.</summary>
/// <param name="Price">Of a current limit, in kW² per kW.</param>
/// <param name="IsTrial">Whether the sides only answer, and keep their schedules.</param>
internal sealed record LimitTerms(double Price, bool IsTrial = false);
