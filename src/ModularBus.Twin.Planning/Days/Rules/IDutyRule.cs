namespace ModularBus.Twin.Planning;

/// <summary>A limit on duties beyond windows and seats, which the search keeps by itself. <see cref="DutyRuleSet"/> lists them.</summary>
internal interface IDutyRule
{
    /// <summary>
    /// Whether it concerns only the time between two moments at which a module is empty, and holds when rides are taken away.
    /// Stretches of the day can then be searched apart.
    /// </summary>
    bool IsLocal { get; }

    /// <summary>A quick test, which may say yes wrongly, of whether a tour could take a ride at all.</summary>
    bool MayTake(int tour, in Node pickup, in Node dropoff) => true;

    /// <summary>Whether a tour that keeps its windows is allowed, after a change from one of its nodes to another.</summary>
    bool Allows(int tour, int first, int last);
}
