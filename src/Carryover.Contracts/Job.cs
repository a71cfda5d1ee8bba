namespace Carryover.Contracts;

internal enum JobState
{
    Running,
    Done,
    Cancelled,
}

/// <summary>A job and how far it has come.</summary>
/// <param name="Id">Sorts by time of submission.</param>
/// <param name="Kind">The name of its kind, such as plan.</param>
/// <param name="Label">The names of the files that it was made from.</param>
/// <param name="State">Done means that every unit has a result or a reason for having none.</param>
/// <param name="Units">The sites or cells in it, over all its stages.</param>
/// <param name="Finished">Units with a result or a reason.</param>
/// <param name="Failed">Those of them with a reason.</param>
/// <param name="Created">When it was submitted.</param>
/// <param name="Attended">When a coordinator last looked at it; null if none has yet.</param>
internal sealed record Job(
    string Id,
    string Kind,
    string Label,
    JobState State,
    int Units,
    int Finished,
    int Failed,
    DateTimeOffset Created,
    DateTimeOffset? Attended
)
{
    /// <summary>
    /// How the reason begins for a unit that kept failing, as against one whose input allows no plan.
    /// </summary>
    public const string SetAside = "set aside after";

    /// <summary>
    /// Why a running job stands still, such as a full disk. It goes on by itself once that is mended.
    /// </summary>
    public string? Stalled { get; init; }

    /// <summary>In the answer to a submission only: likely slips in its files and settings.</summary>
    [System.Text.Json.Serialization.JsonIgnore(
        Condition = System.Text.Json.Serialization.JsonIgnoreCondition.WhenWritingNull
    )]
    public string[]? Warnings { get; init; }

    /// <summary>The span that it was submitted in, where traces are kept.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public string? TraceParent { get; init; }
}
