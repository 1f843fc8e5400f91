using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;

namespace ModularBus.Twin.Studies;

/// <summary>Which numbers of draws to try, and how thoroughly.</summary>
public sealed record ValidationOptions
{
    /// <summary>The values of D. Exact willingness is the yardstick, so it is tried whether or not it is among them.</summary>
    public IReadOnlyList<Draws> Draws { get; init; } = [new(10), new(30), new(100), new(300), new(1000), Core.Draws.Exact];

    /// <summary>How many independent sets of draws, at least 2. By default 100 divided by the slots, and at least 10.</summary>
    public int? Sets { get; init; }

    /// <summary>How many days each plan is simulated.</summary>
    public int Replications { get; init; } = 200;

    public Tolerance Tolerance { get; init; } = new(Transfers: 0.5, Share: 0.05);

    /// <summary>How each plan is made. Its seed fixes the seeds of the sets.</summary>
    public PlanOptions Planning { get; init; } = new();
}

/// <summary>The RMSE of the draw error that is good enough: the larger of a number of transfers and a share of them.</summary>
/// <param name="Share">Of the transfers that are predicted with exact willingness.</param>
public readonly record struct Tolerance(double Transfers = 0, double Share = 0);
