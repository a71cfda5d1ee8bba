using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Jobs;
using Carryover.Output;
using Carryover.Server.Jobs;
using Microsoft.AspNetCore.Mvc;

namespace Carryover.Server.Api;

/// <summary>The server refused, failed or stayed out of reach.</summary>
internal sealed class ServerException(string message) : Exception(message);

/// <summary>
/// Jobs on a server. Every request may be repeated safely, and is for as long as a gateway's restart could take.
/// </summary>
internal sealed class RemoteJobs : IJobService, IDisposable
{
    private static readonly TimeSpan LongestOutage = TimeSpan.FromSeconds(90);
    private static readonly TimeSpan PauseBeforeRepeating = TimeSpan.FromMilliseconds(500);

    private readonly HttpClient _http;
    private readonly Action<string> _tell;

    /// <param name="server">Its URL.</param>
    /// <param name="token">Its token, if it has one.</param>
    /// <param name="tell">Hears why a request is having to wait.</param>
    public RemoteJobs(string server, string? token, Action<string> tell)
    {
        var url =
            Uri.TryCreate(server.TrimEnd('/') + "/", UriKind.Absolute, out var parsed)
            && parsed.Scheme is "http" or "https"
                ? parsed
                : throw InputException.Expected("--server", server, "a URL such as http://127.0.0.1:8080");
        _http = new(new SocketsHttpHandler { ConnectTimeout = TimeSpan.FromSeconds(10), AllowAutoRedirect = false })
        {
            BaseAddress = url,
            Timeout = TimeSpan.FromHours(1),
        };
        _http.DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token);
        _http.DefaultRequestHeaders.Add(Heartbeat.Header, "true");
        _tell = tell;
    }

    public Task<Job> Submit(JobRequest request, CancellationToken cancellation)
    {
        string key = request.IdempotencyKey ?? Guid.NewGuid().ToString("N");
        return Send(
            () =>
                new(HttpMethod.Post, ApiJson.JobsPath)
                {
                    Content = Form(request),
                    Headers = { { ApiJson.IdempotencyKey, key }, { "Expect", "100-continue" } },
                },
            content => Json<Job>(content, cancellation),
            cancellation
        );
    }

    public Task<Job> Get(string id, CancellationToken cancellation) =>
        Call<Job>(HttpMethod.Get, PathOf(id), cancellation);

    public async Task<List<Job>> List(int limit, string? before, CancellationToken cancellation) =>
        (
            await Call<JobPage>(
                HttpMethod.Get,
                $"{ApiJson.JobsPath}?limit={limit}{(before is null ? "" : $"&before={Uri.EscapeDataString(before)}")}",
                cancellation
            )
        ).Jobs;

    public Task<Job> Cancel(string id, CancellationToken cancellation) =>
        Call<Job>(HttpMethod.Post, $"{PathOf(id)}/cancel", cancellation);

    public Task<Job> Resume(string id, CancellationToken cancellation) =>
        Call<Job>(HttpMethod.Post, $"{PathOf(id)}/resume", cancellation);

    public Task Delete(string id, CancellationToken cancellation) =>
        Send(() => new(HttpMethod.Delete, PathOf(id)), _ => Task.FromResult(true), cancellation);

    public async Task<Summary> Fetch(string id, OutputFolder folder, CancellationToken cancellation)
    {
        var (names, summary) = await Call<JobFiles>(HttpMethod.Get, $"{PathOf(id)}/files", cancellation);
        foreach (string name in names)
        {
            var file = folder.Create(
                name == Path.GetFileName(name) && !name.StartsWith('.')
                    ? name
                    : throw new ServerException(
                        $"the server offers {InputException.Quote(name)}, which is no file name"
                    )
            );
            await Send(
                () => new(HttpMethod.Get, $"{PathOf(id)}/files/{Uri.EscapeDataString(name)}"),
                async content =>
                {
                    file.SetLength(0);
                    await content.CopyToAsync(file, cancellation);
                    return true;
                },
                cancellation
            );
        }

        return summary;
    }

    public void Dispose() => _http.Dispose();

    private static string PathOf(string id) => $"{ApiJson.JobsPath}/{Uri.EscapeDataString(StoredJobs.CheckId(id))}";

    private static MultipartFormDataContent Form(JobRequest request)
    {
        var form = new MultipartFormDataContent { { new StringContent(request.Kind.Name), Upload.KindField } };
        foreach (var (key, value) in request.Flags)
        {
            form.Add(new StringContent(value), key);
        }

        foreach (var (field, file) in request.Files)
        {
            var content = new StreamContent(file.OpenRead());
            content.Headers.ContentDisposition = new("form-data") { Name = field, FileNameStar = file.Name };
            form.Add(content);
        }

        return form;
    }

    private async Task<T> Json<T>(HttpContent content, CancellationToken cancellation)
    {
        try
        {
            return await content.ReadFromJsonAsync<T>(ApiJson.Options, cancellation) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new ServerException($"{_http.BaseAddress} does not answer like a Carryover gateway");
        }
    }

    private Task<T> Call<T>(HttpMethod method, string path, CancellationToken cancellation) =>
        Send(() => new(method, path), content => Json<T>(content, cancellation), cancellation);

    private async Task<T> Send<T>(
        Func<HttpRequestMessage> create,
        Func<HttpContent, Task<T>> read,
        CancellationToken cancellation
    )
    {
        long? failingSince = null;
        while (true)
        {
            string reason;
            try
            {
                using var request = create();
                using var sent = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
                using var response = sent.Headers.Contains(Heartbeat.Header)
                    ? await Unwrapped(sent, cancellation)
                    : sent;
                if (response.IsSuccessStatusCode)
                {
                    return await read(response.Content);
                }

                reason = await ReasonToRepeat(response, cancellation);
            }
            catch (Exception error) when (IsConnectionFault(error) && !cancellation.IsCancellationRequested)
            {
                reason = error.Message;
            }

            if (failingSince is null)
            {
                _tell($"Waiting for {_http.BaseAddress}: {reason}");
            }

            failingSince ??= Stopwatch.GetTimestamp();
            if (Stopwatch.GetElapsedTime(failingSince.Value) > LongestOutage)
            {
                throw new ServerException($"cannot reach {_http.BaseAddress}: {reason}");
            }

            await Task.Delay(PauseBeforeRepeating, cancellation);
        }
    }

    /// <summary>Any other IOException is of this machine's own disk, which asking again would not mend.</summary>
    private static bool IsConnectionFault(Exception error) =>
        error is HttpRequestException or HttpIOException or OperationCanceledException
        || error.InnerException is System.Net.Sockets.SocketException;

    private async Task<HttpResponseMessage> Unwrapped(HttpResponseMessage response, CancellationToken cancellation)
    {
        var answer = await Json<LateAnswer>(response.Content, cancellation);
        return new((HttpStatusCode)answer.Status) { Content = new StringContent(answer.Body) };
    }

    /// <summary>Throws the refusal, unless it may pass.</summary>
    private async Task<string> ReasonToRepeat(HttpResponseMessage response, CancellationToken cancellation)
    {
        var problem = await ProblemIn(response, cancellation);
        string detail = problem?.Detail ?? Unexplained(response);
        bool mayPass =
            response.StatusCode
            is HttpStatusCode.TooManyRequests
                or HttpStatusCode.BadGateway
                or HttpStatusCode.ServiceUnavailable
                or HttpStatusCode.GatewayTimeout;
        if (mayPass && problem?.Extensions.ContainsKey(Problems.NeedsMending) != true)
        {
            return detail;
        }

        throw response.StatusCode switch
        {
            HttpStatusCode.RequestEntityTooLarge => new InputException(detail),
            _ when problem is null => new ServerException(detail),
            HttpStatusCode.BadRequest => new InputException(detail),
            HttpStatusCode.NotFound => new JobException(detail, isMissing: true),
            HttpStatusCode.Conflict => new JobException(detail, isMissing: false),
            _ => new ServerException(detail),
        };
    }

    /// <summary>Null where something other than a gateway answered, such as a proxy in front of it.</summary>
    private static async Task<ProblemDetails?> ProblemIn(HttpResponseMessage response, CancellationToken cancellation)
    {
        try
        {
            return JsonSerializer.Deserialize<ProblemDetails>(
                await response.Content.ReadAsStringAsync(cancellation),
                ApiJson.Options
            );
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private string Unexplained(HttpResponseMessage response)
    {
        string answer = $"{_http.BaseAddress} answered {(int)response.StatusCode} {response.ReasonPhrase}";
        return response.StatusCode switch
        {
            HttpStatusCode.RequestEntityTooLarge =>
                $"{answer}: the upload is over the limit of a proxy in front of the gateway; "
                    + "raise that limit, or send the history gzipped",
            HttpStatusCode.NotFound => $"{answer}, which is not like a Carryover gateway; check --server",
            _ => answer,
        };
    }
}
