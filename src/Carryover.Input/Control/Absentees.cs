using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.Settings;
using Carryover.Input.Tables;
using Carryover.Planning.Control;
using Carryover.Planning.Shifts;

namespace Carryover.Input.Control;

/// <summary>Finds whom a manager means by such as Ana Silva, 09:00-17:30 or Leeds/Ana Silva@10:30.</summary>
internal sealed class Absentees(List<FolderSite> sites)
{
    private const string Place = "--absent";
    private const int MostListed = 20;

    /// <summary>A shift's times on the wall clock, as they are to be given.</summary>
    public static string TimesOf(ScheduledShift shift, Timeline day) =>
        $"{day.LocalAt(shift.StartMinute):HH:mm}-{day.LocalAt(shift.EndMinute):HH:mm}";

    public ILookup<string, Absentee> Named(IEnumerable<string> texts) =>
        texts.Select(text => Find(UnicodeText.Name(text))).ToLookup(entry => entry.Site, entry => entry.Who);

    public static bool Works(ScheduledShift? shift, string times, Timeline day) =>
        shift is not null && TimesOf(shift, day) == times;

    private (string Site, Absentee Who) Find(string text)
    {
        // A name may itself hold either mark.
        int mark = text.LastIndexOf('@');
        bool isLate = mark >= 0 && Matches(text).Count == 0;
        string who = isLate ? text[..mark].TrimEnd() : text;
        var arrives = isLate ? Moment.TimeIn(text[(mark + 1)..].TrimStart()) : null;
        if (isLate && arrives is null)
        {
            throw InputException.Expected(Place, text, "the time of arrival after the @, such as Ana Silva@10:30");
        }

        var found = Matches(who);
        if (found.Count == 0)
        {
            throw new InputException(Place, Unknown(who));
        }

        if (found.Count > 1)
        {
            var names = found.Take(MostListed).Select(match => InputException.Quote(match.Site.Day.Name));
            throw new InputException(
                Place,
                $"{InputException.Quote(who)} could be at {string.Join(" or ", names)}; "
                    + $"put the site first, as {InputException.Quote($"{found[0].Site.Day.Name}/{text}")}"
            );
        }

        var (site, name) = found[0];
        return (site.Day.Name, new(name, IsPerson: site.People.Length > 0, arrives?.Time));
    }

    private List<(FolderSite Site, string Name)> Matches(string text)
    {
        var anywhere = At(sites.Select(site => (site, text)));
        return anywhere.Count > 0 ? anywhere : At(SitesBefore(text));

        static List<(FolderSite, string)> At(IEnumerable<(FolderSite Site, string Who)> tries) =>
            [.. tries.SelectMany(one => NameAt(one.Site, one.Who).Select(name => (one.Site, name)))];
    }

    /// <summary>The sites that a text starts with, each with what follows.</summary>
    private IEnumerable<(FolderSite Site, string Who)> SitesBefore(string text) =>
        from slash in text.Index()
        where slash.Item == '/'
        let name = text[..slash.Index].TrimEnd()
        from site in Called(name, sites, site => UnicodeText.Name(site.Day.Name))
        select (site, text[(slash.Index + 1)..].TrimStart());

    private static IEnumerable<string> NameAt(FolderSite site, string who) =>
        site.People.Length > 0
            ? Called(who, NamesAt(site), name => name)
            : NamesAt(site).Where(times => times == AsTimes(who));

    /// <summary>In any case, unless one is spelt just so.</summary>
    private static List<T> Called<T>(string name, IEnumerable<T> known, Func<T, string> nameOf)
    {
        List<T> alike = [.. known.Where(one => nameOf(one).Equals(name, StringComparison.OrdinalIgnoreCase))];
        return alike.Count > 1 ? alike.FindAll(one => nameOf(one) == name) : alike;
    }

    /// <summary>Its people, or else the times of its shifts and of those that an absence has taken away.</summary>
    private static IEnumerable<string> NamesAt(FolderSite site)
    {
        var day = site.Day;
        var gone = day.Changes.Where(change => change.Kind == ChangeKind.Absent).Select(change => change.Before);
        var shifts = day.Shifts.Select(worked => worked.Shift).Concat(gone.OfType<ScheduledShift>());
        return site.People.Length > 0
            ? site.People.Select(person => person.Name)
            : shifts
                .OrderBy(shift => shift.StartMinute)
                .Select(shift => TimesOf(shift, day.Planned.Timeline))
                .Distinct();
    }

    private static string? AsTimes(string text)
    {
        var ends = Array.ConvertAll(new Scalar(Place, text).RangeParts(), Moment.TimeIn);
        return ends is [{ } start, { } end] ? $@"{start.Time:hh\:mm}-{end.Time:hh\:mm}" : null;
    }

    private string Unknown(string text)
    {
        List<(FolderSite Site, string Who)> named = [.. SitesBefore(text)];
        if (named is [var (site, who), ..])
        {
            return UnknownAmong([site], who);
        }

        if (text.IndexOf('/', StringComparison.Ordinal) is > 0 and var slash)
        {
            string? nearest = Spelling.Nearest(text[..slash], sites.Select(open => open.Day.Name));
            return $"no site {InputException.Quote(text.AsSpan(0, slash))} is open that day; "
                + $"the nearest is {InputException.Quote(nearest)}";
        }

        return UnknownAmong(sites, text);
    }

    private static string UnknownAmong(List<FolderSite> among, string who)
    {
        var withPeople = among.ToLookup(site => site.People.Length > 0);
        if (withPeople[true].Any() && AsTimes(who) is null)
        {
            return $"there is no person {InputException.Quote(who)}; "
                + $"the nearest is {InputException.Quote(Spelling.Nearest(who, withPeople[true].SelectMany(NamesAt)))}";
        }

        if (!withPeople[false].Any())
        {
            return $"{InputException.Quote(who)} is a shift's times, but the shifts have people; "
                + "give the person's name";
        }

        List<string> shifts = [.. withPeople[false].SelectMany(NamesAt).Distinct().Order(StringComparer.Ordinal)];
        string more = shifts.Count > MostListed ? $" and {shifts.Count - MostListed:N0} more" : "";
        return $"there is no shift {InputException.Quote(who)} that day; without people, give the times of one of: "
            + $"{string.Join(", ", shifts.Take(MostListed))}{more}";
    }
}
