namespace Carryover.Core.Simulation;

/// <summary>Staffing as the queue sees it. One closed period without end follows the timeline.</summary>
internal sealed class StaffLevels
{
    private const int Width = CustomerBatch.FullWidth;

    public StaffLevels(int periodMinutes, bool[] open, int[] staff, double waitLimitSeconds, Absences? absences = null)
    {
        Periods = open.Length;
        PeriodMs = periodMinutes * 60_000;
        WaitLimitMs = (int)Math.Round(waitLimitSeconds * 1000);
        Servers = new int[Periods + 1];
        int lastOpen = 0;
        for (int period = 0; period <= Periods; period++)
        {
            bool isOpen = period < Periods && open[period];
            lastOpen = isOpen ? staff[period] : lastOpen;
            Servers[period] = isOpen ? lastOpen : Math.Max(1, lastOpen);
        }

        if (absences is not null)
        {
            TakeAway(absences, open);
        }

        MostServers = Servers.Max();
    }

    public int Periods { get; }

    public int PeriodMs { get; }

    public int WaitLimitMs { get; }

    /// <summary>
    /// Those serving in an open period, in the lane that has the most. After closing, the last open period's staff, and
    /// at least one, stay to clear the queue.
    /// </summary>
    public int[] Servers { get; }

    /// <summary>Where lanes differ: those serving at index period * 16 + lane. Otherwise empty.</summary>
    public int[] ServersByLane { get; private set; } = [];

    /// <summary>Where lanes differ: those serving in the lane that has the fewest.</summary>
    public int[] FewestServers { get; private set; } = [];

    public int MostServers { get; }

    public int ServersIn(int period, int lane) =>
        ServersByLane.Length == 0 ? Servers[period] : ServersByLane[(period * Width) + lane];

    private void TakeAway(Absences absences, bool[] open)
    {
        ServersByLane = new int[(Periods + 1) * Width];
        FewestServers = new int[Periods + 1];
        for (int period = 0; period <= Periods; period++)
        {
            var lanes = ServersByLane.AsSpan(period * Width, Width);
            if (period < Periods && open[period])
            {
                absences.Serving(period, Servers[period], lanes);
            }
            else
            {
                for (int lane = 0; lane < Width; lane++)
                {
                    lanes[lane] = period == 0 ? 1 : Math.Max(1, ServersIn(period - 1, lane));
                }
            }

            FewestServers[period] = int.MaxValue;
            Servers[period] = 0;
            foreach (int serving in lanes)
            {
                FewestServers[period] = Math.Min(FewestServers[period], serving);
                Servers[period] = Math.Max(Servers[period], serving);
            }
        }
    }
}
