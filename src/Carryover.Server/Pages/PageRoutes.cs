using Carryover.Contracts;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Input.History;
using Carryover.Jobs;
using Carryover.Output.Reports;
using Carryover.Server.Api;
using Carryover.Server.Hosting;
using Carryover.Server.Jobs;
using Carryover.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Carryover.Server.Pages;

/// <summary>The web page. It keeps nothing between requests, so any gateway can serve any of them.</summary>
internal static class PageRoutes
{
    public const string SignInPath = "/sign-in";

    private const int JobsListed = 20;

    public static void MapPages(this WebApplication app)
    {
        var pages = app.MapGroup("")
            .WithMetadata(new Marker())
            .ExcludeFromDescription()
            .AddEndpointFilter(ShowMessages);
        pages.MapGet("/", Home);
        pages.MapGet("/form.js", () =>
            Results.Stream(typeof(PageRoutes).Assembly.GetManifestResourceStream("form.js")!, "text/javascript")
        );
        pages.MapPost(SignInPath, SignIn);
        pages.MapPost("/inspect", Inspect);
        pages.MapPost("/jobs", Submit);
        pages.MapGet(AdjustForm.Path, () => Page(AdjustForm.Page));
        pages.MapPost(AdjustForm.Path, Adjust);
        pages.MapPost($"/jobs/{{id}}{AdjustForm.Path}", Adjust);
        pages.MapGet("/jobs/{id}", Progress);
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
        await (await Page(HomePage.SignIn(wasWrong), StatusCodes.Status401Unauthorized)).ExecuteAsync(context);

    private static async Task<IResult> Home(
        IJobService jobs,
        Membership cluster,
        CancellationToken cancellation,
        string? before = null
    )
    {
        var listed = await jobs.List(JobsListed + 1, before, cancellation);
        return await Page(
            HomePage.Home([.. listed.Take(JobsListed)], hasOlder: listed.Count > JobsListed, await cluster.Silos())
        );
    }

    private static async Task<IResult> Progress(
        string id,
        StoredJobs jobs,
        ResultFiles files,
        CancellationToken cancellation
    )
    {
        var job = await jobs.Get(id, cancellation);
        if (job.State == JobState.Done)
        {
            return await Page(JobPages.Job(job, (await files.Of(id, cancellation)).Listing));
        }

        return await Page(JobPages.Job(job with { Warnings = await jobs.WarningsOf(job, cancellation) }, files: null));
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

    private static async Task<IResult> Inspect(HttpRequest request, JobKinds kinds)
    {
        using var upload = new Upload(kinds);
        var (job, picks) = await PlanForm.Read(upload, request, isInspection: true);
        return await Heartbeat.While(request.HttpContext, WithMessages(request.HttpContext, Understood()));

        async Task<IResult> Understood()
        {
            var inspection = await StoredJobs.Read(
                () => Inspection.Of(job.History, job.Settings()),
                request.HttpContext.RequestAborted
            );
            return await Page(HomePage.Understood(inspection, picks));
        }
    }

    private static async Task<IResult> Submit(HttpRequest request, IJobService jobs, JobKinds kinds)
    {
        using var upload = new Upload(kinds);
        var (job, _) = await PlanForm.Read(upload, request);
        return await Heartbeat.While(request.HttpContext, WithMessages(request.HttpContext, Submitted()));

        async Task<IResult> Submitted() => Show(await jobs.Submit(job, request.HttpContext.RequestAborted));
    }

    private static async Task<IResult> Adjust(HttpRequest request, IJobService jobs, JobKinds kinds, ResultFiles files)
    {
        var cancellation = request.HttpContext.RequestAborted;
        using var upload = new Upload(kinds);
        await upload.Receive(request);
        PlanForm.DropBlanks(upload.Fields);
        upload.Fields[Upload.KindField] = AdjustJob.Kind.Name;
        if (request.RouteValues["id"] is string id)
        {
            await upload.AdjustJobOf(id, files, cancellation);
        }

        return Show(await jobs.Submit(upload.ToRequest(), cancellation));
    }

    private static async Task<IResult> WithMessages(HttpContext context, Task<IResult> page)
    {
        try
        {
            return await page;
        }
        catch (Exception error) when (IsForUsers(error))
        {
            return await Refused(context, error);
        }
    }

    private static bool IsForUsers(Exception error) =>
        error is InputException or PlanningException or JobException or BadHttpRequestException or StoreException;

    private static Task<IResult> Refused(HttpContext context, Exception error)
    {
        var (status, detail) = Problems.Describe(error, context.RequestServices.GetRequiredService<HttpSettings>());
        return Page(HomePage.Refused(detail), status);
    }

    private static IResult Show(Job job) => Results.Redirect($"/jobs/{job.Id}");

    private static async Task<IResult> Page(RenderFragment page, int status = StatusCodes.Status200OK) =>
        Results.Content(await Html.Render(page), "text/html; charset=utf-8", statusCode: status);

    private static async ValueTask<object?> ShowMessages(
        EndpointFilterInvocationContext context,
        EndpointFilterDelegate next
    )
    {
        try
        {
            return await next(context);
        }
        catch (Exception error) when (IsForUsers(error))
        {
            return await Refused(context.HttpContext, error);
        }
    }

    /// <summary>Marks the routes that a browser's cookie opens.</summary>
    internal sealed class Marker;
}
