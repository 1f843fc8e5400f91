namespace ModularBus.Twin.Core;

/// <summary>Tells where a slot plan, which seats counts of riders, must break up those who booked together.</summary>
internal static class SplitParties
{
    // Seating parties is bin packing. Past this many tries, no way was found, and the group is named.
    private const int MostTries = 100_000;

    /// <summary>The groups that cannot be seated with each party whole on one itinerary, or wholly left out.</summary>
    public static IReadOnlyList<RiderGroup> In(Slot slot, SlotPlan plan)
    {
        var parties = slot.Parties.ToLookup(party => (party.Origin, party.Destination), party => party.Riders);
        var itineraries = plan.Itineraries.ToLookup(itinerary => (itinerary.Origin, itinerary.Destination));
        return
        [
            .. from booked in slot.Groups
               let ends = (booked.Origin, booked.Destination)
               let seats = itineraries[ends].GroupBy(one => string.Join(' ', one.Legs), (_, same) => same.Sum(one => one.Riders))
                   .ToList()
               where !Fit([.. parties[ends].OrderDescending()], [.. seats, booked.Riders - seats.Sum()])
               select booked,
        ];
    }

    /// <summary>Whether parties, largest first, can each be put in one place without overfilling any.</summary>
    internal static bool Fit(int[] parties, int[] room)
    {
        // The place of each party so far. Lone riders take whatever is left.
        var places = new int[parties.Length + 1];
        var party = 0;
        for (var tries = 0; party >= 0 && party < parties.Length && tries < MostTries + parties.Length; tries++)
        {
            var place = places[party];
            while (place < room.Length && (room[place] < parties[party] || Array.IndexOf(room, room[place]) < place))
            {
                place++;
            }

            if (place < room.Length)
            {
                (room[place], places[party]) = (room[place] - parties[party], place);
                places[++party] = 0;
            }
            else if (--party >= 0)
            {
                room[places[party]++] += parties[party];
            }
        }

        return party == parties.Length;
    }
}
