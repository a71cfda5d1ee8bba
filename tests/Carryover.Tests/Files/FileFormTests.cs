using System.IO.Compression;
using System.Text;
using Carryover.Core.Text;
using MiniExcelLibs;

namespace Carryover.Tests.Files;

public sealed class FileFormTests : HistoryCase
{
    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(1252, false)]
    public void Encodings(int codePage, bool hasMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        AssertSame(Clean, [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]);
    }

    [Theory]
    [InlineData("", ";", "\r\n")]
    [InlineData("", "\t", "\n")]
    [InlineData("", ",", "\r")]
    [InlineData("", " , ", " \n\n")]
    [InlineData("sep=^\r\n", "^", "\r\n")]
    [InlineData("Calls by date, all sites\nDate:,2027-01-20\n,,,\n\n", ",", "\n")]
    public void Separators_line_ends_padding_and_titles(string above, string separator, string lineEnd) =>
        AssertSame(Clean, above + Clean.Replace(",", separator).Replace("\n", lineEnd));

    [Fact]
    public void Totals_notes_and_repeated_headers_are_skipped_and_told_of()
    {
        AssertSame(
            Clean,
            Clean.Replace(
                "Zürich,2027-01-04 00:00",
                $"Leeds total,,999,\n{Header.ToUpperInvariant()}\nZürich,2027-01-04 00:00"
            ) + "Total,2027-01-04 00:00,9,\n,Total,99,\nPrinted on Monday\n"
        );
        Assert.Contains("3 × total (first on line 20); 1 × title or note", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData(";", ",", ".")]
    [InlineData(";", ",", "\u00A0")]
    [InlineData(";", ".", "'")]
    [InlineData(",", ".", ",")]
    [InlineData(",", ",", "")]
    public void Decimal_commas_and_thousands(string separator, string mark, string thousands)
    {
        var format = new System.Globalization.NumberFormatInfo
        {
            NumberDecimalSeparator = mark,
            NumberGroupSeparator = thousands,
        };
        AssertSame(
            Clean,
            Text(Header.Replace(",", separator), row =>
                string.Join(
                    separator,
                    row.Site,
                    $"{row.Time:s}",
                    $"\"{row.Arrivals.ToString("#,0.#", format)}\"",
                    row.Handle
                )
            )
        );
    }

    [Fact]
    public void A_space_that_does_not_break_makes_no_second_site() =>
        AssertSame(
            Clean.Replace("Leeds", "New York"),
            Clean.Replace("Leeds,2027-01-04", "New\u00A0York,2027-01-04").Replace("Leeds", "New York")
        );

    [Fact]
    public void A_number_that_could_be_either_asks()
    {
        const string Either = "timestamp;arrivals\n2027-01-04 09:00;1.234\n2027-01-04 10:00;987\n";
        AssertRefused(
            Either,
            "line 2, column 2 (arrivals): '1.234' could be 1234 or 1.234, and no other number settles it; set decimal"
        );
        AssertSame(Either.Replace("1.234", "1234"), Either, "decimal: comma");
    }

    [Fact]
    public async Task Gzip_folders_globs_and_standard_input()
    {
        AssertSame(Clean, Gzip(Encoding.UTF8.GetBytes(Clean)));
        Assert.Contains(
            "damaged",
            Assert
                .Throws<InputException>(() => Meaning("", Save("cut.gz", Gzip(Encoding.UTF8.GetBytes(Clean))[..^20])))
                .Message
        );
        Array.ForEach(["Leeds", "Zürich"], site =>
            Box.Write(
                $"parts/{site}.csv",
                Text(Header[5..], row => row.Site == site ? $"{row.Time:s},{row.Arrivals},{row.Handle}" : null)
            )
        );
        Assert.Equal(Meaning("", Box.At("clean.csv")), Meaning("site_from: file", Box.At("parts")));
        Assert.Equal(
            Meaning("", Box.At("clean.csv")),
            Meaning("site_from: file", Box.At("parts/*.csv"), Box.At("parts/Leeds.csv"))
        );

        var piped = Box.Start("forecast", "-", "--out", "piped");
        await piped.Input.BaseStream.WriteAsync(Gzip(Encoding.UTF8.GetBytes(Clean)));
        piped.Input.Close();
        await Task.WhenAll(piped.Ended, Box.Ok("forecast", "clean.csv"));
        Box.AssertSameFiles("out", "piped");
    }

    [Fact]
    public void Workbooks_by_chosen_sheet_or_a_site_a_sheet_with_drifting_serials()
    {
        var all = Rows.Select(row => new
        {
            row.Site,
            Timestamp = row.Time.AddMilliseconds(-1),
            row.Arrivals,
            AHT = TimeSpan.FromSeconds(row.Handle),
        });
        MiniExcel.SaveAs(
            Box.At("one.xlsx"),
            new Dictionary<string, object>
            {
                ["Notes"] = new[] { new { Note = "none" } },
                ["Old"] = all.Take(3),
                ["Calls"] = all,
            }
        );
        MiniExcel.SaveAs(
            Box.At("each.xlsx"),
            Rows.GroupBy(row => row.Site)
                .ToDictionary(
                    site => site.Key,
                    site =>
                        (object)
                            site.Select(row => new
                            {
                                Date = row.Time.Date,
                                Time = Math.Max(0, row.Time.TimeOfDay.TotalDays - 1e-10),
                                Calls = row.Arrivals,
                                Duration = row.Handle,
                            })
                )
        );
        var clean = Meaning("", Box.Write("clean.csv", Clean));
        Assert.Equal(clean, Meaning("sheet: calls", Box.At("one.xlsx")));
        Assert.Equal(clean, Meaning("", Box.At("each.xlsx")));
        Assert.Contains(
            "'Notes', 'Old', 'Calls'",
            Assert.Throws<InputException>(() => Meaning("sheet: May", Box.At("one.xlsx"))).Message
        );
    }

    [Fact]
    public void The_limits_hold_for_lines_sites_and_packed_files()
    {
        AssertRefused($"{Header}\n{new string('x', 2 << 20)}\n", "limit of 1 MB a line");
        AssertRefused(
            Header + "\n" + string.Concat(Enumerable.Range(0, 20_001).Select(site => $"{site},2027-01-04 09:00,1,1\n")),
            "limit of 20,000 sites"
        );

        // Members of a gzip file may follow each other, so 4.1 GB of blank lines take 4 MB.
        byte[] member = Gzip([.. Enumerable.Repeat((byte)'\n', 1 << 24)]);
        Assert.Contains(
            "limit of 4 GB, unpacked",
            Assert
                .Throws<InputException>(() =>
                    Meaning("", Save("bomb.gz", [.. Enumerable.Repeat(member, 262).SelectMany(bytes => bytes)]))
                )
                .Message
        );
    }

    [Fact]
    public async Task Steps_read_their_files_as_a_spreadsheet_saves_them_and_names_stay_text()
    {
        Box.Write(
            "clean.csv",
            "site,start,arrivals,handle_seconds\n=1+1,2027-01-13T09:00,12.5,180\n=1+1,2027-01-13T09:15,1200,180\n"
                + "../up,2027-01-13T09:00,3,60\n"
        );
        Save(
            "saved.csv",
            Encoding.Unicode.GetBytes(
                "Site;Start;Arrivals;Handle seconds\r\n'=1+1;13.01.2027 09:00;12,5;3:00\r\n"
                    + "'=1+1;13.01.2027 09:15;1.200;3:00\r\n../up;13.01.2027 09:00;3;1:00\r\n;;;\r\n"
            )
        );
        await Task.WhenAll(Box.Ok("requirements", "clean.csv"), Box.Ok("requirements", "saved.csv", "--out", "saved"));
        Box.AssertSameFiles("out", "saved");
        Assert.Contains("\n  =1+1 ", (await Box.Ok("schedule", "out/requirements.csv")).Output);
        Assert.Equal(["../up", "'=1+1"], Box.Csv("out/shifts.csv").Select(row => row["site"]).Distinct());
    }

    internal static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
