namespace Carryover.Planning.Rosters.Lines;

/// <summary>A line up to the start of some day, with all that the rules need to know of it.</summary>
internal record struct Progress
{
    /// <summary>Of the weeks that have ended.</summary>
    public double WeekCosts { get; set; }

    /// <summary>Their guaranteed minutes that were not worked.</summary>
    public int UnworkedInWeeks { get; set; }

    public int Rhythm { get; set; }

    public int LastEnd { get; set; }

    /// <summary>What yesterday's shift rules out.</summary>
    public string[] RuledOut { get; set; }

    public int WeekMinutes { get; set; }

    public int Minutes { get; set; }

    public int Weekends { get; set; }

    /// <summary>By quota. It is shared between lines, and copied to be changed.</summary>
    public int[] ShiftsUsed { get; set; }

    public int EarliestStart { get; set; }

    public int LatestStart { get; set; }

    /// <summary>The first week that still lacks its weekly rest; 0 is the one before the plan's first.</summary>
    public int WeekOwedRest { get; set; }

    public readonly int Used(int quota) =>
        quota switch
        {
            Worker.MinutesQuota => Minutes,
            Worker.WeekendsQuota => Weekends,
            _ => ShiftsUsed[quota],
        };
}

/// <summary>Takes a person's line forward a day at a time, and stops where it would break a rule.</summary>
internal sealed class LineWalk
{
    private const int LongAgo = int.MinValue / 2;

    private readonly Worker _worker;
    private readonly Rhythms _rhythms;
    private readonly WeeklyRest? _weeklyRest;

    public LineWalk(Worker worker, Rhythms rhythms)
    {
        _worker = worker;
        _rhythms = rhythms;
        _weeklyRest = worker.Contract.WeeklyRestMinutes is { } minutes ? new(worker.Site, minutes) : null;
        var start = new Progress
        {
            LastEnd = LongAgo,
            RuledOut = [],
            ShiftsUsed = new int[worker.Quotas.Length],
            EarliestStart = int.MaxValue,
        };
        foreach (var shift in worker.Before)
        {
            int day = worker.Site.Timeline.DayAt(shift.StartMinute);
            start.WeekOwedRest = _weeklyRest?.OwedAfterPastShift(start.WeekOwedRest, start.LastEnd, shift) ?? 0;
            start.LastEnd = Math.Max(start.LastEnd, shift.EndMinute);
            start.RuledOut = day == -1 ? worker.NeverFollowedBy(shift.Type) : [];
            if (day >= worker.Site.Weeks[0].FirstDay)
            {
                start.EarliestStart = Math.Min(start.EarliestStart, worker.StartOfDay(shift.StartMinute));
                start.LatestStart = Math.Max(start.LatestStart, worker.StartOfDay(shift.StartMinute));
            }
        }

        Start = start;
    }

    public Progress Start { get; }

    /// <summary>Infinite if it breaks a rule.</summary>
    public double CostOf(ReadOnlySpan<int> choices)
    {
        var progress = Start;
        double cost = 0;
        for (int day = 0; day < choices.Length; day++)
        {
            if (!TryStep(ref progress, day, choices[day]))
            {
                return double.PositiveInfinity;
            }

            cost += choices[day] == Line.Off ? _worker.OffCosts[day] : _worker.Offers[day][choices[day]].Cost;
        }

        return cost + CostOfTotals(progress);
    }

    /// <summary>Of a line that has reached the horizon's end.</summary>
    public double CostOfTotals(in Progress end)
    {
        double cost = end.WeekCosts + _worker.PayBeyondTheWeeks(end.Minutes, end.UnworkedInWeeks);
        for (int quota = 0; quota < _worker.Quotas.Length; quota++)
        {
            cost += _worker.Quotas[quota].CostOf(end.Used(quota));
        }

        return cost;
    }

    public bool TryStep(ref Progress progress, int day, int choice)
    {
        int before = progress.Rhythm;
        progress.Rhythm = (choice == Line.Off ? _rhythms.AfterOff : _rhythms.AfterWork)[day][before];
        if (progress.Rhythm == Rhythms.Forbidden)
        {
            return false;
        }

        if (choice == Line.Off)
        {
            progress.RuledOut = [];
        }
        else if (!TryWork(ref progress, _worker.Offers[day][choice], _rhythms.OpensWeekend[day][before]))
        {
            return false;
        }

        if (_worker.EndsWeek(day))
        {
            progress.WeekCosts += _worker.WeekCost(_worker.WeekOf(day), progress.WeekMinutes);
            progress.UnworkedInWeeks += _worker.UnworkedIn(_worker.WeekOf(day), progress.WeekMinutes);
            (progress.WeekMinutes, progress.EarliestStart, progress.LatestStart) = (0, int.MaxValue, 0);
        }

        return double.IsFinite(progress.WeekCosts);
    }

    /// <summary>The rules between one shift and the next, which are quick to ask.</summary>
    public bool MayFollow(in Progress progress, Offer offer) =>
        HasRested(progress, offer) && !IsRuledOut(progress, offer) && KeepsStartsTogether(progress, offer);

    private static bool IsRuledOut(in Progress progress, Offer offer) =>
        progress.RuledOut.Length > 0 && Array.IndexOf(progress.RuledOut, offer.Option.Type) >= 0;

    private bool HasRested(in Progress progress, Offer offer) =>
        offer.Option.Start >= progress.LastEnd + _worker.RestMinutes;

    private bool KeepsStartsTogether(in Progress progress, Offer offer)
    {
        if (_worker.Contract.StartSpreadMinutes is not { } most)
        {
            return true;
        }

        int spread =
            Math.Max(progress.LatestStart, offer.StartOfDay) - Math.Min(progress.EarliestStart, offer.StartOfDay);
        return spread <= Math.Max(most, progress.LatestStart - progress.EarliestStart);
    }

    private bool TryWork(ref Progress progress, Offer offer, bool opensWeekend)
    {
        if (!MayFollow(progress, offer))
        {
            return false;
        }

        var shift = offer.Option;
        if (_weeklyRest is not null)
        {
            progress.WeekOwedRest = _weeklyRest.OwedAfterRest(progress.WeekOwedRest, progress.LastEnd, shift.Start);
            if (!_weeklyRest.CanStillBeHad(progress.WeekOwedRest, shift.End))
            {
                return false;
            }
        }

        progress.LastEnd = shift.End;
        progress.RuledOut = offer.NeverFollowedBy;
        progress.WeekMinutes += shift.PaidMinutes;
        progress.Minutes += shift.PaidMinutes;
        progress.Weekends += opensWeekend ? 1 : 0;
        progress.EarliestStart = Math.Min(progress.EarliestStart, offer.StartOfDay);
        progress.LatestStart = Math.Max(progress.LatestStart, offer.StartOfDay);
        if (offer.Quota >= 0)
        {
            progress.ShiftsUsed = [.. progress.ShiftsUsed];
            progress.ShiftsUsed[offer.Quota]++;
        }

        return IsWithin(progress, Worker.MinutesQuota)
            && IsWithin(progress, Worker.WeekendsQuota)
            && (offer.Quota < 0 || IsWithin(progress, offer.Quota));
    }

    private bool IsWithin(in Progress progress, int quota) => progress.Used(quota) <= _worker.Quotas[quota].Most;
}
