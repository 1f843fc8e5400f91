namespace ModularBus.Twin.Planning;

/// <summary>A file format that MILP solvers read.</summary>
public enum ModelFormat
{
    /// <summary>Free-format MPS.</summary>
    Mps,

    /// <summary>The CPLEX LP format.</summary>
    Lp,
}
