namespace Carryover.Planning.Verifying;

/// <summary>Changes a staffing to meet the goals by the measured curves: with shifts alone, or with people.</summary>
internal interface IReshaping
{
    /// <summary>Its steps are dear, so fewer are taken.</summary>
    bool IsRoundTheClock { get; }

    /// <summary>Whether a repair may also take staff from days that have no miss.</summary>
    bool MayCutAnywhere { get; }

    /// <summary>Further steps would be of no use.</summary>
    bool IsExhausted { get; }

    /// <summary>The next staffing after its trial, or the present one if none is found.</summary>
    Evaluation Step(
        ScheduleEvaluator evaluator,
        Evaluation now,
        int[] least,
        ResponseCurves curves,
        List<RequiredGain> gains
    );
}
