using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace Carryover.Input.Sources;

/// <summary>The text of an xlsx cell or shared string, which may come in runs of different fonts.</summary>
internal static partial class XlsxText
{
    /// <summary>Reads from the start of the element to its end.</summary>
    public static string Read(XmlReader xml)
    {
        if (xml.IsEmptyElement)
        {
            return "";
        }

        int depth = xml.Depth;
        string text = "";
        StringBuilder? runs = null;
        bool isInValue = false;
        bool isInPronunciation = false;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                bool opens = xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement;
                isInValue = opens && xml.LocalName is "v" or "t";
                if (xml.LocalName == "rPh")
                {
                    isInPronunciation = opens;
                }
            }
            else if (isInValue && !isInPronunciation)
            {
                // Nearly every cell has one run, which needs no copying.
                if (text.Length == 0)
                {
                    text = xml.Value;
                }
                else
                {
                    runs ??= new StringBuilder(text);
                    runs.Append(xml.Value);
                }
            }
        }

        return Unescaped(runs?.ToString() ?? text);
    }

    /// <summary>Characters that XML cannot hold are written as _x000D_.</summary>
    public static string Unescaped(string text) =>
        text.Contains('_', StringComparison.Ordinal)
            ? Escape().Replace(text, escape => $"{(char)Convert.ToUInt16(escape.Groups[1].Value, 16)}")
            : text;

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape();
}
