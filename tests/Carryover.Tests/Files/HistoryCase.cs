using System.Text;
using Carryover.Core.Forecasting;
using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Input.History;
using Carryover.Input.Settings;

namespace Carryover.Tests.Files;

/// <summary>What the tests of reading share: a clean file, and a way to tell whether another means the same.</summary>
public abstract class HistoryCase : IDisposable
{
    protected const string Header = "site,timestamp,arrivals,handle_seconds";

    /// <summary>The 13th settles day against month, and 12.5 the decimal mark.</summary>
    protected static readonly Row[] Rows =
    [
        .. from site in new[] { "Leeds", "Zürich" }
        from day in new[] { 4, 13 }
        from quarter in new[] { 0, 1, 2, 3, 48, 49, 50, 57, 58 }
        select new Row(
            site,
            new DateTime(2027, 1, day).AddMinutes(15 * quarter),
            quarter == 2 ? 12.5 : (quarter * 30) + day + site.Length,
            185 + quarter
        ),
    ];

    protected Sandbox Box { get; } = new();

    protected static string Clean =>
        Text(Header, row => $"{row.Site},{row.Time:yyyy-MM-dd HH:mm},{row.Arrivals},{row.Handle}");

    protected List<string> Warnings { get; private set; }

    public void Dispose()
    {
        Box.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static string Text(string header, Func<Row, string> line) =>
        string.Join('\n', Rows.Select(line).Prepend(header).Where(text => text is not null)) + "\n";

    protected void AssertSame(string expected, string actual, string settings = "") =>
        AssertSame(expected, Encoding.UTF8.GetBytes(actual), settings);

    protected void AssertSame(string expected, byte[] actual, string settings = "") =>
        Assert.Equal(Meaning("", Box.Write("clean.csv", expected)), Meaning(settings, Save("twin.csv", actual)));

    protected void AssertRefused(string text, string message, string settings = "") =>
        Assert.Contains(
            message,
            Assert.ThrowsAny<InputException>(() => Meaning(settings, Box.Write("bad.csv", text))).Message
        );

    protected string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(Box.At(name), bytes);
        return Box.At(name);
    }

    /// <summary>Every figure that a history holds, a line each.</summary>
    protected List<string> Meaning(string settings, params string[] paths) =>
        [
            .. from site in Read(settings, paths)
            from day in site.History.Days
            from bin in Enumerable.Range(0, site.History.Bins)
            where site.History.IsLog ? day.Arrivals[bin] > 0 : !float.IsNaN(day.Arrivals[bin])
            let start = day.Date.ToDateTime(TimeOnly.MinValue).AddMinutes(bin * site.History.BinMinutes)
            let handle = day.HandleSeconds[bin] / day.Handled[bin]
            select $"{site.Name} {start:yyyy-MM-dd HH:mm} +{site.History.BinMinutes}: "
                + $"{day.Arrivals[bin]} at {handle:0.##}",
        ];

    private protected List<(string Name, SiteHistory History)> Read(string settings, params string[] paths)
    {
        var reader = new HistoryReader(
            new PlanSettings(Box.Input("plan.yaml", settings), new Dictionary<string, string>())
        );
        Warnings = reader.Warnings;
        return reader.Read(InputFile.Find(paths));
    }

    protected sealed record Row(string Site, DateTime Time, double Arrivals, int Handle);
}
