using Carryover.Input.Settings;
using Carryover.Jobs;
using Carryover.Server.Api;

namespace Carryover.Server.Pages.Forms;

/// <summary>The plan's form as it was posted, which becomes a request.</summary>
/// <param name="upload">Has received it.</param>
/// <param name="earlier">The job that it was filled in from, if any.</param>
internal sealed class PlanForm(Upload upload, EarlierJob? earlier)
{
    private static readonly string[] OwnPrefixes = [EarlierJob.KeepPrefix, ColumnPicks.Prefix];

    public FormState State { get; } = new(upload.Fields) { HadFiles = upload.ToRequest().Files.Count > 0 };

    public EarlierJob? Earlier => earlier;

    /// <summary>Adds or removes the row whose button was pressed.</summary>
    public void EditRows()
    {
        RowList[] lists =
        [
            ShiftFields.List,
            HolidayFields.List,
            .. ShiftFields.List.In(State).Select(ShiftFields.BreaksOf),
        ];
        Array.ForEach(lists, list => list.Edit(State));
    }

    /// <summary>Null if the form has mistakes, which are then noted in it.</summary>
    public JobRequest? ToJob()
    {
        AddFiles();
        var request = upload.ToRequest();
        NoteMissingFiles(request.Kind);
        var settings = FormSettings.Read(State, FieldsNotFor(request.Kind));
        if (request.SettingsFile is null && earlier is null && request.Kind == PlanJob.Kind)
        {
            NoteMissingFigure();
        }

        return Completed(request, settings);
    }

    /// <summary>As <see cref="ToJob"/>, but only to read the history.</summary>
    public JobRequest? ToInspection()
    {
        AddFiles();
        NoteMissingFiles(PlanJob.Kind);
        return Completed(upload.ToRequest(), FormSettings.ForReading(State));
    }

    public void Refuse(string message) => State.Refuse(message, PlanFields.WithRowsOf(State), upload.ToRequest().Files);

    private static FormField[] FieldsNotFor(JobKind kind)
    {
        if (kind == BacktestJob.Kind)
        {
            return [PlanFields.Start, PlanFields.Days, PlanFields.Budget];
        }

        return kind == PlanJob.Kind ? [] : [PlanFields.Method, PlanFields.Budget];
    }

    private JobRequest? Completed(JobRequest request, Node entered)
    {
        if (State.Errors.Count > 0)
        {
            return null;
        }

        return request with
        {
            SettingsGiven = SettingsTree.Over(SettingsBelow(request), entered),
            Flags = FlagsOf(request),
        };
    }

    private Node SettingsBelow(JobRequest request)
    {
        if (request.SettingsFile is { } file)
        {
            return Yaml.Read(file);
        }

        return earlier is not null && Keeps(JobRequest.SettingsField) ? earlier.OtherSettings : SettingsTree.Empty;
    }

    /// <summary>A field that the page does not have is a setting by its key, as in the API.</summary>
    private Dictionary<string, string> FlagsOf(JobRequest request)
    {
        var options = request.Kind == BacktestJob.Kind ? PlanFields.Backtest.Fields : [];
        var own = PlanFields
            .WithRowsOf(State)
            .Except(options)
            .Select(field => field.Name)
            .Append(EarlierJob.IdField)
            .ToHashSet();
        return request
            .Flags.Where(flag => State.Has(flag.Key) && !own.Contains(flag.Key) && !HasOwnPrefix(flag.Key))
            .ToDictionary();

        static bool HasOwnPrefix(string name) =>
            OwnPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal));
    }

    private bool Keeps(string field) => State.Has(EarlierJob.KeepPrefix + field);

    private void AddFiles()
    {
        foreach (var file in earlier?.Origin.Files ?? [])
        {
            if (file.Bytes is not null && Keeps(file.Field) && !upload.Has(file.Field))
            {
                upload.Include(file.Field, file.Name, file.Bytes);
            }
        }

        if (State.Has(PlanFields.Sample.Name))
        {
            upload.UseSample(onlyItsHistory: earlier is not null);
        }
    }

    private void NoteMissingFiles(JobKind kind)
    {
        if (kind == RosterJob.Kind || kind == CheckJob.Kind)
        {
            Need(kind == RosterJob.Kind ? PlanFields.ShiftList : PlanFields.Roster, "choose a file first");
            Need(PlanFields.People, "choose the file of your people first");
        }
        else
        {
            Need(PlanFields.History, "choose a file first, or tick the sample");
        }

        void Need(FormField field, string advice)
        {
            if (!upload.Has(field.Name))
            {
                State.Refuse(field, $"{field.Label}: {advice}");
            }
        }
    }

    /// <summary>Notes the field that the chosen aim works from, if it is blank.</summary>
    private void NoteMissingFigure()
    {
        var needed = State[PlanFields.Method.Name] switch
        {
            PlanFields.TotalCost => PlanFields.WaitingCost,
            PlanFields.Productivity => PlanFields.PerStaffHour,
            _ => null,
        };
        if (needed is not null && !State.Has(needed.Name))
        {
            State.Refuse(needed, $"{needed.Label}: fill this in, or choose to plan for the service target");
        }
    }
}
