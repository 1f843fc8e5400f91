namespace ModularBus.Twin.Service;

/// <summary>
/// Gives a plan's seats to bookings: first come, first served, direct rides first, and a party together where it fits.
/// </summary>
internal static class Seating
{
    /// <param name="bookings">In the order in which they were made.</param>
    public static IReadOnlyList<Seat> Of(SlotPlan plan, Network network, IEnumerable<Booking> bookings)
    {
        var room = plan.Itineraries.Select(itinerary => itinerary.Riders).ToArray();
        var choices = plan.Itineraries.Index()
            .OrderBy(each => each.Item.Legs.Count)
            .ToLookup(
                each => (network.Stations[each.Item.Origin].Id, network.Stations[each.Item.Destination].Id), each => each.Index);
        var seats = new List<Seat>();
        foreach (var booking in bookings)
        {
            var waiting = booking.Riders;
            foreach (var itinerary in choices[(booking.Origin, booking.Destination)].OrderBy(index => room[index] < booking.Riders))
            {
                if (Math.Min(waiting, room[itinerary]) is > 0 and var riders)
                {
                    seats.Add(new Seat(booking.Id, itinerary, riders));
                    room[itinerary] -= riders;
                    waiting -= riders;
                }
            }
        }

        return seats;
    }
}
