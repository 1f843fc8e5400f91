using Google.OrTools.LinearSolver;
using static System.FormattableString;

namespace ModularBus.Twin.Planning;

/// <summary>What a solver found.</summary>
/// <param name="Bound">No solution has a lower objective.</param>
internal readonly record struct Outcome(bool HasSolution, double Bound);

/// <summary>Which solver a model gets.</summary>
internal enum MilpKind
{
    /// <summary>GLOP, on the linear relaxation.</summary>
    Relaxed,

    /// <summary>SCIP without the costly preparations that a small model does not repay.</summary>
    Light,

    /// <summary>SCIP with its own settings.</summary>
    Plain,

    /// <summary>None: the model is only written out.</summary>
    Written,
}

/// <summary>A minimization on OR-Tools that is repeatable, leaves Ctrl-C alone and obeys a budget.</summary>
internal sealed class Milp : IDisposable
{
    private const string LightSettings = """
        presolving/maxrestarts = 0
        propagating/probing/maxprerounds = 0
        separating/maxroundsroot = 5
        separating/maxrounds = 0
        separating/aggregation/freq = -1
        """;

    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(20);

    private readonly Solver solver;
    private readonly Objective objective;
    private readonly bool relaxed;
    private readonly bool light;
    private readonly List<Row>? rows;
    private readonly HashSet<string> integers = [];
    private readonly CancellationToken abandoned;

    /// <param name="abandoned">Ends the building and solving of a model that nobody waits for any longer.</param>
    public Milp(MilpKind kind, CancellationToken abandoned = default)
    {
        (relaxed, light, this.abandoned) = (kind == MilpKind.Relaxed, kind == MilpKind.Light, abandoned);
        rows = kind == MilpKind.Written ? [] : null;
        solver = Solver.CreateSolver(relaxed ? "GLOP" : "SCIP");
        objective = solver.Objective();
        objective.SetMinimization();
    }

    public double Value => objective.Value();

    public int VariableCount => solver.NumVariables();

    /// <summary>A big constant that still holds after a solver's rounding.</summary>
    public static double WithMargin(double big) => (big * 1.001) + 0.001;

    public Variable Binary(string name = "") => Integer(1, name);

    public Variable Integer(double most, string name = "")
    {
        if (rows is not null)
        {
            integers.Add(name);
        }

        return solver.MakeVar(0, most, !relaxed, name);
    }

    public Variable Continuous(double least, double most, string name = "") => solver.MakeNumVar(least, most, name);

    public void AddCost(Variable variable, double cost) =>
        objective.SetCoefficient(variable, objective.GetCoefficient(variable) + cost);

    public void AddCost(double cost) => objective.SetOffset(objective.Offset() + cost);

    public void AtMost(IEnumerable<Term> sum, double most, int equation = 0) =>
        Between(double.NegativeInfinity, sum, most, equation);

    public void AtLeast(IEnumerable<Term> sum, double least, int equation = 0) =>
        Between(least, sum, double.PositiveInfinity, equation);

    public void Exactly(IEnumerable<Term> sum, double value, int equation = 0) => Between(value, sum, value, equation);

    /// <summary>
    /// Three rows by which a product equals a sum from 0 to <paramref name="big"/> where a binary is set, and else 0.
    /// </summary>
    public void EqualOnlyIf(Variable binary, Variable product, Term[] sum, double big, int firstEquation)
    {
        big = WithMargin(big);
        Term[] excess = [new(product), .. sum.Select(term => term with { Factor = -term.Factor })];
        AtLeast([.. excess, new(binary, -big)], -big, firstEquation);
        AtMost([.. excess, new(binary, big)], big, firstEquation + 1);
        AtMost([new(product), new(binary, -big)], 0, firstEquation + 2);
    }

    /// <summary>Asks only for solutions whose objective is at most this.</summary>
    public void CutOffAt(double cost) =>
        AtMost(
            solver.variables().Select(variable => new Term(variable, objective.GetCoefficient(variable))),
            cost - objective.Offset());

