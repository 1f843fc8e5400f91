using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Decides which buses break down today, and on the way to which stop.</summary>
internal sealed class Breakdowns(SimulatedDay day)
{
    private readonly BreakdownSettings settings = day.Scenario.Operations.Breakdowns;

    // The first trip of a run stands for it, and takes down all the modules that run with it.
    private readonly Trip[] trips = [.. day.Schedule.Trips.Where(trip => trip == trip.Partners[0])];

    public void Draw()
    {
        if (settings.Per1000Km > 0)
        {
            foreach (var trip in trips)
            {
                DrawWear(trip);
            }
        }

        // A plan for part of the day meets its share of the day's breakdowns.
        var expected = trips.Length == 0 ? 0 : settings.PerDay * day.Schedule.Slots.Length / day.Scenario.Slots.Count;
        var key = day.Key(Purpose.Breakdown);
        var count = (int)(expected + key.Uniform());
        for (var drawn = 0; drawn < count; drawn++)
        {
            var first = (int)(key.With(drawn).Uniform() * trips.Length);
            for (var step = 0; step < trips.Length; step++)
            {
                if (trips[(first + step) % trips.Length] is { Today.BreaksBefore: 0 } trip)
                {
                    trip.Today.BreaksBefore = 1 + (int)(key.With(drawn).With(0).Uniform() * (trip.Calls.Length - 1));
                    break;
                }
            }
        }
    }

    private void DrawWear(Trip trip)
    {
        var luck = day.Key(Purpose.Wear).With(trip.Slot.Seconds).With(trip.Bus).Uniform();
        var kmLeft = -Math.Log(luck) * 1000 / settings.Per1000Km;
        for (var index = 1; index < trip.Calls.Length && trip.Today.BreaksBefore == 0; index++)
        {
            foreach (var road in trip.Calls[index - 1].Path)
            {
                kmLeft -= road.Link.Km;
            }

            trip.Today.BreaksBefore = kmLeft < 0 ? index : 0;
        }
    }
}
