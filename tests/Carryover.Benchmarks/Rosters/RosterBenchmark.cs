using Carryover.Tests.Support;

namespace Carryover.Benchmarks.Rosters;

/// <summary>Curtois and Qu's instances through <c>carryover roster</c>, beside a plain CP-SAT model.</summary>
internal sealed class RosterBenchmark
{
    public const string Name = "rosters";
    public const string Usage = $"{Name} [NUMBER or FILE]... [--no-cp-sat] [--keep FOLDER [--convert-only]]";

    private const int LastSmall = 12;
    private const int Largest = 20;

    // As the benchmark lists them.
    private static readonly Dictionary<int, int> Optima = new()
    {
        [1] = 607,
        [2] = 828,
        [3] = 1001,
        [4] = 1716,
        [5] = 1143,
        [6] = 1950,
        [7] = 1056,
        [8] = 1300,
        [10] = 4631,
        [12] = 4040,
        [14] = 1278,
        [16] = 3225,
        [19] = 3149,
        [20] = 4769,
    };

    private readonly List<string> _paths = [];
    private readonly List<(int Number, int Score)> _known = [];
    private bool _skipsCpSat;
    private bool _onlyConverts;
    private string? _keptFolder;
    private int _brokenRules;

    /// <summary>Null if an argument is not understood.</summary>
    public static RosterBenchmark? From(string[] arguments)
    {
        var benchmark = new RosterBenchmark();
        var left = new Queue<string>(arguments);
        while (left.TryDequeue(out string? argument))
        {
            switch (argument)
            {
                case "--no-cp-sat":
                    benchmark._skipsCpSat = true;
                    break;
                case "--convert-only":
                    benchmark._onlyConverts = true;
                    break;
                case "--keep" when left.Count > 0:
                    benchmark._keptFolder = Path.GetFullPath(left.Dequeue());
                    break;
                case var _ when int.TryParse(argument, out int number):
                    benchmark._paths.Add(SharedInstance(number));
                    break;
                case var _ when File.Exists(argument):
                    benchmark._paths.Add(argument);
                    break;
                default:
                    return null;
            }
        }

        return benchmark is { _onlyConverts: true, _keptFolder: null } ? null : benchmark;
    }

    public async Task Run()
    {
        foreach (string path in _paths.Count > 0 ? _paths : Optima.Keys.Select(SharedInstance))
        {
            using var scratch = new Scratch();
            string name = Path.GetFileNameWithoutExtension(path);
            string folder = Path.Combine(_keptFolder ?? scratch.Root, name);
            var instance = Instance.Read(path);
            InstanceFiles.Write(instance, folder);
            if (!_onlyConverts)
            {
                await Solve(name, instance, folder, scratch);
            }
        }

        if (!_onlyConverts)
        {
            ReportBounds();
        }
    }

    private static string SharedInstance(int number) =>
        Repository.Shared($"data/roster-benchmark/Instance{number}.txt");

    private static double ExcessPercent(int number, int score) => 100.0 * (score - Optima[number]) / Optima[number];

    private static string LowerBoundIn(string summary)
    {
        var rows = File.ReadLines(summary).Select(line => line.Split(',')).ToList();
        string bound = rows[1][Array.IndexOf(rows[0], "lower_bound")];
        return bound.Length > 0 ? $"{double.Parse(bound):0.#}" : "none";
    }

    private async Task Solve(string name, Instance instance, string folder, Scratch scratch)
    {
        string[] command = ["roster", At("shifts.csv"), "--config", At("plan.yaml"), "--out", At("out")];
        var run = await Measured.Run(scratch, Measured.Carryover, command);
        var roster = InstanceFiles.ReadRoster(At("out/roster.csv"));
        int score = CheckedScore(instance, roster);
        int number = Optima.Keys.FirstOrDefault(known => name == $"Instance{known}");
        string against = "optimum unknown";
        if (number > 0)
        {
            _known.Add((number, score));
            against = $"optimum {Optima[number]}, excess {ExcessPercent(number, score):0.0}%";
        }

        string plain = "";
        if (!_skipsCpSat)
        {
            var found = PlainCpSat.Solve(instance, run.CpuSeconds);
            plain = $"; plain CP-SAT {(found is null ? "found no roster" : CheckedScore(instance, found))}";
        }

        Console.WriteLine(
            $"{name}: score {score}, {against}, lower bound {LowerBoundIn(At("out/summary.csv"))}, "
                + $"{run.CpuSeconds:0.0} CPU s{plain}"
        );

        string At(string file) => Path.Combine(folder, file);
    }

    private int CheckedScore(Instance instance, List<Assignment> roster)
    {
        var broken = InstanceJudge.BrokenRules(instance, roster);
        broken.ForEach(rule => Console.WriteLine($"  broken: {rule}"));
        _brokenRules += broken.Count;
        return InstanceJudge.Score(instance, roster);
    }

    private void ReportBounds()
    {
        Bound.AtMost("broken rules", _brokenRules, 0);
        double[] small =
        [
            .. _known.Where(run => run.Number <= LastSmall).Select(run => ExcessPercent(run.Number, run.Score)),
        ];
        if (small.Length > 0)
        {
            Bound.AtMost($"mean percent over the optimum, of {small.Length} from 1 to {LastSmall}", small.Average(), 2);
            Bound.AtMost("the most of those", small.Max(), 5);
        }

        foreach (var (number, score) in _known.Where(run => run.Number > LastSmall))
        {
            if (number == Largest)
            {
                Bound.AtMost($"score on instance {number}", score, 7499);
            }
            else
            {
                Bound.AtMost($"percent over the optimum on instance {number}", ExcessPercent(number, score), 15);
            }
        }
    }
}
