namespace Carryover.Planning.Rosters.Lines;

/// <summary>
/// Counts a search's work, so that it ends at the same point on any machine. A unit is about a nanosecond of one core.
/// </summary>
internal sealed class Work(CancellationToken cancellation)
{
    public const double Second = 1e9;

    public double Done { get; private set; }

    public CancellationToken Cancellation => cancellation;

    public void Add(double units)
    {
        cancellation.ThrowIfCancellationRequested();
        Done += units;
    }
}
