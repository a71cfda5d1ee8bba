using System.Text;
using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Input.Settings;
using MiniExcelLibs;

namespace Carryover.Tests.Files;

/// <summary>Which files and sheets are read, and in which encoding.</summary>
public sealed class SourceTests : HistoryCase
{
    [Theory]
    [InlineData("windows-1251", 1251, "Невский")]
    [InlineData("CP1250", 1250, "Łódź")]
    [InlineData("850", 850, "Århus")]
    [InlineData("Windows-1252", 1252, "Besançon")]
    [InlineData("shift_jis", 932, "表参道")]
    [InlineData("iso-2022-jp", 50220, "渋谷")]
    [InlineData("gb18030", 54936, "王府井")]
    [InlineData("ibm037", 37, "Málaga")]
    [InlineData("utf-32", 12000, "Αθήνα")]
    [InlineData("utf8", 65001, "Αθήνα")]
    public void Text_is_read_in_the_named_encoding_without_a_warning(string name, int codePage, string site)
    {
        string text = Visits(site);
        AssertSame(text, Encoded(text, codePage), $"encoding: {name}");
        Assert.DoesNotContain(Warnings, warning => warning.Contains("UTF-8"));
        AssertSame(text, FileFormTests.Gzip(Encoded(text, codePage)), $"encoding: {name}");
    }

    [Theory]
    [InlineData(65001, "koi8-r", "Невский")]
    [InlineData(1200, "koi8-r", "Невский")]
    [InlineData(65001, "ibm037", "Leeds")]
    public void A_file_that_shows_its_encoding_is_read_in_that(int codePage, string named, string site) =>
        AssertSame(Visits(site), Encoded(Visits(site), codePage), $"encoding: {named}");

    [Fact]
    public void The_first_letter_of_a_code_page_may_come_late()
    {
        string text = Visits("Leeds") + new string('\n', 200_000) + "5;Невский;2027-01-04 09:00\n";
        AssertSame(text, Encoded(text, 1251), "encoding: windows-1251");
    }

    [Fact]
    public void A_guessed_encoding_is_told_with_the_setting()
    {
        Meaning("", Save("visits.csv", Encoded(Visits("Невский"), 1251)));
        Assert.Contains(Warnings, warning => warning.Contains("set encoding (or --encoding)"));
    }

    [Theory]
    [InlineData("cyrilic")]
    [InlineData("0")]
    [InlineData("99999")]
    [InlineData("utf-7")]
    public void An_unknown_encoding_is_refused(string name) =>
        AssertRefused(Clean, $"(encoding): '{name}' is not accepted; expected the name or number", $"encoding: {name}");

    [Fact]
    public async Task The_flag_serves_for_the_history_for_our_own_files_and_for_shifts()
    {
        Save("visits.csv", Encoded(Visits("Невский") + Visits("Арбат").Split('\n', 2)[1], 1251));
        Save("rota.csv", Encoded("site,start,end,count\nАрбат,2027-01-11 09:00,2027-01-11 11:00,2\n", 1251));
        string[] flags = ["--encoding", "windows-1251", "--handle-time", "2m"];
        await Box.Ok(["forecast", "visits.csv", .. flags]);
        await Box.Ok(["simulate", "rota.csv", "--forecast", "out/forecast.csv", "--replicates", "2", .. flags]);
        Assert.Contains(Box.Csv("out/service.csv"), row => row["site"] == "Арбат");
    }

    [Theory]
    [InlineData("[Pier, Airport]", "Airport|Pier")]
    [InlineData("[3, pier, 1]", "Mall, upper|Pier")]
    [InlineData("Pier,Airport", "Airport|Pier")]
    [InlineData("'[Pier, 2]'", "Airport|Pier")]
    [InlineData("Mall, upper", "Mall, upper")]
    [InlineData("[Airport]", "Airport")]
    public void Sheets_are_chosen_by_a_list(string setting, string sites) =>
        Assert.Equal(
            sites.Split('|'),
            Read($"site_from: sheet\nsheet: {setting}", ThreeSheets()).Select(site => site.Name).Order()
        );

