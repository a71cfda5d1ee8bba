namespace Carryover.Core.Queueing;

/// <summary>Erlang's steady-state formulas, by recurrence: factorials and powers overflow near 144 staff.</summary>
public static class Erlang
{
    /// <summary>Erlang B: the share of customers turned away where nobody can wait.</summary>
    /// <param name="servers">0 or more.</param>
    /// <param name="load">Arrival rate times mean handle time, in erlangs.</param>
    public static double B(int servers, double load)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(servers);
        Require.InRange(load, 0, double.MaxValue);
        double blocking = 1;
        for (int server = 1; server <= servers; server++)
        {
            blocking = NextB(blocking, server, load);
        }

        return blocking;
    }

    /// <summary>
    /// Erlang C: the share of customers who have to wait, where nobody hangs up. It is 1 for an unstable queue.
    /// </summary>
    /// <param name="servers">0 or more.</param>
    /// <param name="load">Arrival rate times mean handle time, in erlangs.</param>
    public static double C(int servers, double load) => CFromB(B(servers, load), servers, load);

    /// <summary>The fewest lines that turn away no more than a share of customers, by Erlang B.</summary>
    /// <param name="load">In erlangs.</param>
    /// <param name="blocking">Above 0, up to 1.</param>
    /// <exception cref="PlanningException">More than 20,000 are needed.</exception>
    public static int Lines(double load, double blocking)
    {
        Require.InRange(blocking, double.Epsilon, 1);
        int lines = 0;
        for (
            double share = Require.InRange(load, 0, double.MaxValue) > 0 ? 1 : 0;
            share > blocking;
            share = NextB(share, lines, load)
        )
        {
            if (lines >= Limits.Staff)
            {
                throw new PlanningException(
                    $"a load of {load:N0} needs more than the limit of {Limits.Staff:N0} lines"
                );
            }

            lines++;
        }

        return lines;
    }

    internal static double NextB(double previous, int servers, double load) =>
        load * previous / (servers + (load * previous));

    internal static double CFromB(double blocking, int servers, double load) =>
        servers <= load ? 1 : blocking / (1 - (load / servers * (1 - blocking)));
}
