using System.Text;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Input.Experiments;
using Carryover.Input.History;
using Carryover.Input.Settings;
using Carryover.Input.Tables;
using CsCheck;
using MiniExcelLibs;

namespace Carryover.Tests.Files;

/// <summary>Whatever is done to a file, reading it ends in a result or in a message for the user.</summary>
public sealed class DamageTests : HistoryCase
{
    private const int Trials = 1500;

    private static readonly string[] Splinters =
    [
        "",
        ",",
        ";",
        "\t",
        "\"",
        "\n",
        "\r",
        " ",
        "-",
        ":",
        ".",
        "/",
        "0",
        "00",
        "24",
        "99",
        "9999",
        "1e400",
        "-1",
        "NaN",
        "Z",
        "+14:00",
        " PM",
        "[",
        "]",
        "{",
        "}",
        "*a",
        "&a ",
        "<<",
        "? ",
        "'",
        "%",
        "none",
        "total",
        "date",
        "\0",
        "\uFEFF",
        "٣",
        "sep=",
        "99999999999999999999",
        "0.0001",
    ];

    [Theory]
    [InlineData("counts")]
    [InlineData("log")]
    [InlineData("european")]
    [InlineData("wide")]
    [InlineData("gzip")]
    [InlineData("xlsx")]
    public void A_damaged_history(string kind)
    {
        using var workbook = new MemoryStream();
        workbook.SaveAs(
            Rows.Select(row => new
            {
                row.Site,
                Timestamp = row.Time,
                row.Arrivals,
            })
        );
        byte[] sound = kind switch
        {
            "counts" => Encoding.UTF8.GetBytes(Clean),
            "log" => Encoding.UTF8.GetBytes(
                Text("timestamp,wait,duration,outcome", row =>
                    $"{row.Time.AddSeconds(row.Handle):s}+01:00,4,3:05,answered"
                )
            ),
            "european" => Encoding.UTF8.GetBytes(
                "sep=;\nTitle\n"
                    + Text("Store;Date;Time;Calls", row =>
                        $"{row.Site};{row.Time:dd.MM.yy};{row.Time:HH:mm}-{row.Time.AddMinutes(15):HH:mm};1.234,5"
                    )
            ),
            "wide" => "date,8:00,9:00,10:00\n4 Jan 2027,1,2,3\n5 Jan 2027,4,,6\n"u8.ToArray(),
            "gzip" => FileFormTests.Gzip(Encoding.UTF8.GetBytes(Clean)),
            _ => workbook.ToArray(),
        };
        var settings = new PlanSettings(
            null,
            new Dictionary<string, string>
            {
                ["handle_time"] = "3m",
                ["timezone"] = "Europe/Paris",
                ["days"] = "1",
            }
        );
        Survives(sound, file => SiteTasks.Read([file], new HistoryReader(settings))[0].Predict());
    }

    [Fact]
    public void A_damaged_forecast() =>
        Survives(
            Encoding.UTF8.GetBytes(
                Text("site,start,arrivals,handle_seconds,day_cv", row =>
                    $"{row.Site},{row.Time:s}+01:00,{row.Arrivals},{row.Handle},0.1"
                )
            ),
            file => ForecastFile.Read(file, new PlanSettings(null, new Dictionary<string, string>()))
        );

    [Fact]
    public void Damaged_settings()
    {
        string sound =
            File.ReadAllText(Repository.At("examples/chain/plan.yaml"))
                .Replace("# timezone", "timezone")
                .Replace("# open:", "open:") + "exclude: [{site: x}]\ncolumns: {site: 1}\n";
        var history = Box.Input("clean.csv", Clean);
        Survives(Encoding.UTF8.GetBytes(System.Text.RegularExpressions.Regex.Replace(sound, " *#.*", "")), file =>
            new HistoryReader(new PlanSettings(file, new Dictionary<string, string>())).Read([history])
        );
    }

    [Fact]
    public void A_damaged_design() =>
        Survives(
            (
                "{periods: 24, interval: 30m, replicates: 2, shifts: [{length: 4h, start: 00:00-08:00}], "u8
                + "factors: {arrival_pattern: [bimodal], service_rate: [2, 3], method: mt1}}"u8
            ).ToArray(),
            file => StudyReader.Read(file, new Dictionary<string, string>())
        );

    private void Survives(byte[] sound, Action<InputFile> read)
    {
        read(new("sound", Save("sound", sound)));
        var edits = Gen.Select(
            Gen.Double.Unit,
            Gen.Int[0, 4],
            Gen.OneOf(
                Gen.Int[0, Splinters.Length - 1].Select(index => Encoding.UTF8.GetBytes(Splinters[index])),
                Gen.Byte.Array[1, 2]
            )
        ).Array[1, 3];
        var (random, refused) = (new PCG(1, 1), 0);
        for (int trial = 0; trial < Trials; trial++)
        {
            byte[] damaged = edits
                .Generate(random, null, out _)
                .Aggregate(sound, (bytes, edit) =>
                {
                    // Headers are a small part of a file and most of its risk, so edits lean towards the start.
                    int at = (int)(Math.Pow(edit.Item1, 1 + (trial % 3)) * bytes.Length);
                    return trial % 20 == 0
                        ? bytes[..at]
                        : [.. bytes[..at], .. edit.Item3, .. bytes[Math.Min(bytes.Length, at + edit.Item2)..]];
                });
            var error = Record.Exception(() => read(new("damaged", Save("damaged", damaged))));
            Assert.True(
                error is null or InputException or PlanningException,
                $"{error}\non:\n{Encoding.UTF8.GetString(damaged)[..Math.Min(damaged.Length / 2, 300)]}"
            );
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, Trials / 10, Trials);
    }
}
