using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Planning.Shifts;

namespace Carryover.Tests.Files;

public sealed class SettingsTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public void A_flag_beats_the_defaults_and_a_site_beats_both()
    {
        var settings = Read(
            "days: 3\ndefaults: {target: 70/10, wage: 9}\nsites: {Leeds: {target: 90/30}}",
            new() { ["target"] = "75/2m", ["days"] = "5" }
        );
        Assert.Equal(
            (5, "75/2m", "90/30s", 9),
            (
                settings.Days,
                $"{settings.For("York").Rules.Target}",
                $"{settings.For("Leeds").Rules.Target}",
                settings.For("Leeds").Wage
            )
        );
        Assert.Contains("the nearest is 'leeds'", Assert.Single(settings.UnusedSites(["York", "leeds"])));
    }

    [Fact]
    public void A_shift_is_read_whole()
    {
        var type = Assert.Single(
            Read(
                """
                defaults:
                  shifts:
                    - {name: full, length: 8h30m, start: 22:00-01:30, every: 30m, max: 6, cost: 80,
                       breaks: [{length: 30m, after: 3h-5h, paid: true}]}
                """
            ).Defaults.Shifts
        );
        Assert.Equal(
            new ShiftType("full", 510)
            {
                Start = new(1320, 1530),
                EveryMinutes = 30,
                MaxPerDay = 6,
                Cost = 80,
                Breaks = type.Breaks,
            },
            type
        );
        Assert.Equal([new(30, 180, 300, Paid: true)], type.Breaks);
    }

    [Fact]
    public void Anchors_and_merges_share_settings_between_sites() =>
        Assert.Equal(
            (7, 2),
            Read("sites:\n  A: &small {wage: 7, min_staff: 1}\n  B: {<<: *small, min_staff: 2}").For("B") is var site
                ? (site.Wage, site.Rules.MinStaff)
                : default
        );

    [Theory]
    [InlineData("defaults:\n  shrinkge: 30%", "line 2, column 3: unknown key 'shrinkge'; did you mean 'shrinkage'?")]
    [InlineData("target: 80/20", "belongs under 'defaults:'")]
    [InlineData(
        "defaults: {target: 100/20}",
        "line 1, column 20 (target): '100/20' is not accepted; expected a share below 100%"
    )]
    [InlineData("defaults: {shrinkage: NaN}", "'NaN' is not accepted")]
    [InlineData("defaults: {waiting_room: -1}", "a whole number from 0 to 10,000")]
    [InlineData("defaults: {waiting_room: 2.5}", "a whole number from 0 to 10,000")]
    [InlineData("defaults: {pace: 0%}", "a pace from 10% to 500%")]
    [InlineData("defaults: {pace: 7}", "a pace from 10% to 500%")]
    [InlineData("defaults: {pace: [{when: 24h, pace: fast}]}", "'fast' is not accepted")]
    [InlineData("defaults: {pace: [{pace: 90%}]}", "needs its times and its pace")]
    [InlineData("defaults: {interval: 7m}", "divides a day")]
    [InlineData("defaults: {timezone: Europe/Leeds}", "IANA")]
    [InlineData("defaults: {open: {mon-fry: 09:00-17:00}}", "'mon-fry' is not accepted")]
    [InlineData("defaults: {open: 9-5}", "09:00-17:30")]
    [InlineData("defaults: {shifts: [{length: 8}]}", "with a unit")]
    [InlineData(
        "defaults: {shifts: [{length: 4h, breaks: [{length: 1h, after: 3h30m}]}]}",
        "a break could end after the shift does"
    )]
    [InlineData("defaults: {shifts: [4h, 4h]}", "another shift has this name")]
    [InlineData("days: 367", "1 to 366")]
    [InlineData("days: 1\ndays: 2", "line 2, column 1: 'days' is given twice")]
    [InlineData("defaults: {target: [80", "not valid YAML")]
    [InlineData("sites: &a {x: *a}", "no anchor 'a'")]
    public void A_mistake_is_named_with_its_place(string yaml, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(yaml)).Message);

    [Fact]
    public void Deep_nesting_and_alias_bombs_meet_the_limits()
    {
        string bomb =
            "a0: &a0 [x, x]\n"
            + string.Concat(
                Enumerable
                    .Range(1, 12)
                    .Select(level =>
                        $"a{level}: &a{level} [{string.Join(", ", Enumerable.Repeat($"*a{level - 1}", 9))}]\n"
                    )
            );
        Assert.All([bomb, new string('[', 40) + new string(']', 40)], yaml =>
            Assert.Contains("16 MB and 32 levels", Assert.Throws<InputException>(() => Read(yaml)).Message)
        );
    }

    private PlanSettings Read(string yaml, Dictionary<string, string> flags = null) =>
        new(_box.Input("plan.yaml", yaml), flags ?? []);
}
