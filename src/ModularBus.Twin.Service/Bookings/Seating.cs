namespace ModularBus.Twin.Service;

/// <summary>
/// Gives a plan's seats to bookings: first come, first served, direct rides first, and a party together where it fits.
/// </summary>
internal static class Seating
{
    /// <param name="bookings">In the order in which they were made.</param>
    public static IReadOnlyList<Seat> Of(GeneralPlan plan, IEnumerable<StoredBooking> bookings)
    {
        var stations = plan.Scenario.Network.Stations;
        var room = plan.Journeys.Select(journey => journey.Riders).ToArray();
        var choices = plan.Journeys
            .Select((journey, index) => (Index: index, journey.Rides, Group: plan.Bookings[journey.Booking]))
            .OrderBy(each => each.Rides.Count)
            .ToLookup(each => (stations[each.Group.Origin].Id, stations[each.Group.Destination].Id), each => each.Index);
        var seats = new List<Seat>();
        foreach (var booking in bookings)
        {
            var waiting = booking.Riders;
            foreach (var journey in choices[(booking.Origin, booking.Destination)].OrderBy(index => room[index] < booking.Riders))
            {
                if (Math.Min(waiting, room[journey]) is > 0 and var riders)
                {
                    seats.Add(new Seat(booking.Id, journey, riders));
                    room[journey] -= riders;
                    waiting -= riders;
                }
            }
        }

        return seats;
    }
}
