using System.Text.Json;
using System.Text.Json.Serialization;
using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Planning.Control;
using Microsoft.AspNetCore.Http;

namespace Carryover.Server.Api;

internal static class ApiJson
{
    public const string JobsPath = "api/v1/jobs",
        IdempotencyKey = "Idempotency-Key";

    public static JsonSerializerOptions Options { get; } = Configure(new());

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        (options.PropertyNamingPolicy, options.NumberHandling) = (
            JsonNamingPolicy.SnakeCaseLower,
            JsonNumberHandling.Strict
        );
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower));
        return options;
    }
}

/// <summary>Some jobs, the newest first.</summary>
/// <param name="Jobs">The jobs.</param>
/// <param name="Next">Pass this as <c>before</c> for the next page; null on the last.</param>
internal sealed record JobPage(List<Job> Jobs, string? Next);

/// <summary>What a finished job wrote.</summary>
/// <param name="Files">The names to fetch.</param>
/// <param name="Summary">What the command line prints. It is for people, and its wording may change.</param>
internal sealed record JobFiles(List<string> Files, Summary Summary)
{
    public bool CanBeAdjusted() => Files.Contains(PlanFiles.Forecast) && Files.Contains(PlanFiles.Shifts);
}

/// <summary>Describes the form that adjusts a finished job, for the OpenAPI document.</summary>
/// <param name="Actuals">What has come so far.</param>
/// <param name="Now">11:00, or a date and time. The default is the end of the actuals.</param>
/// <param name="Absent">A person or a shift's times, as --absent. Repeat it, or give a line for each.</param>
/// <param name="Settings">Laid over the job's own.</param>
/// <param name="Plan">Edited files that stand in for the job's own of the same name.</param>
/// <param name="Control">Such as {notice: 45m}. Any other setting may be a field too.</param>
internal sealed record Adjustment(
    IFormFileCollection? Actuals = null,
    string? Now = null,
    string[]? Absent = null,
    IFormFile? Settings = null,
    IFormFileCollection? Plan = null,
    string? Control = null
);

/// <summary>Describes the form of a submission for the OpenAPI document.</summary>
/// <param name="Kind">The kind of job, as its command is called. The default is plan.</param>
/// <param name="History">History files.</param>
/// <param name="Settings">A plan.yaml. Paths in it are not followed.</param>
/// <param name="Design">An experiment's design.</param>
/// <param name="Current">For a plan: the shifts that are worked today, to compare it with.</param>
/// <param name="Like">For a plan: shifts to stay close to.</param>
/// <param name="Events">For a plan, a backtest or an experiment: promotions and other events.</param>
/// <param name="People">Who can be rostered.</param>
/// <param name="TimeOff">When they cannot work.</param>
/// <param name="Requests">Their wishes.</param>
/// <param name="Fixed">Shifts that are pinned, and those worked before the first day.</param>
/// <param name="Requirements">For a schedule: a requirements.csv.</param>
/// <param name="ShiftList">For a roster: the shifts to give to people.</param>
/// <param name="Roster">For a check: a roster.csv.</param>
/// <param name="Plan">For an adjustment: the files of a plan's folder, under their own names.</param>
/// <param name="Actuals">For an adjustment: what has come so far.</param>
/// <param name="Now">For an adjustment: 11:00, or a date and time.</param>
/// <param name="Absent">For an adjustment: who does not come, or comes late.</param>
/// <param name="Export">ics, deputy, or both with a comma between.</param>
/// <param name="Target">
/// As --target. Any other setting that takes a single value may be a field too, named by its key.
/// </param>
internal sealed record Submission(
    string? Kind = null,
    IFormFileCollection? History = null,
    IFormFile? Settings = null,
    IFormFile? Design = null,
    IFormFile? Current = null,
    IFormFile? Like = null,
    IFormFile? Events = null,
    IFormFile? People = null,
    IFormFile? TimeOff = null,
    IFormFile? Requests = null,
    IFormFile? Fixed = null,
    IFormFile? Requirements = null,
    IFormFile? ShiftList = null,
    IFormFile? Roster = null,
    IFormFileCollection? Plan = null,
    IFormFileCollection? Actuals = null,
    string? Now = null,
    string[]? Absent = null,
    string? Export = null,
    string? Target = null
);
