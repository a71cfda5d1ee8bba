namespace Carryover.Input.Sources;

/// <summary>The raw rows of a text file or of one sheet.</summary>
internal abstract class RowSource : IDisposable
{
    /// <summary>Where the current row starts, from 1.</summary>
    public int Line { get; protected set; }

    public abstract int Count { get; }

    /// <summary>How it is stored, in words.</summary>
    public abstract string Format { get; }

    /// <summary>
    /// Whether a lone point in a number is surely a decimal point, as it is between commas or in a typed cell.
    /// </summary>
    public abstract bool PointIsDecimal { get; }

    /// <summary>A cell without its padding; empty past the row's end.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool Next();

    public abstract void Dispose();

    public string[] Cells() => [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())];
}
