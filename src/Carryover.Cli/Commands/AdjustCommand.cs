using System.CommandLine;
using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Input.Control;
using Carryover.Jobs;

namespace Carryover.Cli.Commands;

/// <summary>Adjusts a day of a plan while it happens.</summary>
internal static class AdjustCommand
{
    private static readonly Argument<string> Folder = new("PLAN_FOLDER")
    {
        Description = "What 'plan' wrote, or an earlier 'adjust' of the same day",
    };
    private static readonly Option<string[]> Came = new("--actuals")
    {
        HelpName = "FILE...",
        Description = "What has come so far: counts or a log, for all sites or some",
        AllowMultipleArgumentsPerToken = true,
    };
    private static readonly Option<string> Now = Flags.Text(
        "--now",
        "TIME",
        "11:00, or a date and time; nothing later is read [default: the end of the actuals]"
    );
    private static readonly Option<string[]> Absent = new("--absent")
    {
        HelpName = "WHO",
        Description = "A person, or a shift's times as 09:00-17:30; WHO@10:30 comes late, SITE/WHO says where",
    };

    public static Command Create() =>
        new Command("adjust", "Update today's forecast from what has come, and propose what to do: writes actions.csv")
        {
            Folder,
            Came,
            Now,
            Absent,
        }
            .WithPeopleFlags()
            .Submits(Request);

    /// <summary>The other days of a plan would be lost under the files of one.</summary>
    public static void RefuseToReplaceAPlan(ParseResult parsed)
    {
        if (PlanFolder.HoldsAWholePlan(parsed.OutPath()))
        {
            throw new InputException(
                "--out",
                $"{InputException.Quote(parsed.OutPath())} holds a whole plan, which one day's files would replace; "
                    + "give another folder, such as --out today"
            );
        }
    }

    private static JobRequest Request(ParseResult parsed)
    {
        var folder = PlanFolder.At(parsed.GetRequiredValue(Folder));
        var flags = parsed.SettingFlags();
        var request = new JobRequest(AdjustJob.Kind, [], flags)
            .With(JobRequest.SettingsField, parsed.ConfigFile())
            .WithPeople(parsed);
        request = request
            .With(AdjustJob.PlanField, folder.InUse(request.Files.Select(file => file.Field)))
            .With(AdjustJob.ActualsField, InputFile.Find(parsed.GetValue(Came) ?? []));
        if (!parsed.GetValue(Flags.Detach))
        {
            RefuseToReplaceAPlan(parsed);
        }

        if (parsed.GetValue(Now) is { } now)
        {
            flags[AdjustJob.NowKey] = now;
        }

        if (parsed.GetValue(Absent) is { Length: > 0 } absent)
        {
            flags[AdjustJob.AbsentKey] = string.Join('\n', absent);
        }

        return request with
        {
            Flags = flags,
        };
    }
}
