using Carryover.Core.Forecasting;
using Carryover.Core.Time;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>Gathers the rows of one site, in any order.</summary>
internal abstract class SiteRows(SiteClock clock, int binMinutes, RowRules rules)
{
    public DayBins Bins { get; } = new(binMinutes);

    protected SiteClock Clock => clock;

    protected RowRules Rules => rules;

    /// <summary>The history, whose span over all sites is still to be filled in.</summary>
    public abstract SiteHistory Finish(int usualMinutes);

    /// <summary>What is odd about the rows, though not certainly wrong.</summary>
    public abstract IEnumerable<string> Doubts();

    /// <summary>
    /// Local time, with the offset that it has if the stamp tells. With no time zone set, a time is taken as written.
    /// </summary>
    protected (DateTime Time, int? OffsetMinutes) Local(Stamp stamp)
    {
        if (stamp.OffsetMinutes is not { } written || clock.Offsets.Length == 0)
        {
            return (stamp.Written, stamp.OffsetMinutes);
        }

        var utc = stamp.Written.AddMinutes(-written);
        int offset = clock.OffsetMinutesAt(utc);
        return (utc.AddMinutes(offset), offset);
    }
}
