using System.CommandLine;
using System.Globalization;
using Carryover.Cli;
using Carryover.Cli.Commands;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

RootCommand root = new("Plans staff and shifts for many sites from their history of customer arrivals, and checks the plan by simulation.")
{
    JobCommands.Plan(),
    StepCommands.Forecast(),
    StepCommands.Requirements(),
    StepCommands.Schedule(),
    SimulateCommand.Create(),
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
var parsed = root.Parse(args.Length > 0 ? args : ["--help"], new ParserConfiguration { ResponseFileTokenReplacer = null });
return (int)await Exit.From(parsed);
