using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using Carryover.Contracts;
using Carryover.Server.Api;

namespace Carryover.Tests.Clusters;

public sealed class ApiTests : IDisposable
{
    private readonly Sandbox _box = new();
    private readonly HttpClient _http = new();
    private readonly string _history;

    public ApiTests() => _history = _box.Write("history.csv", Made.Counts(Made.OfficeHours));

    public void Dispose()
    {
        _http.Dispose();
        _box.Dispose();
    }

    [Fact]
    public async Task Every_route_but_health_needs_the_token_and_no_log_shows_it()
    {
        var server = await Serve("right-secret");
        var paths = JsonNode.Parse(await _http.GetStringAsync("openapi/v1.json"))["paths"].AsObject();
        List<(string Method, string Path)> routes =
        [
            .. paths.SelectMany(path => path.Value.AsObject().Select(method => (method.Key, path.Key))),
            ("get", "/metrics"),
            ("get", "/openapi/v1.json"),
            ("get", "/"),
            ("get", "/nothing"),
            ("get", "/healthy"),
        ];
        Assert.True(routes.Count >= 14);
        foreach (string token in new[] { null, "wrong-secret", "right-secre" })
        {
            _http.DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token);
            foreach (var (method, path) in routes)
            {
                await AssertProblem(HttpStatusCode.Unauthorized, "token", _http.SendAsync(new(new(method), path)));
            }

            Assert.Equal(
                ("ok", "ok"),
                (await _http.GetStringAsync("health/live"), await _http.GetStringAsync("health/ready"))
            );
        }

