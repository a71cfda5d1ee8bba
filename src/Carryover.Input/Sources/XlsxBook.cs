using System.IO.Compression;
using System.Xml;

namespace Carryover.Input.Sources;

/// <summary>
/// The parts of an xlsx workbook. Elements go by their local names, which Strict Open XML shares with the usual kind.
/// </summary>
internal sealed class XlsxBook : IDisposable
{
    private const string MainPart = "xl/workbook.xml";

    private static readonly XmlReaderSettings Reading = new() { CloseInput = true, CheckCharacters = false };

    private readonly ZipArchive _zip;
    private readonly Dictionary<string, ZipArchiveEntry> _parts = new(StringComparer.OrdinalIgnoreCase);

    public XlsxBook(InputFile file)
    {
        var stream = file.OpenRead();
        try
        {
            _zip = new ZipArchive(stream);
            foreach (var entry in _zip.Entries)
            {
                _parts[entry.FullName.Replace('\\', '/').TrimStart('/')] = entry;
            }
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>False for any other zip file, such as an xlsb workbook.</summary>
    public bool IsXlsx => _parts.ContainsKey(MainPart);

    public bool CountsFrom1904() =>
        ElementsOf(MainPart)
            .Any(element => element.LocalName == "workbookPr" && element.GetAttribute("date1904") is "1" or "true");

    public List<(string Title, string Part)> VisibleSheets()
    {
        Dictionary<string, string> targets = [];
        foreach (var element in ElementsOf("xl/_rels/workbook.xml.rels"))
        {
            if (element.GetAttribute("Id") is { } id && element.GetAttribute("Target") is { } target)
            {
                targets[id] = target.StartsWith('/') ? target[1..] : $"xl/{target}";
            }
        }

        List<(string Title, string Part)> sheets = [];
        foreach (var element in ElementsOf(MainPart))
        {
            if (element.LocalName == "sheet" && element.GetAttribute("state") is null or "" or "visible")
            {
                string title = XlsxText.Unescaped(element.GetAttribute("name") ?? "");
                sheets.Add((title, targets.GetValueOrDefault(RelationOf(element), "")));
            }
        }

        return sheets;
    }

    public List<string> SharedTexts() =>
        [
            .. ElementsOf("xl/sharedStrings.xml")
                .Where(element => element.LocalName == "si")
                .Select(element => XlsxText.Read(element).Trim()),
        ];

    public XmlReader Open(string part) =>
        _parts.TryGetValue(part, out var entry)
            ? XmlReader.Create(entry.Open(), Reading)
            : throw new InvalidDataException("one of its sheets is missing");

    /// <summary>The one reader, stopped at each element in turn. A part that is absent has none.</summary>
    public IEnumerable<XmlReader> ElementsOf(string part)
    {
        if (!_parts.ContainsKey(part))
        {
            yield break;
        }

        using var xml = Open(part);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml;
            }
        }
    }

    public void Dispose() => _zip.Dispose();

    private static string RelationOf(XmlReader sheet) =>
        sheet.GetAttribute("id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships")
        ?? sheet.GetAttribute("id", "http://purl.oclc.org/ooxml/officeDocument/relationships")
        ?? "";
}
