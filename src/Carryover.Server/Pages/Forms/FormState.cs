using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Jobs;

namespace Carryover.Server.Pages.Forms;

/// <summary>What was entered in a form, and what is wrong with it.</summary>
/// <param name="values">By the fields' names, as they were posted.</param>
internal sealed class FormState(Dictionary<string, string> values)
{
    public FormState()
        : this([]) { }

    public Dictionary<string, string> Values => values;

    /// <summary>In the order in which they were found. One without a field is about the form as a whole.</summary>
    public List<(FormField? Field, string Message)> Errors { get; } = [];

    /// <summary>The id of the control that the cursor goes to.</summary>
    public string? Focus { get; set; }

    /// <summary>Whether files came with it, which a browser does not send a second time by itself.</summary>
    public bool HadFiles { get; init; }

    public string this[string name] => values.GetValueOrDefault(name, "");

    public bool Has(string name) => !string.IsNullOrWhiteSpace(this[name]);

    /// <summary>A field's value as a setting, whose errors begin with the field's label.</summary>
    public Scalar Read(FormField field) => new(field.Place, this[field.Name].Trim());

    public string? ErrorOf(FormField field) => Errors.Find(error => error.Field?.Name == field.Name).Message;

    public void Refuse(FormField? field, string message)
    {
        Errors.Add((field, message));
        Focus ??= field?.Name;
    }

    /// <summary>Puts a message, in the page's words, beside the field or file that it is about.</summary>
    public void Refuse(string message, IReadOnlyList<FormField> fields, IEnumerable<RequestFile> files)
    {
        string worded = PlannerWords.Of(message);
        string? ofFile = files.FirstOrDefault(sent => BeginsWith(sent.File.Name))?.Field;
        // What is advised first is the likeliest mend. Where that is to pick columns, the place is the file.
        string advice = worded.Split(ColumnPicks.Title)[0];
        var field = fields.FirstOrDefault(field => BeginsWith($"{field.Place}:"))
            ?? fields.FirstOrDefault(field => field.Row is not null && BeginsWith($"{field.Row}:"))
            ?? fields.Where(field => MentionOf(field) >= 0).MinBy(MentionOf)
            ?? fields.FirstOrDefault(field => field.Name == ofFile);
        Refuse(field, worded);

        bool BeginsWith(string name) => worded.StartsWith(name, StringComparison.Ordinal);

        int MentionOf(FormField field) => advice.IndexOf(PlannerWords.Quoted(field), StringComparison.Ordinal);
    }

    /// <summary>Notes why a part cannot be used and goes on, so that all mistakes are shown at once.</summary>
    public Node Checked(Func<Node> read, IReadOnlyList<FormField> fields)
    {
        try
        {
            return new PlanSettings(read()).Applied;
        }
        catch (InputException error)
        {
            Refuse(error.Message, fields, files: []);
            return SettingsTree.Empty;
        }
    }
}
