using Carryover.Input.History;
using Carryover.Jobs;
using Carryover.Server.Api;
using Carryover.Server.Jobs;
using Carryover.Server.Pages.Forms;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http;
using static Carryover.Server.Pages.PageResults;

namespace Carryover.Server.Pages;

/// <summary>Takes the page's forms. One that cannot be used comes back as it was filled in.</summary>
internal static class FormRoutes
{
    public static async Task<IResult> EditRows(HttpRequest request, StoredJobs jobs, JobKinds kinds)
    {
        using var upload = new Upload(kinds);
        var form = await Receive(upload, request, jobs);
        form.EditRows();
        return await Page(HomePage.Filled(form.State, form.Earlier));
    }

    public static async Task<IResult> Inspect(HttpRequest request, StoredJobs jobs, JobKinds kinds)
    {
        using var upload = new Upload(kinds);
        var form = await Receive(upload, request, jobs);
        return await Answer(request.HttpContext, Understood, form.Refuse, () =>
            HomePage.Filled(form.State, form.Earlier, InspectionView.Refused(form.State))
        );

        async Task<IResult?> Understood(CancellationToken cancellation)
        {
            if (form.ToInspection() is not { } job)
            {
                return null;
            }

            var inspection = await StoredJobs.Read(() => Inspection.Of(job.History, job.Settings()), cancellation);
            return await Page(HomePage.Filled(form.State, form.Earlier, InspectionView.Of(inspection, form.State)));
        }
    }

    public static async Task<IResult> Submit(HttpRequest request, StoredJobs jobs, JobKinds kinds)
    {
        using var upload = new Upload(kinds);
        var form = await Receive(upload, request, jobs);
        return await Answer(request.HttpContext, Submitted, form.Refuse, () =>
            HomePage.Filled(form.State, form.Earlier)
        );

        async Task<IResult?> Submitted(CancellationToken cancellation) =>
            form.ToJob() is { } job ? Show(await jobs.Submit(job, cancellation)) : null;
    }

    public static async Task<IResult> Adjust(HttpRequest request, StoredJobs jobs, JobKinds kinds, ResultFiles files)
    {
        using var upload = new Upload(kinds);
        await upload.Receive(request);
        upload.Fields[Upload.KindField] = AdjustJob.Kind.Name;
        var sent = upload.ToRequest().Files.ToList();
        var form = new FormState(upload.Fields) { HadFiles = sent.Count > 0 };
        string? id = request.RouteValues["id"] as string;
        if (id is not null)
        {
            await upload.AdjustJobOf(id, files, request.HttpContext.RequestAborted);
        }

        return await Answer(
            request.HttpContext,
            Submitted,
            message => form.Refuse(message, AdjustForm.FieldsFor(id), sent),
            () => AdjustView.Page(form, id)
        );

        async Task<IResult?> Submitted(CancellationToken cancellation) =>
            AdjustForm.ToJob(upload.ToRequest(), form) is { } job ? Show(await jobs.Submit(job, cancellation)) : null;
    }

    private static async Task<PlanForm> Receive(Upload upload, HttpRequest request, StoredJobs jobs)
    {
        await upload.Receive(request);
        var earlier = upload.Fields.TryGetValue(EarlierJob.IdField, out string? id)
            ? await EarlierJob.Get(id, jobs, request.HttpContext.RequestAborted)
            : null;
        return new(upload, earlier);
    }

    /// <param name="context">The request's.</param>
    /// <param name="attempt">Gives null if the form has mistakes.</param>
    /// <param name="refuse">Notes in the form why the attempt failed.</param>
    /// <param name="formAgain">Shows the form with what was noted.</param>
    private static Task<IResult> Answer(
        HttpContext context,
        Func<CancellationToken, Task<IResult?>> attempt,
        Action<string> refuse,
        Func<RenderFragment> formAgain
    )
    {
        return Heartbeat.While(context, Attempted());

        async Task<IResult> Attempted()
        {
            try
            {
                return await attempt(context.RequestAborted)
                    ?? await Page(formAgain(), StatusCodes.Status400BadRequest);
            }
            catch (Exception error) when (IsForUsers(error))
            {
                var (status, detail) = Describe(context, error);
                refuse(detail);
                return await Page(formAgain(), status);
            }
        }
    }
}
