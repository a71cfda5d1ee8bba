using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Planning.Control;

namespace Carryover.Input.Control;

/// <summary>
/// The files of a plan or of an adjusted day, known by their names. The folder's settings say which of them belong to
/// it, since an earlier run may have left others there.
/// </summary>
internal sealed class PlanFolder
{
    private readonly Dictionary<string, InputFile> _files = new(StringComparer.OrdinalIgnoreCase);
    private readonly string _place;

    public PlanFolder(IEnumerable<InputFile> files, string place)
    {
        _place = place;
        foreach (var file in files)
        {
            _files[NameIn(file.Name)] = file;
        }

        Settings = Find(PlanFiles.Settings) is { } own ? new(own, new Dictionary<string, string>()) : null;
    }

    /// <summary>Null in the folder of an earlier release.</summary>
    public PlanSettings? Settings { get; }

    public DateOnly? AdjustedDay => Settings?.AdjustedDay;

    /// <summary>An adjusted day's forecast.csv has been updated, and must not be again.</summary>
    public InputFile Forecast => Require(AdjustedDay is null ? PlanFiles.Forecast : PlanFiles.PlannedForecast);

    public static PlanFolder At(string path)
    {
        if (!Directory.Exists(path))
        {
            throw new InputException(path, "is no folder; expected one that 'plan' or 'adjust' wrote");
        }

        return new(Directory.EnumerateFiles(path).Select(file => new InputFile(file, file)), path);
    }

    /// <summary>Whether a folder holds a plan that one day's files would destroy.</summary>
    public static bool HoldsAWholePlan(string path) =>
        Directory.Exists(path)
        && At(path) is { AdjustedDay: null } folder
        && folder.Find(PlanFiles.Forecast) is not null;

    public InputFile? Find(string name) => _files.GetValueOrDefault(name);

    public InputFile Require(string name) =>
        Find(name) ?? throw new InputException(_place, $"has no {name}; expected all that 'plan' or 'adjust' wrote");

    /// <summary>The copy of one of the files about people, by its key.</summary>
    public InputFile? Kept(string key) =>
        Settings?.People.Paths.GetValueOrDefault(key) is { } path ? Require(NameIn(path)) : null;

    /// <summary>Those that an adjustment may read, with these keys' files given apart.</summary>
    public IEnumerable<InputFile?> InUse(IEnumerable<string> keysGiven)
    {
        string[] ofItsKind = AdjustedDay is null ? [PlanFiles.Staffing] : [PlanFiles.OtherShifts, PlanFiles.Changes];
        string[] names = [PlanFiles.Settings, PlanFiles.Shifts, PlanFiles.Roster, .. ofItsKind];
        return [Forecast, .. names.Select(Find), .. PeopleSettings.FileKeys.Except(keysGiven).Select(Kept)];
    }

    /// <summary>Its own settings, with others laid over them.</summary>
    public PlanSettings SettingsUnder(PlanSettings given) =>
        Settings is null ? given : new(SettingsTree.Over(Settings.Applied, given.Applied));

    // A server may be sent the path that a file has on another system.
    private static string NameIn(string path) => path[(path.LastIndexOfAny(['/', '\\']) + 1)..];
}
