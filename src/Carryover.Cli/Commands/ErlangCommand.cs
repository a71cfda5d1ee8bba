using System.CommandLine;
using System.Text.Json;
using Carryover.Core;
using Carryover.Core.Queueing;
using Carryover.Core.Requirements;
using Carryover.Core.Text;
using Carryover.Input.Settings;

namespace Carryover.Cli.Commands;

/// <summary>The one-period calculator.</summary>
internal static class ErlangCommand
{
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
    };

    public static Command Create()
    {
        var arrivals = Flags.Text("--arrivals", "N", "Customers in the interval");
        var interval = Flags.Text("--interval", "LENGTH", "The interval that they come in [default: 15m]");
        var handleTime = Flags.Text("--handle-time", "DURATION", "Mean time to serve one, such as 3m");
        var staff = Flags.Text(
            "--staff",
            "N",
            "Show what this many deliver, instead of finding the least that meet the target"
        );
        var target = Flags.Text(
            "--target",
            "SHARE/WAIT",
            "80/20 is 80% of customers within 20 seconds [default: 80/20]"
        );
        var shrinkage = Flags.Text(
            "--shrinkage",
            "SHARE",
            "Share of scheduled staff who are not serving [default: 0%]"
        );
        var maxOccupancy = Flags.Text(
            "--max-occupancy",
            "SHARE",
            "The most of their time that staff may spend serving [default: 100%]"
        );
        var patience = Flags.Text(
            "--patience",
            "DURATION",
            "Mean wait before hanging up, for Erlang A [default: none, which is Erlang C]"
        );
        var maxMeanWait = Flags.Text("--max-mean-wait", "DURATION", "A further target, on the mean wait");
        var maxAbandoned = Flags.Text(
            "--max-abandoned",
            "SHARE",
            "A further target, on the share who hang up or are turned away"
        );
        var waitingRoom = Flags.Text(
            "--waiting-room",
            "N",
            "The most who can wait; more are turned away [default: none, no limit]"
        );
        var blocking = Flags.Text(
            "--blocking",
            "SHARE",
            "Find the lines that turn at most this share away when nobody can wait, by Erlang B"
        );
        var json = new Option<bool>("--json") { Description = "Print JSON" };
        arrivals.Required = true;
        handleTime.Required = true;
        var command = new Command("erlang", "Work out the staff for one period, or what a given staff deliver")
        {
            arrivals,
            interval,
            handleTime,
            staff,
            target,
            shrinkage,
            maxOccupancy,
        };
        return command
            .With(patience, waitingRoom, maxMeanWait, maxAbandoned, blocking, json)
            .Does(
                (parsed, _) =>
                {
                    var queue = new SteadyState(
                        parsed.Given(arrivals)!.Number(0, 1e9) / (60.0 * (parsed.Given(interval)?.Minutes() ?? 15)),
                        parsed.Given(handleTime)!.Seconds()
                    )
                    {
                        PatienceSeconds =
                            parsed.Given(patience) is { } wait && !wait.Is("none") ? wait.Seconds() : null,
                        WaitingRoom = parsed.Given(waitingRoom)?.WaitingRoom(),
                    };
                    if (parsed.Given(blocking) is { } share)
                    {
                        if (queue.WaitingRoom > 0)
                        {
                            throw new InputException(
                                "--blocking is for lines at which nobody can wait; with --waiting-room, "
                                    + "use --max-abandoned"
                            );
                        }

                        int lines = parsed.Given(staff)?.Whole(0, Limits.Staff)
                            ?? Erlang.Lines(queue.Load, share.Share(1e-6, 0.99));
                        ShowLines(queue.Load, lines, parsed.GetValue(json));
                        return ExitCode.Done;
                    }

                    var goal = (parsed.Given(target)?.Target() ?? new StaffingRules().Target) with
                    {
                        MaxMeanWaitSeconds = parsed.Given(maxMeanWait)?.Seconds(),
                        MaxAbandoned = parsed.Given(maxAbandoned)?.Share(0.001, 0.99),
                    };
                    double absent = parsed.Given(shrinkage)?.Share(0, 0.95) ?? 0;
                    double cap = parsed.Given(maxOccupancy)?.Share(0.05, 1) ?? 1;
                    var answer = parsed.Given(staff) is { } given
                        ? queue.With(given.Whole(0, Limits.Staff), goal.WaitSeconds)
                        : queue.LeastStaff(goal, cap);
                    int scheduled = Shrinkage.Scheduled(answer.Staff, absent);
                    if (parsed.GetValue(json))
                    {
                        ShowJson(queue, goal, answer, scheduled);
                    }
                    else
                    {
                        string withShrinkage =
                            absent > 0 ? $" ({scheduled:N0} with {absent * 100:0.#}% shrinkage)" : "";
                        Show(queue, goal, answer, withShrinkage);
                    }

                    return ExitCode.Done;
                }
            );
    }

    private static void ShowLines(double load, int lines, bool asJson)
    {
        double blocking = Erlang.B(lines, load);
        if (asJson)
        {
            Console.WriteLine(
                JsonSerializer.Serialize(
                    new
                    {
                        Lines = lines,
                        Load = load,
                        Blocking = blocking,
                    },
                    Json
                )
            );
        }
        else
        {
            Console.WriteLine($"{lines:N0} lines for a load of {load:N2}: {blocking * 100:0.00}% are turned away");
        }
    }

    private static void ShowJson(SteadyState queue, ServiceTarget target, QueueMeasures answer, int scheduled)
    {
        var figures = new
        {
            answer.Staff,
            StaffWithShrinkage = scheduled,
            queue.Load,
            Stable = answer.IsStable,
            answer.ServiceLevel,
            answer.WaitProbability,
            MeanWaitSeconds = answer.IsStable ? answer.MeanWaitSeconds : (double?)null,
            answer.Occupancy,
            answer.Abandoned,
            MeetsTarget = target.IsMetBy(
                answer.ServiceLevel,
                answer.MeanWaitSeconds,
                answer.Abandoned,
                answer.TurnedAway
            ),
            answer.TurnedAway,
        };
        Console.WriteLine(JsonSerializer.Serialize(figures, Json));
    }

    private static void Show(SteadyState queue, ServiceTarget target, QueueMeasures answer, string withShrinkage)
    {
        var nearby = Enumerable
            .Range(answer.Staff - 2, 5)
            .Where(staff => staff >= 0)
            .Select(staff => queue.With(staff, target.WaitSeconds));
        string service = answer.IsStable
            ? $"{answer.ServiceLevel * 100:0.0}% within {target.WaitSeconds:0.###} s"
            : "unstable, the queue grows without end";
        Terminal.Show(
            new SummaryTable(
                $"{answer.Staff:N0} staff{withShrinkage} for a load of {queue.Load:N2}: {service}",
                ["", "Staff", "In time", "Have to wait", "Mean wait", "Hang up", .. IfRoom("Turned away"), "Occupancy"],
                [.. nearby.Select(Row)]
            )
        );

        string[] IfRoom(string cell) => queue.WaitingRoom is null ? [] : [cell];

        string[] Row(QueueMeasures row) =>
            [
                row.Staff == answer.Staff ? ">" : "",
                $"{row.Staff:N0}",
                $"{row.ServiceLevel * 100:0.0}%",
                $"{row.WaitProbability * 100:0.0}%",
                row.IsStable ? $"{row.MeanWaitSeconds:N1} s" : "unstable",
                $"{row.Abandoned * 100:0.0}%",
                .. IfRoom($"{row.TurnedAway * 100:0.0}%"),
                $"{row.Occupancy * 100:0.0}%",
            ];
    }
}
