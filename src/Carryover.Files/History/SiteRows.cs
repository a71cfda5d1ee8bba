using Carryover.Core.Forecasting;
using Carryover.Core.Time;
using Carryover.Files.Tables;

namespace Carryover.Files.History;

/// <summary>Gathers the rows of one site, in any order.</summary>
internal abstract class SiteRows(SiteClock clock, int binMinutes)
{
    public DayBins Bins { get; } = new(binMinutes);

    protected SiteClock Clock => clock;

    public abstract void Add(Table table, HistoryColumns columns, Stamp stamp);

    public abstract SiteHistory Finish(DateOnly from, DateOnly to, int usualMinutes);

    /// <summary>With no time zone set, a time is taken as written whatever its offset.</summary>
    protected DateTime Local(Stamp stamp) => stamp.OffsetMinutes is { } offset && clock.Offsets.Length > 0 ? clock.ToLocal(stamp.Written.AddMinutes(-offset)) : stamp.Written;
}
