using Dispatch.Contracts;

namespace Dispatch.Formats.Schedules;

/// <summary>Energy identification codes: fifteen characters, and one that checks them.</summary>
public static class EicCodes
{
    private const string Characters = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-";
    private const int Length = 16;

    /// <summary>Of codes that seem swapped. The third character is X for a party, and Y for an area.</summary>
    public static string[] WarningsOf(ScheduleOptions schedule) =>
        [
            .. from field in new (string Name, string Code)[]
            {
                ("sender", schedule.Sender),
                ("receiver", schedule.Receiver),
                ("area", schedule.Area),
            }
            let isArea = field.Name == "area"
            where field.Code[2] != (isArea ? 'Y' : 'X')
            select $"schedule.{field.Name} is not the EIC code of {(isArea ? "an area" : "a party")}.",
            .. schedule.Sender == schedule.Receiver ? ["schedule.sender is also the receiver."] : (string[])[],
        ];

    /// <summary>Null for a sound code, and for none.</summary>
    public static string? FaultOf(string? code)
    {
        if (code is null)
        {
            return null;
        }

        if (code.Length != Length || !code.All(Characters.Contains))
        {
            return "must be an EIC code: 16 capital letters, digits or hyphens";
        }

        // check = 36 - ((Σ weight value - 1) mod 37), with weights from 16 down to 2. A hyphen is never issued.
        var sum = code[..^1].Select((character, index) => (Length - index) * Characters.IndexOf(character)).Sum();
        var check = Characters[36 - ((sum + 36) % 37)];
        return check == code[^1] && check != '-'
            ? null
            : "is no EIC code, since its last character does not check the others; look for a typing error";
    }
}
