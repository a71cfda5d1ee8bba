using Carryover.Contracts;
using Carryover.Files;

namespace Carryover.Server.Jobs;

/// <summary>What a user asks for, with every file already found: paths inside the settings and the design are not followed.</summary>
/// <param name="Kind">The command.</param>
/// <param name="History">The history files.</param>
/// <param name="Settings">The plan.yaml, if any.</param>
/// <param name="Flags">Values by the key of their setting.</param>
/// <param name="Design">An experiment's design, if any.</param>
internal sealed record JobRequest(
    JobKind Kind,
    IReadOnlyList<InputFile> History,
    InputFile? Settings,
    IReadOnlyDictionary<string, string> Flags,
    InputFile? Design = null
)
{
    /// <summary>A request that is sent again under the same key makes no second job.</summary>
    public string? IdempotencyKey { get; init; }
}
