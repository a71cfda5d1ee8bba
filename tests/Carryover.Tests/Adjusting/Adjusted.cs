using System.Text;
using Carryover.Contracts;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Jobs;
using Carryover.Output;
using Carryover.Planning.Control;

namespace Carryover.Tests.Adjusting;

/// <summary>Hand-made plans, and adjustments without a process or a store, for tests that make many.</summary>
internal static class Adjusted
{
    public const string Day = "2027-01-04";

    private const string Settings = $"start: {Day}\ndays: 7\ndefaults: {{wage: 10, replicates: 32}}\n";

    /// <summary>Two days of 30 customers a half hour, from nine to five, with five people at each site.</summary>
    public static void WritePlan(this Sandbox box, string more = "", params string[] sites)
    {
        var forecast = new StringBuilder("site,start,arrivals,handle_seconds,day_cv,morning_weight,rest_cv\n");
        var shifts = new StringBuilder("site,shift,start,end,breaks,count\n");
        foreach (string site in sites.DefaultIfEmpty("Leeds"))
        {
            foreach (string day in (string[])[Day, "2027-01-05"])
            {
                Halves(9, 17).ForEach(time => forecast.Append($"{site},{day}T{time},30,180,0.1,0.8,0.05\n"));
                shifts.Append($"{site},8h,{day}T09:00,{day}T17:00,,4\n{site},,{day}T09:00,{day}T16:00,13:00-13:30,1\n");
            }
        }

        box.Write("week/forecast.csv", forecast.ToString());
        box.Write("week/shifts.csv", shifts.ToString());
        box.Write("week/plan-settings.yaml", Settings + more);
    }

    public static string Counts(int each, int from = 9, int until = 11, string site = "Leeds", string day = Day) =>
        string.Concat(Halves(from, until).Select(time => $"{site},{day} {time},{each}\n"));

    public static void WriteActuals(this Sandbox box, string rows) =>
        box.Write("actuals.csv", $"site,timestamp,arrivals\n{rows}");

    public static PreparedJob Prepare(this Sandbox box, string plan, params string[] flags)
    {
        var request = new JobRequest(
            AdjustJob.Kind,
            [],
            flags
                .Select(flag => flag.Split('='))
                .GroupBy(flag => flag[0], flag => flag[1])
                .ToDictionary(flag => flag.Key, flag => string.Join('\n', flag))
        )
            .With(
                AdjustJob.PlanField,
                Directory.GetFiles(box.At(plan)).Select(path => Named(Path.GetFileName(path), path))
            )
            .With(AdjustJob.ActualsField, Named("actuals.csv", box.At("actuals.csv")))
            .With(JobRequest.SettingsField, Named("config.yaml", box.At("config.yaml")));
        return AdjustJob.Kind.Prepare(request);

        static InputFile Named(string name, string path) => File.Exists(path) ? new(name, path) : null;
    }

    public static List<AdjustTask> Tasks(this PreparedJob job) => [.. job.Inputs.Select(Payload.Unpack<AdjustTask>)];

    public static string Warnings(this PreparedJob job) => string.Join('\n', AdjustJob.Kind.Open(job.Spec).Warnings);

    /// <summary>Writes the day's folder, and returns what the terminal would say.</summary>
    public static async Task<string> Adjust(this Sandbox box, string plan, string into, params string[] flags)
    {
        var prepared = box.Prepare(plan, flags);
        var job = AdjustJob.Kind.Open(prepared.Spec);
        var summary = new Summary { Warnings = [.. job.Warnings] };
        using var folder = new OutputFolder(box.At(into));
        await job.Write(new WorkedOutHere(prepared), folder, summary);
        folder.Commit();
        var cells = summary.Tables.SelectMany(table => table.Rows.SelectMany(row => row).Prepend(table.Title));
        return string.Join('\n', [.. summary.Warnings, .. cells, .. summary.Notes]);
    }

    private static List<string> Halves(int from, int until) =>
        [.. Enumerable.Range(2 * from, 2 * (until - from)).Select(half => $"{half / 2:00}:{half % 2 * 30:00}")];

    private sealed class WorkedOutHere(PreparedJob job) : IStageResults
    {
        public IAsyncEnumerable<UnitOutcome<T>> Of<T>(int stage)
            where T : class =>
            job.Tasks()
                .Select(task => Payload.Pack(DayAdjuster.Adjust(task, default)))
                .Select((packed, unit) => new UnitOutcome<T>(unit, Payload.Unpack<T>(packed), null))
                .ToAsyncEnumerable();

        public async Task<UnitOutcome<T>> Of<T>(int stage, int index)
            where T : class => await Of<T>(stage).ElementAtAsync(index);
    }
}
