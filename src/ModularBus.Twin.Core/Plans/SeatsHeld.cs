namespace ModularBus.Twin.Core;

/// <summary>The seats that a plan's itineraries hold.</summary>
public static class SeatsHeld
{
    /// <summary>The seats held on each link of a bus's route, in order.</summary>
    public static IReadOnlyList<long> On(SlotPlan plan, Bus bus)
    {
        var held = new long[bus.Stops.Count - 1];
        foreach (var itinerary in plan.Itineraries)
        {
            foreach (var leg in itinerary.Legs.Where(leg => leg.Bus == bus.Number))
            {
                for (int link = bus.IndexOf(leg.From), end = bus.IndexOf(leg.To); link < end; link++)
                {
                    held[link] += itinerary.Riders;
                }
            }
        }

        return held;
    }
}
