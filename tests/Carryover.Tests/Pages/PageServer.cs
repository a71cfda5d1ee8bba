using Microsoft.Playwright;

namespace Carryover.Tests.Pages;

/// <summary>One server and one browser for all the page's tests, started when the first needs them.</summary>
public sealed class PageServer : IAsyncDisposable
{
    public const string Token = "secret";

    private readonly Sandbox _box = new();
    private Task _started;
    private Chromium _chromium;

    public string Url { get; } = $"http://127.0.0.1:{Ports.Free()}";

    public Task Start()
    {
        _box.Environment["CARRYOVER_TOKEN"] = Token;
        return _started ??= _box.Start("serve", "--listen", Url).Says("Joined the cluster");
    }

    /// <summary>A page of its own that has not signed in.</summary>
    public async Task<IPage> NewPage(int width = 1200, bool runsScripts = true)
    {
        _chromium ??= await Chromium.Start();
        await Start();
        return await _chromium.NewPage(width, runsScripts);
    }

    public async ValueTask DisposeAsync()
    {
        if (_chromium is not null)
        {
            await _chromium.DisposeAsync();
        }

        _box.Dispose();
    }
}
