namespace Carryover.Core.Simulation;

/// <summary>Who is on duty when, where people differ in pace.</summary>
/// <param name="Paces">Of each person.</param>
/// <param name="OnDuty">For each period, those on duty throughout it, as ascending places in the paces.</param>
internal sealed record Lineup(int[] Paces, int[][] OnDuty)
{
    /// <summary>
    /// Lists so many who serve in a period, ascending. Where more are on duty, they take turns at tasks and at being
    /// away, and the lanes start evenly round the circle. Where fewer are, the rest get places past the named ones.
    /// </summary>
    public void Serving(int period, int lane, int count, List<int> serving)
    {
        int[] onDuty = OnDuty[period];
        int turn = period + (lane * onDuty.Length / CustomerBatch.FullWidth);
        serving.Clear();
        for (int place = 0; place < onDuty.Length; place++)
        {
            if ((place + turn) % onDuty.Length < count)
            {
                serving.Add(onDuty[place]);
            }
        }

        for (int unnamed = Paces.Length; serving.Count < count; unnamed++)
        {
            serving.Add(unnamed);
        }
    }
}
