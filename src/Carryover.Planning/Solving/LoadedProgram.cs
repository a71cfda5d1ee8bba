using Google.OrTools.LinearSolver;

namespace Carryover.Planning.Solving;

/// <summary>
/// A program inside an OR-Tools solver, which picks among tied optima by what it solved before.
/// </summary>
internal sealed class LoadedProgram : IDisposable
{
    private readonly Variable[] _variables;
    private readonly List<Constraint> _rows = [];
    private IntegerProgram _program;

    public LoadedProgram(IntegerProgram program, double[] costs, string backEnd, bool wholeNumbers, string parameters)
    {
        Solver = Solver.CreateSolver(backEnd)
            ?? throw new InvalidOperationException($"OR-Tools has no {backEnd} back end here.");
        if (!Solver.SetSolverSpecificParametersAsString(parameters))
        {
            throw new InvalidOperationException($"{backEnd} refused the parameters '{parameters}'.");
        }

        _program = program;
        using var objective = Solver.Objective();
        _variables = new Variable[costs.Length];
        for (int index = 0; index < costs.Length; index++)
        {
            _variables[index] = Solver.MakeVar(
                program.Variables[index].Low,
                program.Variables[index].High,
                wholeNumbers,
                ""
            );
            if (costs[index] != 0)
            {
                objective.SetCoefficient(_variables[index], costs[index]);
            }
        }

        var factors = new double[costs.Length];
        foreach (var (low, high, terms) in program.Rows)
        {
            // Setting a coefficient replaces it, so a variable named twice is added up first.
            var row = Solver.MakeConstraint(low, high, "");
            _rows.Add(row);
            foreach (var (variable, factor) in terms)
            {
                row.SetCoefficient(_variables[variable], factors[variable] += factor);
            }

            terms.ForEach(term => factors[term.Variable] = 0);
        }
    }

    public Solver Solver { get; }

    public Variable this[int index] => _variables[index];

    /// <summary>Takes on another program with the same variables in the same rows; false if it has not.</summary>
    public bool TryBecome(IntegerProgram program, double[] costs)
    {
        if (
            program.Variables.Count != _variables.Length
            || !program.Rows.SequenceEqual(_program.Rows, Row.SameVariables)
        )
        {
            return false;
        }

        using var objective = Solver.Objective();
        for (int index = 0; index < _variables.Length; index++)
        {
            _variables[index].SetBounds(program.Variables[index].Low, program.Variables[index].High);
            objective.SetCoefficient(_variables[index], costs[index]);
        }

        foreach (var (index, row) in program.Rows.Index())
        {
            _rows[index].SetBounds(row.Low, row.High);
            if (row.Shortfall is not null)
            {
                row.Terms.ForEach(term => _rows[index].SetCoefficient(_variables[term.Variable], term.Factor));
            }
        }

        _program = program;
        return true;
    }

    public Solver.ResultStatus Solve(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var exact = new MPSolverParameters();
        exact.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);

        using var interrupt = cancellation.Register(() => Solver.InterruptSolve());
        var status = Solver.Solve(exact);
        cancellation.ThrowIfCancellationRequested();
        return status;
    }

    public double Cost()
    {
        using var objective = Solver.Objective();
        return objective.Value();
    }

    public double[] Values() => Array.ConvertAll(_variables, variable => variable.SolutionValue());

    public void Dispose()
    {
        // Left to the finalizer, thousands of wrappers a second keep the collector busy.
        Array.ForEach(_variables, variable => variable.Dispose());
        _rows.ForEach(row => row.Dispose());
        Solver.Dispose();
    }
}
