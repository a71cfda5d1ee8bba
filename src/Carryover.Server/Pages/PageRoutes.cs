using System.Text;
using Carryover.Contracts;
using Carryover.Server.Api;
using Carryover.Server.Jobs;
using Carryover.Server.Pages.Forms;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using static Carryover.Server.Pages.PageResults;

namespace Carryover.Server.Pages;

/// <summary>The web page. It needs nothing kept between requests, so any gateway can serve any of them.</summary>
internal static class PageRoutes
{
    public const string SignInPath = "/sign-in";
    public const string InspectPath = "/inspect";

    private const int JobsListed = 20;
    private const int JobsAtHome = 3;

    public static void MapPages(this WebApplication app)
    {
        var pages = app.MapGroup("")
            .WithMetadata(new Marker())
            .ExcludeFromDescription()
            .AddEndpointFilter(ShowMessages);
        pages.MapGet("/", Home);
        pages.MapGet("/form.js", () => Results.Text(Layout.Script.Value, "text/javascript", Encoding.UTF8));
        pages.MapPost(SignInPath, SignIn);
        pages.MapPost(InspectPath, FormRoutes.Inspect);
        pages.MapPost(Controls.RowsPath, FormRoutes.EditRows);
        pages.MapPost(JobList.Path, FormRoutes.Submit);
        pages.MapGet(JobList.Path, PastJobs);
        pages.MapGet(AdjustForm.Path, () => Page(AdjustView.Page(new(), jobId: null)));
        pages.MapPost(AdjustForm.Path, FormRoutes.Adjust);
        pages.MapPost(AdjustForm.PathFor("{id}"), FormRoutes.Adjust);
        pages.MapGet("/jobs/{id}", Progress);
        pages.MapGet("/jobs/{id}/again", Again);
        pages.MapGet($"/jobs/{{id}}/{EarlierJob.YamlName}", Settings);
        pages.MapGet("/jobs/{id}/given/{field}", GivenFile);
        pages.MapGet(
            "/jobs/{id}/files/{name}",
            (string id, string name, ResultFiles files, CancellationToken cancellation) =>
                files.Download(id, name, cancellation)
        );
        pages.MapPost("/jobs/{id}/cancel", async (string id, IJobService jobs, CancellationToken cancellation) =>
            Show(await jobs.Cancel(id, cancellation))
        );
        pages.MapPost("/jobs/{id}/resume", async (string id, IJobService jobs, CancellationToken cancellation) =>
            Show(await jobs.Resume(id, cancellation))
        );
    }

    public static async Task AskForToken(HttpContext context, bool wasWrong) =>
        await (await Page(Layout.SignIn(wasWrong), StatusCodes.Status401Unauthorized)).ExecuteAsync(context);

    private static async Task<IResult> Home(
        IJobService jobs,
        Headlines headlines,
        CancellationToken cancellation,
        string? before = null
    )
    {
        if (before is not null)
        {
            return await PastJobs(jobs, headlines, cancellation, before);
        }

        var latest = await jobs.List(JobsAtHome, before: null, cancellation);
        return await Page(HomePage.Fresh(await headlines.For(latest, cancellation)));
    }

    private static async Task<IResult> PastJobs(
        IJobService jobs,
        Headlines headlines,
        CancellationToken cancellation,
        string? before = null
    )
    {
        var found = await jobs.List(JobsListed + 1, before, cancellation);
        var listed = await headlines.For(found.Take(JobsListed), cancellation);
        return await Page(JobList.Page(listed, hasOlder: found.Count > JobsListed));
    }

    private static async Task<IResult> Progress(
        string id,
        StoredJobs jobs,
        ResultFiles files,
        Headlines headlines,
        CancellationToken cancellation
    )
    {
        var job = await jobs.Get(id, cancellation);
        var earlier = await EarlierJob.Find(job, jobs, cancellation);
        if (job.State != JobState.Done)
        {
            return await Page(
                JobView.Page(job with { Warnings = await jobs.WarningsOf(job, cancellation) }, files: null, earlier)
            );
        }

        var (written, _) = await files.Of(id, cancellation);
        headlines.Remember(job, written);
        return await Page(JobView.Page(job, written, earlier));
    }

    private static async Task<IResult> Again(string id, StoredJobs jobs, CancellationToken cancellation)
    {
        var earlier = await EarlierJob.Get(id, jobs, cancellation);
        return await Page(HomePage.Filled(earlier.NextForm(), earlier));
    }

    private static async Task<IResult> Settings(string id, StoredJobs jobs, CancellationToken cancellation)
    {
        var earlier = await EarlierJob.Get(id, jobs, cancellation);
        return Results.File(Encoding.UTF8.GetBytes(earlier.AsYaml()), "application/yaml", EarlierJob.YamlName);
    }

    private static async Task<IResult> GivenFile(
        string id,
        string field,
        StoredJobs jobs,
        CancellationToken cancellation
    )
    {
        var earlier = await EarlierJob.Get(id, jobs, cancellation);
        return earlier.FileOf(field) is { Bytes: { } bytes } file
            ? Results.File(bytes, "application/octet-stream", file.Name)
            : throw new JobException("this job has kept no such file", isMissing: true);
    }

    private static async Task SignIn(HttpContext context, HttpSettings settings)
    {
        // Whoever comes here has shown nothing yet, so gets to send very little.
        string given = context.Request is { HasFormContentType: true, ContentLength: < 4096 } request
            ? (await request.ReadFormAsync())["token"].ToString().Trim()
            : "";
        if (settings.Token is { } token && !Session.IsToken(given, token))
        {
            await AskForToken(context, wasWrong: true);
            return;
        }

        Session.Begin(context, settings.Token ?? "");
        context.Response.Redirect("/");
    }

    /// <summary>Marks the routes that a browser's cookie opens.</summary>
    internal sealed class Marker;
}
