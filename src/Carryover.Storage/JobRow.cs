using Carryover.Contracts;

namespace Carryover.Storage;

/// <summary>A row of the jobs table, as Dapper fills it.</summary>
internal sealed class JobRow
{
    public const string Select = """
        select id, kind, label, state, units, finished, failed,
            created_ms as CreatedMs, attended_ms as AttendedMs, trace_parent as TraceParent
        from jobs
        """;

    public string Id { get; init; } = "";
    public string Kind { get; init; } = "";
    public string Label { get; init; } = "";
    public string State { get; init; } = "";
    public long Units { get; init; }
    public long Finished { get; init; }
    public long Failed { get; init; }
    public long CreatedMs { get; init; }
    public long? AttendedMs { get; init; }
    public string? TraceParent { get; init; }

    /// <summary>The store's format has kinds with a capital.</summary>
    public static string StoredKind(string kind) => char.ToUpperInvariant(kind[0]) + kind[1..];

    public Job ToJob() =>
        new(
            Id,
            Kind.ToLowerInvariant(),
            Label,
            Enum.Parse<JobState>(State),
            (int)Units,
            (int)Finished,
            (int)Failed,
            DateTimeOffset.FromUnixTimeMilliseconds(CreatedMs),
            AttendedMs is { } attended ? DateTimeOffset.FromUnixTimeMilliseconds(attended) : null
        )
        {
            TraceParent = TraceParent,
        };
}
