using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Jobs;
using Carryover.Server.Hosting;
using Carryover.Server.Jobs;
using Carryover.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace Carryover.Server.Api;

internal static class JobsApi
{
    private const int LongestPage = 1000,
        LongestKey = 200;

    public static IServiceCollection AddJobsApi(this IServiceCollection services) =>
        services
            .AddSingleton<IJobService>(provider => provider.GetRequiredService<StoredJobs>())
            .AddSingleton(provider => new StoredJobs(
                provider.GetRequiredService<Database>(),
                provider.GetRequiredService<JobKinds>(),
                provider.GetRequiredService<Membership>()
            ))
            .AddSingleton<ResultFiles>()
            .ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions))
            .AddOpenApi(options =>
                options.AddDocumentTransformer(
                    (document, _, _) =>
                    {
                        document.Info = new() { Title = "Carryover", Version = "1" };
                        document.AddComponent<IOpenApiSecurityScheme>(
                            "token",
                            new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" }
                        );
                        document.Security = [new() { [new("token", document)] = [] }];
                        return Task.CompletedTask;
                    }
                )
            );

    public static void MapJobsApi(this WebApplication app)
    {
        app.MapOpenApi();
        app.MapGet("api/v1/silos", (Membership cluster) => cluster.Silos())
            .WithTags("Cluster")
            .WithSummary("List the live silos");
        var all = app.MapGroup(ApiJson.JobsPath)
            .WithTags("Jobs")
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status429TooManyRequests);
        all.MapPost("", Submit)
            .Produces<Job>(StatusCodes.Status202Accepted)
            .Accepts<Submission>("multipart/form-data")
            .WithSummary("Submit a job")
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge);
        all.MapGet("", List).WithSummary("List jobs, the newest first");

        var one = all.MapGroup("{id}").ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("", (string id, IJobService jobs, CancellationToken cancellation) => jobs.Get(id, cancellation))
            .WithSummary("Show a job's progress");
        one.MapPost("cancel", (string id, IJobService jobs, CancellationToken cancellation) =>
                jobs.Cancel(id, cancellation)
            )
            .WithSummary("Stop a job, keeping what is finished");
        one.MapPost("resume", (string id, IJobService jobs, CancellationToken cancellation) =>
                jobs.Resume(id, cancellation)
            )
            .WithSummary("Go on with what is missing or failed");
        one.MapPost("adjust", Adjust)
            .Produces<Job>(StatusCodes.Status202Accepted)
            .Accepts<Adjustment>("multipart/form-data")
            .WithSummary("Submit a job that adjusts a day of this finished plan or adjustment")
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge);
        one.MapDelete("", Delete).WithSummary("Remove a job with its inputs and results");
        one.MapGet("files", ListFiles)
            .Produces<JobFiles>()
            .WithSummary("List a finished job's files")
            .ProducesProblem(StatusCodes.Status409Conflict);
        one.MapGet("files/{name}", (string id, string name, ResultFiles files, CancellationToken cancellation) =>
                files.Download(id, name, cancellation)
            )
            .WithSummary("Download one file")
            .Produces<Stream>(StatusCodes.Status200OK, "application/octet-stream")
            .ProducesProblem(StatusCodes.Status409Conflict);
    }

    private static Task<IResult> Submit(
        HttpRequest request,
        [FromHeader(Name = ApiJson.IdempotencyKey)] string? key,
        IJobService jobs,
        JobKinds kinds
    ) => Accept(request, key, jobs, kinds, (_, _) => Task.CompletedTask);

    private static Task<IResult> Adjust(
        string id,
        HttpRequest request,
        [FromHeader(Name = ApiJson.IdempotencyKey)] string? key,
        IJobService jobs,
        JobKinds kinds,
        ResultFiles files
    ) => Accept(request, key, jobs, kinds, (upload, cancellation) => upload.AdjustJobOf(id, files, cancellation));

    private static async Task<IResult> Accept(
        HttpRequest request,
        string? key,
        IJobService jobs,
        JobKinds kinds,
        Func<Upload, CancellationToken, Task> complete
    )
    {
        if (key is not null && (key.Length is 0 or > LongestKey || key.Any(char.IsControl)))
        {
            throw InputException.Expected(ApiJson.IdempotencyKey, key, $"1 to {LongestKey} printable characters");
        }

        using var upload = new Upload(kinds);
        await upload.Receive(request);
        return await Heartbeat.While(request.HttpContext, Store());

        async Task<IResult> Store()
        {
            // Under a key the job is stored even if the caller has been cut off, since the caller can find it again.
            var cancellation = key is null ? request.HttpContext.RequestAborted : CancellationToken.None;
            await complete(upload, cancellation);
            var job = await jobs.Submit(upload.ToRequest() with { IdempotencyKey = key }, cancellation);
            return TypedResults.Accepted($"/{ApiJson.JobsPath}/{job.Id}", job);
        }
    }

    private static Task<IResult> ListFiles(string id, ResultFiles files, HttpContext context)
    {
        return Heartbeat.While(context, Listing());

        async Task<IResult> Listing() => TypedResults.Ok((await files.Of(id, context.RequestAborted)).Listing);
    }

    private static async Task<JobPage> List(
        IJobService jobs,
        CancellationToken cancellation,
        int limit = 50,
        string? before = null
    )
    {
        var page = await jobs.List(
            limit is >= 1 and <= LongestPage
                ? limit + 1
                : throw InputException.Expected("limit", $"{limit}", $"1 to {LongestPage}"),
            before,
            cancellation
        );
        return new([.. page.Take(limit)], page.Count > limit ? page[limit - 1].Id : null);
    }

    private static async Task<NoContent> Delete(
        string id,
        IJobService jobs,
        ResultFiles files,
        CancellationToken cancellation
    )
    {
        await jobs.Delete(id, cancellation);
        files.Forget(id);
        return TypedResults.NoContent();
    }
}
