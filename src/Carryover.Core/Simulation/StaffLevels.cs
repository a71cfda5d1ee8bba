using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Carryover.Core.Forecasting;

namespace Carryover.Core.Simulation;

/// <summary>Staffing as the queue sees it. One closed period without end follows the timeline.</summary>
internal sealed class StaffLevels
{
    private const int Width = CustomerBatch.FullWidth;

    private readonly bool[] _open;

    /// <summary>The waiting room and the paces are those of <paramref name="model"/>.</summary>
    public StaffLevels(
        int periodMinutes,
        bool[] open,
        int[] staff,
        double waitLimitSeconds,
        Absences? absences = null,
        CustomerModel? model = null,
        Lineup? lineup = null
    )
    {
        model ??= CustomerModel.Textbook;
        _open = open;
        Periods = open.Length;
        PeriodMs = periodMinutes * 60_000;
        WaitingRoom = model.WaitingRoom;
        Lineup = lineup;
        bool isPaced = model.SitePace is not null || model.TeamPace != Pace.Usual || lineup is not null;
        Paces = isPaced ? new(PeriodMs, open, model) : null;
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

    public int? WaitingRoom { get; }

    /// <summary>Null where every service takes its usual time.</summary>
    public PeriodPaces? Paces { get; }

    /// <summary>Null where everybody serves alike.</summary>
    public Lineup? Lineup { get; }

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

    public static StaffLevels For(
        Forecast forecast,
        int[] staff,
        double waitLimitSeconds,
        Absences? absences = null,
        Lineup? lineup = null
    ) =>
        new(
            forecast.Timeline.PeriodMinutes,
            forecast.Open,
            staff,
            waitLimitSeconds,
            absences,
            forecast.Customers,
            lineup
        );

    public bool IsOpen(int period) => period < Periods && _open[period];

    public int ServersIn(int period, int lane) =>
        ServersByLane.Length == 0 ? Servers[period] : ServersByLane[(period * Width) + lane];

    /// <summary>
    /// The fewest serving in any lane, from one period to before another. The last period has no end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FewestBetween(int from, int to)
    {
        int[] servers = FewestServers.Length > 0 ? FewestServers : Servers;
        int fewest = int.MaxValue;
        foreach (int serving in servers.AsSpan(Math.Min(from, Periods)..Math.Min(to, Periods + 1)))
        {
            fewest = Math.Min(fewest, serving);
        }

        return fewest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
                var before = ServersByLane.AsSpan(Math.Max(0, period - 1) * Width, Width);
                for (int first = 0; first < Width; first += Vector<int>.Count)
                {
                    Vector.Max(new Vector<int>(before[first..]), Vector<int>.One).CopyTo(lanes[first..]);
                }
            }

            (FewestServers[period], Servers[period]) = RangeOf(lanes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Fewest, int Most) RangeOf(ReadOnlySpan<int> lanes)
    {
        var fewest = Vector128.Create(lanes);
        var most = fewest;
        for (int first = Vector128<int>.Count; first < Width; first += Vector128<int>.Count)
        {
            fewest = Vector128.Min(fewest, Vector128.Create(lanes[first..]));
            most = Vector128.Max(most, Vector128.Create(lanes[first..]));
        }

        return (
            Math.Min(Math.Min(fewest[0], fewest[1]), Math.Min(fewest[2], fewest[3])),
            Math.Max(Math.Max(most[0], most[1]), Math.Max(most[2], most[3]))
        );
    }
}
