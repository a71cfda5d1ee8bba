using Carryover.Cli;
using Carryover.Jobs;

return await CommandLine.Run(args, JobKinds.Standard);
