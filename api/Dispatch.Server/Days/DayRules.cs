using Dispatch.Contracts;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Days;

/// <summary>What the choice of a day's dispatch must hold.</summary>
internal sealed class DayDispatchRules : Rules<DayDispatch>
{
    public DayDispatchRules() => Id(choice => choice.Id);
}
