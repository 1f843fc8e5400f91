using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Turns a draft into a plan, with its timetable and its modules.</summary>
internal static class PlanBuilder
{
    public static SlotPlan Build(SlotProblem problem, Draft draft)
    {
        var (modules, delays) = draft.Schedule(problem);
        var running = Enumerable.Range(0, draft.Routes.Length).Where(bus => draft.Routes[bus] is not null).ToList();
        int Number(int bus) => 1 + (problem.KeepsNumbers ? bus : running.IndexOf(bus));
        int Station(int bus, int stop) => draft.Routes[bus]!.Calls[stop].Station;

        return new SlotPlan
        {
            SlotSeconds = problem.Slot.Seconds,
            OfferKind = problem.Offers,
            Belief = problem.Belief,
            Buses =
            [
                .. from bus in running
                   let stops = Stops(draft.Routes[bus]!, delays[bus], problem.Slot.Seconds)
                   select new Bus(Number(bus), draft.Sizes[bus], stops) { ModuleIds = modules[bus] },
            ],
            Itineraries =
            [
                .. from held in draft.Seats
                   let hops = held.Pathway.Hops
                   orderby held.Pathway.Group, hops.Length, hops[0].Bus, hops[0].Alight, hops[^1].Bus
                   select new Itinerary(
                       held.Riders, [.. hops.Select(hop => new Leg(Number(hop.Bus), Station(hop.Bus, hop.Board), Station(hop.Bus, hop.Alight)))]),
            ],
            Offers =
            [
                .. from level in draft.Levels
                   orderby level.Key
                   select new Offer(
                       Number(level.Key.Bus), Station(level.Key.Bus, level.Key.Stop), problem.Willingness.Levels[level.Value]),
            ],
        };
    }

    private static List<Stop> Stops(Route route, int[] delays, int slotSeconds) =>
    [
        .. route.Calls.Select((call, stop) => new Stop(
            call.Station,
            slotSeconds + call.ArriveSeconds + delays[Math.Max(0, stop - 1)],
            slotSeconds + call.DepartSeconds + delays[Math.Min(stop, delays.Length - 1)])),
    ];
}
