namespace Carryover.Output;

/// <summary>Where rows of CSV go.</summary>
internal interface ITables
{
    /// <summary>The table of this name, begun with its header on first use.</summary>
    CsvFile Table(string name, params IEnumerable<string> header);
}
