using Carryover.Files;

namespace Carryover.Server.Jobs;

/// <summary>What a user asks for, with every file already found.</summary>
/// <param name="Command">plan, backtest or experiment.</param>
/// <param name="History">The history files.</param>
/// <param name="Settings">The plan.yaml, if any. Paths in it are not followed.</param>
/// <param name="Flags">Values by the key of their setting.</param>
internal sealed record JobRequest(string Command, IReadOnlyList<InputFile> History, InputFile? Settings, IReadOnlyDictionary<string, string> Flags);
