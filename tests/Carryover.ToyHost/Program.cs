using Carryover.Cli;
using Carryover.Jobs;
using Carryover.ToyHost;

// The real program with one more kind of job, as a process that tests can kill.
return await CommandLine.Run(args, new JobKinds([.. JobKinds.Standard.All, SharesJob.Kind]));
