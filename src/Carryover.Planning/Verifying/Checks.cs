using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Planning.Judging;
using Carryover.Planning.Sites;
using static Carryover.Planning.Verifying.SearchParameters;

namespace Carryover.Planning.Verifying;

/// <summary>Holds what the trials found against many more days, which no step of the search has seen.</summary>
internal sealed class Checks(ScheduleEvaluator evaluator, Trials days, Forecast forecast)
{
    public ServiceTally Of(Evaluation tried) => days.With(tried.Staff, tried.Schedule.Lineup);

    public Evaluation Corrected(Evaluation tried) => Corrected(tried, Of(tried));

    public Evaluation Corrected(Evaluation tried, ServiceTally check)
    {
        evaluator.Aims.Correct(tried.Tally, check);
        return evaluator.Judged(tried);
    }

    /// <summary>Checks a schedule, repairs what that shows, and checks again.</summary>
    public Evaluation Confirmed(Evaluation found, IReshaping reshaping, Func<Evaluation, Evaluation> trim)
    {
        for (int round = 0; round < MostChecks; round++)
        {
            var check = Of(found);
            if (evaluator.Aims.HoldIn(check) && !evaluator.BrokenRules(found.Schedule).Any())
            {
                return found with { Missed = [] };
            }

            // Only the first repair may cut and trim, so that the later ones cannot open new gaps.
            var corrected = Corrected(found, check);
            found = new VerifiedSearch(evaluator, reshaping).Repair(corrected, round == 0 ? RepairStepsThatMayCut : 0);
            if (found == corrected)
            {
                break;
            }

            found = round == 0 ? trim(found) : found;
        }

        return found;
    }

    /// <summary>Corrects the aims if a report shows a plan to miss a goal that the search believed met.</summary>
    public bool TryLearnFrom(ServiceTally report, Staffing reported, Evaluation found)
    {
        // A report of a few replicates, as a user may ask for, knows less than the search does.
        bool isTelling = report.Replicates >= SamplingRules.FullReplicates(forecast);

        if (
            !isTelling
            || !found.Holds
            || reported.Schedule.Uncovered.Length > 0
            || !evaluator.Aims.All.Any(goal => SamplingRules.IsMissed(goal, report))
        )
        {
            return false;
        }

        evaluator.Aims.Correct(evaluator.Trials.With(reported.ForCustomers, reported.Schedule.Lineup), report);
        return true;
    }
}
