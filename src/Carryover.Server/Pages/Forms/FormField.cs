namespace Carryover.Server.Pages.Forms;

internal enum FieldType
{
    Text,
    Lines,
    Date,
    Choice,
    Tick,
    File,
    Files,
}

internal sealed record Choice(string Value, string Label);

/// <summary>One control of a form.</summary>
/// <param name="Name">As it is posted. That of a plain setting is the setting's key.</param>
/// <param name="Label">What the page and its messages call it.</param>
/// <param name="Help">Shown under it.</param>
/// <param name="Usual">What holds while it is left blank.</param>
internal sealed record FormField(string Name, string Label, string Help = "", string Usual = "")
{
    /// <summary>What a ticked box posts.</summary>
    public const string Ticked = "true";

    public FieldType Type { get; init; }

    /// <summary>Besides the blank one, which is <see cref="Usual"/>.</summary>
    public Choice[] Choices { get; private init; } = [];

    /// <summary>The title of the row that it is part of, such as "Shift 2".</summary>
    public string? Row { get; init; }

    /// <summary>How a message about its value begins.</summary>
    public string Place => Row is null ? Label : $"{Row}, {Label.ToLowerInvariant()}";

    public bool IsFile => Type is FieldType.File or FieldType.Files;

    public FormField As(FieldType type) => this with { Type = type };

    public FormField Among(params IEnumerable<(string Value, string Label)> choices) =>
        this with
        {
            Type = FieldType.Choice,
            Choices = [.. choices.Select(choice => new Choice(choice.Value, choice.Label))],
        };
}

/// <summary>Optional fields that fold away under one title.</summary>
internal sealed record FieldGroup(string Id, string Title, string Hint, params FormField[] Fields);
