using System.Text;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace Carryover.Output.Reports;

/// <summary>Turns Razor fragments, which escape all text put into them, into HTML.</summary>
internal static class Html
{
    public const string ReportName = "report.html";

    private static readonly ServiceProvider NoServices = new ServiceCollection().BuildServiceProvider();

    public static MarkupString Style { get; } = Resource("style.css");

    public static MarkupString Resource(string name)
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream(name)!);
        return new(reader.ReadToEnd());
    }

    /// <summary>Loads the renderer ahead of its first use.</summary>
    public static void WarmUp() => _ = Render(Parts.Report("", _ => { }, null));

    public static async Task<string> Render(RenderFragment fragment)
    {
        await using var renderer = new HtmlRenderer(NoServices, NullLoggerFactory.Instance);
        var parameters = ParameterView.FromDictionary(
            new Dictionary<string, object?> { [nameof(Holder.Content)] = fragment }
        );
        return await renderer.Dispatcher.InvokeAsync(async () =>
            (await renderer.RenderComponentAsync<Holder>(parameters)).ToHtmlString()
        );
    }

    public static async Task WriteReport(
        OutputFolder folder,
        string title,
        RenderFragment body,
        RenderFragment? moreStyle = null
    )
    {
        string page = await Render(Parts.Report(title, body, moreStyle));
        await folder.Create(ReportName).WriteAsync(Encoding.UTF8.GetBytes(page));
    }

    private sealed class Holder : ComponentBase
    {
        [Parameter]
        public RenderFragment? Content { get; set; }

        protected override void BuildRenderTree(RenderTreeBuilder builder) => builder.AddContent(0, Content);
    }
}
