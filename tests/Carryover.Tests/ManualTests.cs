using System.Text.RegularExpressions;
using Carryover.Input.Settings;

namespace Carryover.Tests;

public sealed partial class ManualTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("README.md", "dotnet run --project src/Carryover.Cli -- ", "out/chain/report.html")]
    [InlineData("docs/tutorial.md", "carryover ", "trial/steps/service.csv")]
    [InlineData("docs/savings.md", "carryover ", "trial/past/backtest.csv")]
    [InlineData("docs/rosters.md", "carryover ", "trial/checked/breaches.csv")]
    [InlineData("docs/adjust.md", "carryover ", "trial/today/actions.csv")]
    [InlineData("docs/money.md", "carryover ", "trial/budget/frontier.csv")]
    [InlineData("docs/holidays.md", "carryover ", "trial/christmas/special-days.csv")]
    [Acceptance]
    public async Task Its_commands_run_as_written(string page, string program, string lastResult)
    {
        Directory.CreateSymbolicLink(_box.At("examples"), Repository.At("examples"));
        foreach (
            string command in ShellBlock()
                .Matches(File.ReadAllText(Repository.At(page)))
                .SelectMany(block => block.Groups[1].Value.Trim().Split('\n'))
                .Where(line => line != "dotnet test")
        )
        {
            Assert.StartsWith(program, command);
            await _box.Ok([.. Argument().Matches(command[program.Length..]).Select(word => word.Value.Trim('"'))]);
        }

        Assert.True(File.Exists(_box.At(lastResult)));
    }

    [Fact]
    public void Every_site_setting_is_described() =>
        Assert.All(SiteKeys.All, key =>
            Assert.Contains($"`{key}`", File.ReadAllText(Repository.At("docs/settings.md")))
        );

    [Fact]
    public void Every_link_leads_to_a_file() =>
        Assert.All(
            from page in Directory.GetFiles(Repository.At("docs"), "*.md").Append(Repository.At("README.md"))
            from Match link in LocalLink().Matches(File.ReadAllText(page))
            select Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value),
            target => Assert.True(Path.Exists(target), target)
        );

    [GeneratedRegex("```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex("\"[^\"]*\"|[^ ]+")]
    private static partial Regex Argument();

    [GeneratedRegex(@"\]\((?!http)([^)#]+)")]
    private static partial Regex LocalLink();
}
