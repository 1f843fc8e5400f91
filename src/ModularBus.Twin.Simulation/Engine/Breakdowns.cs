using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Decides which buses break down today, and on which link.</summary>
internal sealed class Breakdowns(SimulatedDay day)
{
    private readonly BreakdownSettings settings = day.Scenario.Operations.Breakdowns;

    public void Draw()
    {
        if (settings.Per1000Km > 0)
        {
            foreach (var trip in day.Schedule.Trips)
            {
                DrawWear(trip);
            }
        }

        // A plan for part of the day meets its share of the day's breakdowns.
        var trips = day.Schedule.Trips;
        var expected = trips.Length == 0 ? 0 : settings.PerDay * day.Schedule.Slots.Length / day.Scenario.Slots.Count;
        var key = day.Key(Purpose.Breakdown);
        var count = (int)(expected + key.Uniform());
        for (var drawn = 0; drawn < count; drawn++)
        {
            var first = (int)(key.With(drawn).Uniform() * trips.Length);
            for (var step = 0; step < trips.Length; step++)
            {
                if (trips[(first + step) % trips.Length] is { BreaksBefore: null } trip)
                {
                    trip.BreaksBefore = trip.Calls[1 + (int)(key.With(drawn).With(0).Uniform() * (trip.Calls.Length - 1))];
                    break;
                }
            }
        }
    }

    private void DrawWear(Trip trip)
    {
        var luck = day.Key(Purpose.Wear).With(trip.Slot.Seconds).With(trip.Bus.Number).Uniform();
        var kmLeft = -Math.Log(luck) * 1000 / settings.Per1000Km;
        for (var index = 1; index < trip.Calls.Length && trip.BreaksBefore is null; index++)
        {
            kmLeft -= trip.Calls[index - 1].Link!.Km;
            trip.BreaksBefore = kmLeft < 0 ? trip.Calls[index] : null;
        }
    }
}
