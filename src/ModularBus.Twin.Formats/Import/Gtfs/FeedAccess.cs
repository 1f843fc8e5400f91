using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Finds where riders may board and alight, from <c>pickup_type</c> and <c>drop_off_type</c>.</summary>
internal static class FeedAccess
{
    /// <summary>
    /// The stations, each closed to boarding or to alighting where every trip says so. Nobody boards at the end of a trip
    /// or alights at its start, so what a feed says there is not about the place.
    /// </summary>
    /// <param name="stationOf">The station of each stop.</param>
    public static List<Station> Apply(List<Station> stations, List<FeedTrip> trips, int[] stationOf, Notes notes)
    {
        var (boarding, alighting) = (new Said[stations.Count], new Said[stations.Count]);
        foreach (var calls in trips.Select(trip => trip.Calls))
        {
            // A visit is the calls in a row at one station, such as one to set down and one to pick up.
            for (int first = 0, next = 0; first < calls.Count; first = next)
            {
                var (station, picksUp, setsDown) = (stationOf[calls[first].Stop], false, false);
                for (; next < calls.Count && stationOf[calls[next].Stop] == station; next++)
                {
                    (picksUp, setsDown) = (picksUp || calls[next].PicksUp, setsDown || calls[next].SetsDown);
                }

                boarding[station] |= next == calls.Count ? Said.Nothing : picksUp ? Said.Yes : Said.No;
                alighting[station] |= first == 0 ? Said.Nothing : setsDown ? Said.Yes : Said.No;
            }
        }

        foreach (var (said, verb, field) in new[] { (boarding, "board", "pickup_type"), (alighting, "alight", "drop_off_type") })
        {
            string At(Said what) =>
                Spelling.Some(stations.Where((_, index) => said[index] == what).Select(station => Spelling.Quote(station.Id)));
            if (said.Contains(Said.No))
            {
                notes.Add($"Nobody may {verb} or change at {At(Said.No)}, where every trip has {field} 1. See stations.csv.");
            }

            if (said.Contains(Said.Yes | Said.No))
            {
                notes.Add($"Only some trips have {field} 1 at {At(Said.Yes | Said.No)}, so riders may {verb} there on any bus.");
            }
        }

        return [.. stations.Select((station, index) =>
            station with { AllowsBoarding = boarding[index] != Said.No, AllowsAlighting = alighting[index] != Said.No })];
    }

    [Flags]
    private enum Said
    {
        Nothing = 0,
        Yes = 1,
        No = 2,
    }
}
