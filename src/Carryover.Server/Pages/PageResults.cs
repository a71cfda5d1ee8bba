using Carryover.Contracts;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Output.Reports;
using Carryover.Server.Api;
using Carryover.Server.Jobs;
using Carryover.Server.Pages.Forms;
using Carryover.Storage;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Carryover.Server.Pages;

/// <summary>The answers that the page's routes give.</summary>
internal static class PageResults
{
    public static async Task<IResult> Page(RenderFragment page, int status = StatusCodes.Status200OK) =>
        Results.Content(await Html.Render(page), "text/html; charset=utf-8", statusCode: status);

    public static IResult Show(Job job) => Results.Redirect($"/jobs/{job.Id}");

    public static bool IsForUsers(Exception error) =>
        error is InputException or PlanningException or JobException or BadHttpRequestException or StoreException;

    public static (int Status, string Detail) Describe(HttpContext context, Exception error) =>
        Problems.Describe(error, context.RequestServices.GetRequiredService<HttpSettings>());

    public static async ValueTask<object?> ShowMessages(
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
            var (status, detail) = Describe(context.HttpContext, error);
            return await Page(Layout.Refused(PlannerWords.Of(detail)), status);
        }
    }
}
