using System.IO.Compression;

namespace Carryover.Output;

internal static class ZipEntries
{
    /// <summary>Its date is fixed, so that the archive is the same bytes on every run.</summary>
    public static StreamWriter CreateText(this ZipArchive zip, string name)
    {
        var entry = zip.CreateEntry(name, CompressionLevel.Fastest);
        entry.LastWriteTime = new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
        return new StreamWriter(entry.Open());
    }
}
