namespace Carryover.Core.Statistics;

/// <summary>Numbers the cells of a full factorial design; the last factor changes fastest.</summary>
internal sealed class FactorGrid
{
    private readonly int[] _strides;

    public FactorGrid(IEnumerable<int> levels)
    {
        Levels = [.. levels];
        _strides = new int[Levels.Length];
        for (int factor = Levels.Length - 1; factor >= 0; factor--)
        {
            _strides[factor] = Cells;
            Cells = checked(Cells * Levels[factor]);
        }
    }

    public int[] Levels { get; }

    public int Cells { get; } = 1;

    public int LevelOf(int cell, int factor) => cell / _strides[factor] % Levels[factor];

    /// <summary>The cell that differs from this one in one factor only.</summary>
    public int With(int cell, int factor, int level) => cell + ((level - LevelOf(cell, factor)) * _strides[factor]);
}
