using System.Runtime.CompilerServices;
using Carryover.Core.Queueing;
using Carryover.Core.Time;

namespace Carryover.Core.Simulation;

/// <summary>
/// One day's counts, added up over blocks of replicates. All service is still booked on the period that it falls in.
/// </summary>
internal sealed class DayTally(Timeline timeline, int day, bool[] open)
{
    private PeriodTally _customers;

    public int FirstPeriod { get; } = timeline.PeriodsOf(day).From;

    /// <summary>With the overtime as a part of the busy time.</summary>
    public PeriodTally[] Periods { get; } = new PeriodTally[timeline.PeriodsOf(day).To - timeline.PeriodsOf(day).From];

    /// <summary>Without the times of service.</summary>
    public PeriodTally Customers => _customers;

    /// <summary>The work that the day's customers bring, less the service that is given during it.</summary>
    public long WorkLeft { get; private set; }

    /// <summary>Each replicate's, where it is asked for.</summary>
    public List<float> Headroom { get; } = [];

    /// <summary>Leaves each lane's customers of the day in <paramref name="lanes"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LaneCounts counts, int replicates, ServiceTarget? target, LaneSums lanes)
    {
        lanes.Clear();
        for (int index = 0; index < Periods.Length; index++)
        {
            int period = FirstPeriod + index;
            ref var tally = ref Periods[index];
            long busy = LaneSums.Total(counts.Busy, period, counts.Width);
            tally.Busy += busy;
            WorkLeft += LaneSums.Total(counts.Work, period, counts.Width) - busy;
            if (open[period])
            {
                tally.Overtime += LaneSums.Total(counts.Overtime, period, counts.Width);
                lanes.Add(counts, period, ref tally);
            }
        }

        lanes.AddTo(ref _customers, replicates, target);
    }
}
