namespace Carryover.Server.Pages.Forms;

/// <summary>One of a list's rows.</summary>
/// <param name="Name">What its fields' names begin with, such as shift.2.</param>
/// <param name="Title">Such as "Shift 2".</param>
/// <param name="Fields">Under their whole names.</param>
internal sealed record FormRow(string Name, string Title, FormField[] Fields)
{
    public FormField this[string key] => Fields.Single(field => KeyOf(field) == key);

    public string KeyOf(FormField field) => field.Name[(Name.Length + 1)..];
}

/// <summary>Rows of like fields that a user adds and removes. They are numbered from 1 without gaps.</summary>
/// <param name="Name">Such as shift, or shift.2.break.</param>
/// <param name="Title">Of a row, before its number.</param>
/// <param name="AddLabel">On the button that adds a row.</param>
/// <param name="Fields">Of a row. The first is always posted, and so shows that the row is there.</param>
internal sealed record RowList(string Name, string Title, string AddLabel, FormField[] Fields)
{
    /// <summary>The name of the buttons that add a row; the value of each is its list's name.</summary>
    public const string AddField = "add";

    /// <summary>The name of the buttons that remove a row; the value of each is its row's name.</summary>
    public const string RemoveField = "remove";

    public string AddButtonId => $"{AddField}.{Name}";

    public List<FormRow> In(FormState form)
    {
        List<FormRow> rows = [];
        while (form.Values.ContainsKey($"{Name}.{rows.Count + 1}.{Fields[0].Name}"))
        {
            rows.Add(Numbered(rows.Count + 1));
        }

        return rows;
    }

    public FormRow Add(FormState form)
    {
        var row = Numbered(In(form).Count + 1);
        form.Values[row.Fields[0].Name] = "";
        return row;
    }

    /// <summary>Does what the pressed button asks, if it is one of this list's.</summary>
    public void Edit(FormState form)
    {
        if (form[AddField] == Name)
        {
            form.Focus = Add(form).Fields[0].Name;
        }

        var rows = In(form);
        int removed = rows.FindIndex(row => row.Name == form[RemoveField]);
        if (removed < 0)
        {
            return;
        }

        Take(rows[removed], form);
        for (int later = removed + 1; later < rows.Count; later++)
        {
            foreach (var (ending, value) in Take(rows[later], form))
            {
                form.Values[rows[later - 1].Name + ending] = value;
            }
        }

        form.Focus = AddButtonId;
    }

    /// <summary>Removes a row's values, with those of lists within it, and returns them without its name.</summary>
    private static List<(string Ending, string Value)> Take(FormRow row, FormState form)
    {
        var taken = form.Values.Where(entry => entry.Key.StartsWith($"{row.Name}.", StringComparison.Ordinal)).ToList();
        taken.ForEach(entry => form.Values.Remove(entry.Key));
        return taken.ConvertAll(entry => (entry.Key[row.Name.Length..], entry.Value));
    }

    private FormRow Numbered(int number)
    {
        string name = $"{Name}.{number}";
        string title = $"{Title} {number}";
        return new(
            name,
            title,
            Array.ConvertAll(Fields, field => field with { Name = $"{name}.{field.Name}", Row = title })
        );
    }
}