    /// <param name="untilShare">The share of a time limit by which it must stop.</param>
    /// <param name="mostNodes">The budget of work, in branch-and-bound nodes.</param>
    /// <exception cref="OperationCanceledException">Planning was cancelled.</exception>
    public Outcome Solve(Budget budget, double untilShare, long mostNodes = long.MaxValue)
    {
        if (budget.IsPast(untilShare))
        {
            return new Outcome(false, double.NegativeInfinity);
        }

        var timeLeft = budget.TimeUntil(untilShare);
        if (timeLeft is { } left)
        {
            solver.SetTimeLimit(Math.Max(1, (long)Math.Ceiling(left.TotalMilliseconds)));
        }

        // GLOP's programs are small, and well scaled as they are.
        solver.SetSolverSpecificParametersAsString(relaxed
            ? "use_preprocessing:false use_scaling:false"
            : Invariant($"misc/catchctrlc = FALSE\nlimits/totalnodes = {mostNodes}\n") + (light ? LightSettings : ""));
        using var parameters = new MPSolverParameters();
        if (!relaxed)
        {
            parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        }

        // The solver's own clock does not count the time that it takes to receive the model.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(budget.Cancellation, abandoned);
        if (timeLeft < LongestTimer)
        {
            stop.CancelAfter(timeLeft.Value + TimeSpan.FromMilliseconds(10));
        }

        Solver.ResultStatus status;
        using (new Interrupter(() => solver.InterruptSolve(), stop.Token))
        {
            status = solver.Solve(parameters);
        }

        budget.Cancellation.ThrowIfCancellationRequested();
        abandoned.ThrowIfCancellationRequested();

        // GLOP has no budget but the clock, and may stop a little ahead of it.
        var unfinished = status is Solver.ResultStatus.FEASIBLE or Solver.ResultStatus.NOT_SOLVED;
        var settled = status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.INFEASIBLE;
        if (!settled && (budget.IsPast(untilShare) || (relaxed && unfinished && timeLeft is not null)))
        {
            budget.NoteCutShort();
        }

        return status switch
        {
            Solver.ResultStatus.OPTIMAL => new Outcome(true, Value),
            Solver.ResultStatus.FEASIBLE => new Outcome(true, relaxed ? double.NegativeInfinity : objective.BestBound()),
            Solver.ResultStatus.INFEASIBLE => new Outcome(false, double.PositiveInfinity),
            _ => new Outcome(false, double.NegativeInfinity),
        };
    }

    /// <summary>The text of a model of the kind <see cref="MilpKind.Written"/>.</summary>
    public string Export(ModelFormat format)
    {
        var columns =
            from variable in solver.variables()
            let name = variable.Name()
            select new Column(name, variable.Lb(), variable.Ub(), integers.Contains(name), objective.GetCoefficient(variable));
        return ModelText.Of(format, columns, objective.Offset(), rows!);
    }

    public void Dispose() => solver.Dispose();

    /// <param name="equation">The paper's number, which names the row in an exported model; 0 for none.</param>
    private void Between(double least, IEnumerable<Term> sum, double most, int equation)
    {
        abandoned.ThrowIfCancellationRequested();
        var name = equation == 0 ? "" : Invariant($"eq{equation}_{solver.NumConstraints()}");
        var constraint = solver.MakeConstraint(least, most, name);
        if (rows is not null)
        {
            var factors = sum.AggregateBy(term => term.Variable.Name(), 0.0, (factor, term) => factor + term.Factor);
            rows.Add(new Row(equation == 0 ? Invariant($"row_{rows.Count}") : name, least, most, [.. factors]));
            return;
        }

        foreach (var (variable, factor) in sum)
        {
            constraint.SetCoefficient(variable, constraint.GetCoefficient(variable) + factor);
        }
    }
}
