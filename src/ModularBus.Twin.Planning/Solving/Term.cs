using Google.OrTools.LinearSolver;

namespace ModularBus.Twin.Planning;

/// <summary>A variable times a factor.</summary>
internal readonly record struct Term(Variable Variable, double Factor = 1)
{
    public static IEnumerable<Term> Sum(IEnumerable<Variable> variables, double factor = 1) =>
        variables.Select(variable => new Term(variable, factor));
}