        _box.Environment["CARRYOVER_TOKEN"] = "wrong-secret";
        Assert.Equal(1, (await _box.Run("jobs", "list", "--server", $"{_http.BaseAddress}")).Code);
        Assert.DoesNotContain("-secre", server.Output + server.Error);
    }

    [Fact]
    public async Task Without_a_token_only_this_machine_and_our_own_pages_are_served()
    {
        Assert.Contains("set CARRYOVER_TOKEN", (await _box.Run("serve", "--listen", "http://0.0.0.0:8080")).Error);
        await Serve(token: null);
        (await _http.GetAsync("api/v1/jobs")).EnsureSuccessStatusCode();
        await AssertProblem(
            HttpStatusCode.Forbidden,
            "this machine",
            _http.SendAsync(new(HttpMethod.Get, "api/v1/jobs") { Headers = { Host = "rebound.example" } })
        );
        await AssertProblem(
            HttpStatusCode.Forbidden,
            "this machine",
            _http.SendAsync(new(HttpMethod.Post, "api/v1/jobs") { Headers = { { "Origin", "http://other.example" } } })
        );
    }

    [Fact]
    public async Task A_job_goes_from_submission_to_deletion()
    {
        await Serve("secret");
        _http.DefaultRequestHeaders.Add("Idempotency-Key", "once");
        var job = await Submit(_http, _history);
        Assert.Equal(job.Id, (await Submit(_http, _history)).Id);
        await AssertProblem(
            HttpStatusCode.Conflict,
            "idempotency key",
            _http.PostAsync("api/v1/jobs", Form(_history, ("days", "3")))
        );
        _http.DefaultRequestHeaders.Remove("Idempotency-Key");
        var later = await Submit(_http, _history, ("days", "1"));

        var first = await _http.GetFromJsonAsync<JobPage>("api/v1/jobs?limit=1", ApiJson.Options);
        var second = await _http.GetFromJsonAsync<JobPage>($"api/v1/jobs?limit=1&before={first.Next}", ApiJson.Options);
        Assert.Equal((later.Id, job.Id, null), (first.Jobs[0].Id, second.Jobs[0].Id, second.Next));

        await Wait.Until(
            async () => (await _http.GetStringAsync($"api/v1/jobs/{job.Id}")).Contains("\"state\":\"done\""),
            "the job is done"
        );
        Assert.StartsWith("site,shift,start", await _http.GetStringAsync($"api/v1/jobs/{job.Id}/files/shifts.csv"));
        await AssertProblem(
            HttpStatusCode.NotFound,
            "has no file",
            _http.GetAsync($"api/v1/jobs/{job.Id}/files/..%2Fshifts.csv")
        );
        Assert.Equal(HttpStatusCode.NoContent, (await _http.DeleteAsync($"api/v1/jobs/{job.Id}")).StatusCode);
        await AssertProblem(
            HttpStatusCode.NotFound,
            "there is no job",
            _http.GetAsync($"api/v1/jobs/{job.Id}/files/shifts.csv")
        );
    }

    [Fact]
    public async Task Bad_input_is_refused_as_on_the_command_line_and_settings_name_no_file_on_the_server()
    {
        await Serve("secret");
        await AssertProblem(
            HttpStatusCode.BadRequest,
            "no history was given",
            _http.PostAsync("api/v1/jobs", Form(null, ("settings", $"history: ['{_history}']")))
        );
        await AssertProblem(
            HttpStatusCode.BadRequest,
            "no history was given",
            _http.PostAsync(
                "api/v1/jobs",
                Form(
                    null,
                    ("kind", "experiment"),
                    (
                        "design",
                        $"plan: '{_box.Write("plan.yaml", "history: [history.csv]")}'\nfactors: {{wage: [1, 2]}}"
                    )
                )
            )
        );
        await AssertProblem(
            HttpStatusCode.BadRequest,
            "cut short",
            _http.PostAsync(
                "api/v1/jobs",
                new StringContent(
                    "--x\r\nContent-Disposition: form-data; name=history\r\n\r\nsite",
                    System.Net.Http.Headers.MediaTypeHeaderValue.Parse("multipart/form-data; boundary=x")
                )
            )
        );

        _box.Write("büro.csv", "timestamp,arrivals\n2027-01-04 09:00,many\n");
        var (here, there) = (
            await _box.Run("plan", "büro.csv"),
            await _box.Run("plan", "büro.csv", "--server", $"{_http.BaseAddress}")
        );
        Assert.Equal((2, here.Error), (there.Code, there.Error));
    }

    [Fact]
    public async Task An_oversized_upload_is_refused_before_it_is_sent_and_callers_are_rate_limited()
    {
        await Serve(token: null, "--max-upload-mb", "1", "--rate-limit", "5");
        using var socket = new TcpClient("127.0.0.1", _http.BaseAddress.Port);
        await socket
            .GetStream()
            .WriteAsync(
                Encoding.ASCII.GetBytes(
                    "POST /api/v1/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Type: multipart/form-data; "
                        + "boundary=x\r\nContent-Length: 50000000000\r\n\r\n"
                )
            );
        Assert.StartsWith("HTTP/1.1 413", await new StreamReader(socket.GetStream()).ReadLineAsync());

        _box.Write("large.csv", new string('x', 3 << 20));
        var refused = await _box.Run("plan", "large.csv", "--server", $"{_http.BaseAddress}");
        Assert.Equal((2, "error: the upload is over this server's limit of 1 MB\n"), (refused.Code, refused.Error));

        await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => _http.GetAsync("api/v1/jobs")));
        await AssertProblem(HttpStatusCode.TooManyRequests, "5 requests a minute", _http.GetAsync("api/v1/jobs"));
        Assert.Equal("ok", await _http.GetStringAsync("health/live"));
    }

    [Fact]
    public async Task Callers_without_the_token_cannot_use_up_the_limit_of_those_who_have_it()
    {
        await Serve("a-token", "--rate-limit", "5");
        using var stranger = new HttpClient { BaseAddress = _http.BaseAddress };
        await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => stranger.GetAsync("api/v1/jobs")));
        await AssertProblem(HttpStatusCode.TooManyRequests, "5 requests a minute", stranger.GetAsync("api/v1/jobs"));
        Assert.Equal(HttpStatusCode.OK, (await _http.GetAsync("api/v1/jobs")).StatusCode);

        stranger.DefaultRequestHeaders.Add("Sec-Fetch-Site", "same-origin");
        var signedIn = await stranger.PostAsync("sign-in", new FormUrlEncodedContent([new("token", "a-token")]));
        Assert.Contains("Make the plan", await signedIn.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task Behind_a_proxy_its_size_limit_is_named_and_a_slow_submission_is_sent_once()
    {
        await Serve("a-token");
        string proxy = await StartNginx("client_max_body_size 1m; proxy_read_timeout 4s;");
        _box.Write("large.csv", new string('x', 3 << 20));
        var refused = await _box.Run("plan", "large.csv", "--server", proxy);
        Assert.Equal(2, refused.Code);
        Assert.Contains("over the limit of a proxy", refused.Error);

        // While the store is locked, the submission gets no answer.
        using var database = new Carryover.Storage.SqliteDatabase(_box.At("home"));
        Running client = null;
        await database.Write(
            async _ =>
            {
                client = _box.Start("plan", _history, "--method", "traditional", "--server", proxy);
                await Wait.Until(
                    () => Directory.GetDirectories(_box.Root, "carryover-upload-*").Length > 0,
                    "it has arrived"
                );
                await Task.Delay(TimeSpan.FromSeconds(6));
                return true;
            },
            default
        );
        var ended = await client.Ended;
        Assert.True(ended.Code == 0, ended.Error);
        Assert.Equal(
            ["POST 413", "POST 200"],
            File.ReadLines(_box.At("access.log")).Where(line => line.Contains("POST"))
        );
    }

    internal static async Task<Job> Submit(HttpClient http, string history, params (string Name, string Value)[] fields)
    {
        var response = await http.PostAsync("api/v1/jobs", Form(history, fields));
        Assert.True(response.StatusCode == HttpStatusCode.Accepted, await response.Content.ReadAsStringAsync());
        return await response.Content.ReadFromJsonAsync<Job>(ApiJson.Options);
    }

    private static MultipartFormDataContent Form(string history, params (string Name, string Value)[] fields)
    {
        var form = new MultipartFormDataContent();
        Array.ForEach(fields, field => form.Add(new StringContent(field.Value), field.Name));
        if (history is not null)
        {
            form.Add(new ByteArrayContent(File.ReadAllBytes(history)), "history", "history.csv");
        }

        return form;
    }

    private static async Task AssertProblem(HttpStatusCode status, string detail, Task<HttpResponseMessage> sent)
    {
        var response = await sent;
        Assert.Equal(
            (status, "application/problem+json"),
            (response.StatusCode, response.Content.Headers.ContentType?.MediaType)
        );
        Assert.Contains(detail, (string)JsonNode.Parse(await response.Content.ReadAsStringAsync())["detail"]);
    }

    private async Task<string> StartNginx(string limits)
    {
        int port = Ports.Free();
        string settings = $$"""
            daemon off; master_process off; pid nginx.pid; error_log stderr notice;
            events {}
            http {
              log_format short '$request_method $status'; access_log access.log short;
              client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
              server { listen 127.0.0.1:{{port}}; {{limits}} location / { proxy_pass {{_http.BaseAddress}}; } }
            }
            """;
        string file = _box.Write("nginx/nginx.conf", settings);
        await _box.StartProgram(Servers.Find("nginx"), "-e", "stderr", "-p", _box.Root, "-c", file)
            .Says("event method");
        return $"http://127.0.0.1:{port}";
    }

    private async Task<Running> Serve(string token, params string[] flags)
    {
        _box.Environment["CARRYOVER_TOKEN"] = token ?? "";
        _http.BaseAddress = new($"http://127.0.0.1:{Ports.Free()}");
        _http.DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token);
        var server = _box.Start(["serve", "--listen", $"{_http.BaseAddress}", .. flags]);
        await Task.WhenAll(server.Says("Joined the cluster"), server.Says("Listening on"));
        return server;
    }
}
