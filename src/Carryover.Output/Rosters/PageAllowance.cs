using Carryover.Planning.Rosters;

namespace Carryover.Output.Rosters;

/// <summary>Keeps the weeks of a report or a workbook to about what is pleasant to open.</summary>
internal sealed class PageAllowance
{
    private const int MostRows = 20_000;

    private int _rows;

    /// <summary>Some week was left out.</summary>
    public bool IsExceeded { get; private set; }

    /// <summary>The first weeks of a roster, as far as there is room.</summary>
    public List<PrintedPage> Take(string site, Roster roster)
    {
        List<PrintedPage> pages = [];
        foreach (var page in IsExceeded ? [] : WeekGrid.Pages(site, roster))
        {
            _rows += page.Rows.Length;
            IsExceeded = _rows > MostRows;
            if (IsExceeded)
            {
                break;
            }

            pages.Add(page);
        }

        return pages;
    }
}
