using Carryover.Core.Simulation;
using Carryover.Input.History;
using Carryover.Input.Settings;
using Carryover.Input.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Tests.Support;

/// <summary>Plans without a process or a store, for tests that make many.</summary>
internal static class InProcess
{
    public static PlanSettings Settings(this Sandbox box, string yaml) =>
        new(box.Input("plan.yaml", yaml), new Dictionary<string, string>());

    public static SiteTask Site(this Sandbox box, string history, string yaml) =>
        SiteTasks.Read([box.Input("history.csv", history)], new HistoryReader(box.Settings(yaml))).Single();

    public static Task<SitePlan> Plan(this SiteTask site) => SitePlanner.Plan(site, new ThisThread(), default);

    public static GivenShift[] Shifts(this Sandbox box, string csv) =>
        new ShiftList(box.Input("shifts.csv", csv), box.Settings("")).For(["default"])["default"];
}
