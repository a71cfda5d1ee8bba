namespace Carryover.Core.Queueing;

/// <summary>What a number of staff deliver in the long run.</summary>
/// <param name="Staff">The staff serving.</param>
/// <param name="IsStable">False where the queue grows without end.</param>
/// <param name="WaitProbability">The share of customers who find everybody busy.</param>
/// <param name="ServiceLevel">The share served within the wait limit.</param>
/// <param name="MeanWaitSeconds">Over all customers; infinite for an unstable queue.</param>
/// <param name="Occupancy">The share of staff time spent serving.</param>
public readonly record struct QueueMeasures(
    int Staff,
    bool IsStable,
    double WaitProbability,
    double ServiceLevel,
    double MeanWaitSeconds,
    double Occupancy
)
{
    /// <summary>The share who hang up.</summary>
    public double Abandoned { get; init; }

    /// <summary>The share who find the waiting room full. They are not served in time, and wait 0.</summary>
    public double TurnedAway { get; init; }
}

/// <summary>
/// One period taken as a steady queue with Poisson arrivals and exponential service: Erlang C, or with a patience
/// Erlang A. With a waiting room it is M/M/s/K.
/// </summary>
/// <param name="ArrivalsPerSecond">0 or more.</param>
/// <param name="HandleSeconds">The mean; above 0.</param>
public sealed record SteadyState(double ArrivalsPerSecond, double HandleSeconds)
{
    /// <summary>The arrival rate.</summary>
    public double ArrivalsPerSecond { get; } = Require.InRange(ArrivalsPerSecond, 0, double.MaxValue);

    /// <summary>The mean handle time.</summary>
    public double HandleSeconds { get; } = Require.InRange(HandleSeconds, double.Epsilon, double.MaxValue);

    /// <summary>The mean time that a customer waits before hanging up, up to a day. By default nobody does.</summary>
    public double? PatienceSeconds
    {
        get;
        init => field = value is { } seconds ? Require.InRange(seconds, 0.001, Limits.HandleSeconds) : null;
    }

    /// <summary>The most who can wait, up to 10,000; 0 is Erlang B. By default there is no limit.</summary>
    public int? WaitingRoom
    {
        get;
        init => field = value is { } room ? Require.InRange(room, 0, Limits.WaitingRoom) : null;
    }

    /// <summary>The staff that the work alone would keep busy, in erlangs.</summary>
    public double Load => ArrivalsPerSecond * HandleSeconds;

    /// <summary>What a given staff deliver.</summary>
    /// <param name="staff">0 or more.</param>
    /// <param name="waitSeconds">The wait limit of the service level.</param>
    public QueueMeasures With(int staff, double waitSeconds) =>
        Measure(staff, Erlang.B(staff, Load), Require.InRange(waitSeconds, 0, double.MaxValue));

    /// <summary>The least staff that meet a target; none where nobody comes.</summary>
    /// <param name="target">The service to deliver.</param>
    /// <param name="maxOccupancy">Above 0, up to 1, which sets no cap.</param>
    /// <exception cref="PlanningException">More than 20,000 staff are needed.</exception>
    public QueueMeasures LeastStaff(ServiceTarget target, double maxOccupancy = 1)
    {
        ArgumentNullException.ThrowIfNull(target);
        Require.InRange(maxOccupancy, double.Epsilon, 1);
        double load = Load;
        double blocking = 1;
        if (load == 0)
        {
            return Measure(0, blocking, target.WaitSeconds);
        }

        if (WaitingRoom is not null)
        {
            return LeastStaffByHalving(target, maxOccupancy);
        }

        for (int staff = 1; staff <= Limits.Staff; staff++)
        {
            blocking = Erlang.NextB(blocking, staff, load);

            // No fewer could serve the target's share at all.
            if (
                staff > load * (PatienceSeconds is null ? 1 : target.Share)
                && Measure(staff, blocking, target.WaitSeconds) is var measures
                && IsEnough(measures, target, maxOccupancy)
            )
            {
                return measures;
            }
        }

        throw TooManyStaff();
    }

    private static bool IsEnough(QueueMeasures measures, ServiceTarget target, double maxOccupancy) =>
        target.IsMetBy(measures.ServiceLevel, measures.MeanWaitSeconds, measures.Abandoned, measures.TurnedAway)
        && measures.Occupancy <= maxOccupancy + 1e-12;

    private PlanningException TooManyStaff() =>
        new(
            $"a load of {Load:N0} needs more than the limit of {Limits.Staff:N0} staff in a period; "
                + "check the arrivals and the handle time"
        );

    /// <summary>Each try takes as many steps as the room has places, so few are made.</summary>
    private QueueMeasures LeastStaffByHalving(ServiceTarget target, double maxOccupancy)
    {
        int tooFew = 0;
        var enough = With((int)Math.Clamp(Load, 1, Limits.Staff), target.WaitSeconds);
        while (!IsEnough(enough, target, maxOccupancy))
        {
            tooFew = enough.Staff < Limits.Staff ? enough.Staff : throw TooManyStaff();
            enough = With(Math.Min(2 * tooFew, Limits.Staff), target.WaitSeconds);
        }

        while (enough.Staff - tooFew > 1)
        {
            var between = With((tooFew + enough.Staff) / 2, target.WaitSeconds);
            if (IsEnough(between, target, maxOccupancy))
            {
                enough = between;
            }
            else
            {
                tooFew = between.Staff;
            }
        }

        return enough;
    }

    private QueueMeasures Measure(int staff, double blocking, double waitSeconds)
    {
        double load = Load;
        if (load == 0)
        {
            return new(staff, true, 0, 1, 0, 0);
        }

        if (WaitingRoom is { } room)
        {
            return FiniteRoom.Measure(this, room, staff, blocking, waitSeconds);
        }

        if (PatienceSeconds is { } patience)
        {
            return ErlangA.Measure(staff, load, blocking, HandleSeconds, patience, waitSeconds);
        }

        if (staff <= load)
        {
            return new(staff, false, 1, 0, double.PositiveInfinity, 1);
        }

        double waits = Erlang.CFromB(blocking, staff, load);
        double spareRate = (staff - load) / HandleSeconds;
        return new(
            staff,
            true,
            waits,
            1 - (waits * Math.Exp(-spareRate * waitSeconds)),
            waits / spareRate,
            load / staff
        );
    }
}
