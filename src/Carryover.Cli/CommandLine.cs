using System.CommandLine;
using System.Globalization;
using Carryover.Cli.Commands;
using Carryover.Jobs;

namespace Carryover.Cli;

internal static class CommandLine
{
    private const string Description =
        "Plans staff and shifts for many sites from their history of customer arrivals, "
        + "and checks the plan by simulation.";

    /// <summary>The kinds of job that this process reads, runs and writes.</summary>
    public static JobKinds Kinds { get; private set; } = JobKinds.Standard;

    public static async Task<int> Run(string[] args, JobKinds kinds)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Kinds = kinds;
        RootCommand root = new(Description)
        {
            JobCommands.Plan(),
            StepCommands.Forecast(),
            StepCommands.Requirements(),
            RosterCommands.Schedule(),
            SimulateCommand.Create(),
            RosterCommands.Roster(),
            RosterCommands.Check(),
            AdjustCommand.Create(),
            JobCommands.Backtest(),
            JobCommands.Experiment(),
            ErlangCommand.Create(),
            InitCommand.Create(),
            InspectCommand.Create(),
            JobsCommand.Create(),
            ServerCommands.Serve(),
            ServerCommands.Silo(),
            ServerCommands.Gateway(),
        };

        // A file may be called @anything, so no argument is taken for a file of further arguments.
        var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
        return (int)await Exit.From(root.Parse(args.Length > 0 ? args : ["--help"], parsing));
    }
}
