using System.CommandLine;
using System.CommandLine.Invocation;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Server.Api;
using Carryover.Server.Jobs;
using Carryover.Storage;

namespace Carryover.Cli;

internal enum ExitCode
{
    Done = 0,
    Failed = 1,
    RuleBroken = Failed,
    BadInput = 2,
    SomeSitesFailed = 3,
    Interrupted = 130,
}

/// <summary>Turns whatever goes wrong into one message and an exit code.</summary>
internal static class Exit
{
    public static async Task<ExitCode> From(ParseResult parsed)
    {
        if (parsed.Action is ParseErrorAction)
        {
            string command = parsed.CommandResult.Command is RootCommand ? "" : $"{parsed.Tokens[0].Value} ";
            Terminal.Error($"{parsed.Errors[^1].Message} See 'carryover {command}--help'.");
            return ExitCode.BadInput;
        }

        try
        {
            return (ExitCode)
                await parsed.InvokeAsync(
                    new InvocationConfiguration
                    {
                        EnableDefaultExceptionHandler = false,
                        ProcessTerminationTimeout = TimeSpan.FromDays(1),
                    }
                );
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            bool isBadInput = error is InputException or PlanningException or JobException;
            bool isExpected =
                isBadInput || error is StoreException or ServerException or IOException or UnauthorizedAccessException;
            Terminal.Error(
                isExpected
                    ? error.Message
                    : $"{error.GetType().Name}: {error.Message} This is a fault in Carryover; "
                        + "set CARRYOVER_DEBUG=1 to see where."
            );
            if (Environment.GetEnvironmentVariable("CARRYOVER_DEBUG") is { Length: > 0 })
            {
                Console.Error.WriteLine(error);
            }

            return isBadInput ? ExitCode.BadInput : ExitCode.Failed;
        }
    }

    public static Command Does(this Command command, Func<ParseResult, CancellationToken, Task<ExitCode>> action)
    {
        command.SetAction(async (parsed, cancellation) => (int)await action(parsed, cancellation));
        return command;
    }

    public static Command Does(this Command command, Func<ParseResult, CancellationToken, ExitCode> action) =>
        command.Does((parsed, cancellation) => Task.Run(() => action(parsed, cancellation), cancellation));
}