    [Theory]
    [InlineData("[Pier, Depot]", "column 15 (sheet): 'Depot' is not accepted")]
    [InlineData("[Pier, 4]", "three.xlsx: 'Pier', 'Airport', 'Mall, upper'")]
    [InlineData("[]", "is empty")]
    public void A_sheet_that_is_not_there_is_refused(string setting, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read($"sheet: {setting}", ThreeSheets())).Message);

    [Theory]
    [InlineData("q1/w?.csv", "q1/w1.csv q1/w2.csv q1/wx.csv")]
    [InlineData("q1/w[0-9].csv", "q1/w1.csv q1/w2.csv")]
    [InlineData("q1/w[!1x].csv", "q1/w2.csv")]
    [InlineData("q?/W[13].CSV", "q1/w1.csv q2/w3.csv")]
    [InlineData("q[2-4]/*.csv", "q2/w3.csv")]
    [InlineData("q[2-4]/", "q2/deep/w4.csv q2/w3.csv")]
    [InlineData("**/w[14].csv", "q1/w1.csv q2/deep/w4.csv")]
    [InlineData("q2/**.csv", "q2/deep/w4.csv q2/w3.csv")]
    [InlineData("q2/**", "q2/deep/w4.csv q2/w3.csv")]
    [InlineData("q1/w[1].csv", "q1/w[1].csv")]
    [InlineData("q1/*[1].csv", "q1/w[1].csv")]
    [InlineData("q1/w[[]?].csv", "q1/w[1].csv")]
    [InlineData("[q]1/*.csv", "[q]1/w5.csv")]
    [InlineData("[q]1/w?.csv", "[q]1/w5.csv")]
    public void Globs(string pattern, string expected)
    {
        const string Files = "q1/w1 q1/w2 q1/wx q1/w10 q1/w[1] q2/w3 q2/deep/w4 [q]1/w5";
        Array.ForEach(Files.Split(' '), file => Box.Write($"{file}.csv", ""));
        Assert.Equal(
            expected.Split(' ').Select(file => Path.GetFullPath(Box.At(file))),
            InputFile.Find([Box.At(pattern)]).Select(file => Path.GetFullPath(file.Path))
        );
    }

    [Theory]
    [InlineData("w?.csv", "matches no file")]
    [InlineData("w[.csv", "matches no file")]
    [InlineData("nowhere/w?.csv", "matches no file")]
    [InlineData("w[9-0].csv", "runs backwards")]
    public void A_glob_without_files_is_refused(string pattern, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => InputFile.Find([Box.At(pattern)])).Message);

    [Theory]
    [InlineData("\tdays: 2\nseed: 1\n", "line 1, column 1")]
    [InlineData("seed: 1\nsites:\n\tPier:\n    wage: 2\n", "line 3, column 1")]
    [InlineData("seed: 1\r\nsites:\r\n\r\n# ours\r\n\tPier: {}\r\n", "line 5, column 1")]
    [InlineData("defaults:\n  wage: 2\n\tmin_staff: 1\ndays: 2\n", "line 3, column 1")]
    [InlineData("defaults:\n  wage: '2'\n\tmin_staff: 1\ndays: 2\n", "line 3, column 1")]
    [InlineData("sites:\n  Pier:\n  \twage: 2\n  Mall: {}\n", "line 3, column 3")]
    [InlineData("days: 2\nhistory:\n\t- a.csv\n\t- b.csv\n", "line 3, column 1")]
    [InlineData("history: [a.csv,\n \tb.csv]\ndefaults:\n\twage: 2\n", "line 4, column 1")]
    public void A_tab_in_settings_is_reported_where_it_is(string text, string place) =>
        Assert.StartsWith(
            $"plan.yaml, {place}: not valid YAML: this line is indented with a tab",
            Assert.Throws<InputException>(() => Yaml.Parse("plan.yaml", text)).Message
        );

    [Fact]
    public void A_harmless_tab_is_not_blamed_for_another_mistake()
    {
        const string Sound = "days:\t2\n\nhistory: [a.csv,\n \tb.csv]\n";
        Assert.Equal(2, Yaml.Parse("plan.yaml", Sound).Entries.Count);
        var error = Assert.Throws<InputException>(() => Yaml.Parse("plan.yaml", Sound + "seed: a: b\n"));
        Assert.StartsWith("plan.yaml, line 5", error.Message);
        Assert.DoesNotContain("tab", error.Message);
    }

    private static string Visits(string site) =>
        $"Visitors;Store;Start\n7;{site};2027-01-04 09:00\n9;{site};2027-01-04 10:00\n";

    private static byte[] Encoded(string text, int codePage) =>
        (CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage)).GetBytes(text);

    private string ThreeSheets()
    {
        var rows = Rows.Where(row => row.Site == "Leeds").Select(row => new { Calls = row.Arrivals, Start = row.Time });
        MiniExcel.SaveAs(
            Box.At("three.xlsx"),
            new Dictionary<string, object>
            {
                ["Pier"] = rows,
                ["Airport"] = rows,
                ["Mall, upper"] = rows,
            }
        );
        return Box.At("three.xlsx");
    }
}
