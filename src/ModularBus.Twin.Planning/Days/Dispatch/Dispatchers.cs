using System.Collections.Concurrent;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Makes dispatchers for one scenario, and holds what they share. Safe to use from any thread.</summary>
internal sealed class Dispatchers
{
    /// <summary>The most bookings in one day.</summary>
    public const int MostBookings = 200_000;

    // Bookings are expected for this long after the last slot begins.
    private const int LastSlotSeconds = 3600;
    private const int MostClosuresKept = 16;

    private readonly ConcurrentDictionary<string, DayProblem> byClosure = [];
    private readonly Scenario whole;

    /// <param name="takesBookings">Whether bookings may come during the day, so that idle modules stay out for them.</param>
    public Dispatchers(Scenario scenario, bool takesBookings)
    {
        whole = scenario;
        string[] depots = [.. new DutyLimits(scenario).Depots.Select(depot => scenario.Network.Stations[depot].Id)];

        // A dispatcher has no sight of bookings that it has not been given.
        Scenario = scenario with { Bookings = [], Fleet = scenario.Fleet with { Depots = depots } };
        OpenUntilSeconds = takesBookings ? scenario.Slots[^1].Seconds + LastSlotSeconds : 0;
    }

    public Scenario Scenario { get; }

    public int OpenUntilSeconds { get; }

    public bool Replans => Scenario.Operations.Replan ?? true;

    /// <summary>A dispatcher at the start of the day, with the rides of a plan that were booked before it.</summary>
    public IDispatcher Open(long seed, DayPlan? plan = null) =>
        new DayDispatcher(this, plan is null ? new DayState(seed) : PlanAdoption.Of(whole, plan.Opening ?? plan, seed));

    /// <exception cref="InvalidDataException">The bytes are damaged, or of a later version.</exception>
    public IDispatcher Restore(byte[] saved) => new DayDispatcher(this, DayStateFormat.Read(saved));

    /// <summary>The day with no requests, on the roads that are open.</summary>
    public DayProblem Problem(int[] closedLinks, long seed)
    {
        if (byClosure.Count > MostClosuresKept)
        {
            byClosure.Clear();
        }

        return byClosure.GetOrAdd($"{seed} {string.Join(' ', closedLinks)}", _ =>
        {
            var network = Scenario.Network;
            var open = closedLinks.Length == 0
                ? network
                : new Network(network.Stations, [.. network.Links.Where((_, link) => !closedLinks.Contains(link))]);
            return new DayProblem(Scenario, new PlanOptions { Seed = seed, Threads = 1 }, default, open);
        });
    }
}
