using Carryover.Core.Time;
using Carryover.Planning.Control;
using Carryover.Planning.Shifts;

namespace Carryover.Output.Control;

/// <summary>A change, in words that a manager can act on.</summary>
internal sealed class ChangeWords(Change change, Timeline day)
{
    private const double WholeMoney = 10;

    /// <summary>An earlier line is about another person of the same description.</summary>
    public bool IsAnother { get; init; }

    private string Somebody => IsAnother ? "somebody else" : "somebody";

    private string Who =>
        change.Person ?? (change.Before is { } shift ? $"{Somebody} on the {Times(shift)} shift" : Somebody);

    public static ChangeWords[] Of(IEnumerable<Change> changes, Timeline day)
    {
        HashSet<string> said = [];
        return
        [
            .. changes.Select(change => new ChangeWords(change, day)
            {
                IsAnother = !said.Add(new ChangeWords(change, day).Who),
            }),
        ];
    }

    public string What() =>
        change.Kind switch
        {
            ChangeKind.MoveBreak => MovedBreak(),
            ChangeKind.Extend => Extension(change.Before!, change.After!),
            ChangeKind.CallIn => $"Call in {Who} from {At(change.After!.StartMinute)} to {At(change.After.EndMinute)}",
            ChangeKind.SendHome => $"Offer {Who} {TimeOff()}",
            _ => Absence(),
        };

    /// <summary>Such as "Ask Ana Silva to stay until 18:30 (costs 45, +1.8 points)".</summary>
    public string WithWorth() => $"{What()} ({Money(change.Cost)}, {100 * change.ServiceGain:+0.0;−0.0;0.0} points)";

    public static string Money(double cost)
    {
        string amount = Math.Abs(cost).ToString(Math.Abs(cost) < WholeMoney ? "0.##" : "N0");
        if (amount == "0")
        {
            return "costs nothing";
        }

        return cost > 0 ? $"costs {amount}" : $"saves {amount}";
    }

    private string MovedBreak()
    {
        var old = change.Before!.Breaks.Except(change.After!.Breaks).First();
        return $"Move the break of {Who} from {At(old.StartMinute)} to {At(change.Span().From)}";
    }

    private string Extension(ScheduledShift before, ScheduledShift after) =>
        after.StartMinute < before.StartMinute
            ? $"Ask {Who} to start early, at {At(after.StartMinute)}"
            : $"Ask {Who} to stay until {At(after.EndMinute)}";

    private string TimeOff()
    {
        if (change.After is not { } left)
        {
            return "the day off";
        }

        return left.StartMinute > change.Before!.StartMinute
            ? $"a later start, at {At(left.StartMinute)}"
            : $"an early finish, at {At(left.EndMinute)}";
    }

    private string Absence()
    {
        string who = change.Person ?? char.ToUpperInvariant(Who[0]) + Who[1..];
        return change.After is { } late ? $"{who} comes late, at {At(late.StartMinute)}" : $"{who} is absent";
    }

    private string Times(ScheduledShift shift) => $"{At(shift.StartMinute)}-{At(shift.EndMinute)}";

    private string At(int minute) => $"{day.LocalAt(minute):HH:mm}";
}
