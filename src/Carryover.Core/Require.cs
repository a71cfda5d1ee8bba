using System.Runtime.CompilerServices;
using Carryover.Core.Time;

namespace Carryover.Core;

/// <summary>Argument checks that also turn NaN away.</summary>
internal static class Require
{
    public static double InRange(
        double value,
        double least,
        double most,
        [CallerArgumentExpression(nameof(value))] string? name = null
    ) =>
        value >= least && value <= most
            ? value
            : throw new ArgumentOutOfRangeException(name, value, $"Must be from {least} to {most}.");

    public static int InRange(
        int value,
        int least,
        int most,
        [CallerArgumentExpression(nameof(value))] string? name = null
    ) => (int)InRange((double)value, least, most, name);

    public static int PeriodLength(int minutes, [CallerArgumentExpression(nameof(minutes))] string? name = null) =>
        Timeline.IsPeriodLength(minutes)
            ? minutes
            : throw new ArgumentOutOfRangeException(name, minutes, "Must be at most 240 and divide a day.");

    public static T[] Length<T>(
        T[] values,
        int length,
        [CallerArgumentExpression(nameof(values))] string? name = null
    ) =>
        values.Length == length
            ? values
            : throw new ArgumentException($"Has {values.Length} values; needs one for each of {length} periods.", name);
}
