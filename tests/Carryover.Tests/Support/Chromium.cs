using Microsoft.Playwright;

namespace Carryover.Tests.Support;

/// <summary>The machine's own Chromium, headless.</summary>
internal sealed class Chromium(IPlaywright playwright, IBrowser browser) : IAsyncDisposable
{
    public static async Task<Chromium> Start()
    {
        string path = "google-chrome chromium"
            .Split(' ')
            .SelectMany(name => Servers.SearchPath().Select(folder => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
        Repository.Needs(path is not null, "Chromium on the PATH");
        var playwright = await Playwright.CreateAsync();
        return new(playwright, await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path }));
    }

    public async Task<IPage> NewPage(int width = 1200, bool runsScripts = true)
    {
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = 800 },
                JavaScriptEnabled = runsScripts,
            }
        );
        page.SetDefaultTimeout(120_000);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
