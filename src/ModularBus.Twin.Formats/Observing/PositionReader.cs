using ModularBus.Twin.Studies;
using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>Reads vehicles' positions, such as TIDES <c>vehicle_locations</c>, as visits to the stops of their trips.</summary>
internal sealed class PositionReader(RecordRows rows, FeedTimetable timetable)
{
    private readonly NumberColumn latitudes = rows.Table.Numbers(RecordColumns.Latitude, NumberKind.Degrees);
    private readonly NumberColumn longitudes = rows.Table.Numbers(RecordColumns.Longitude, NumberKind.Degrees);
    private readonly Dictionary<(LocalDate? Date, string Trip, string Vehicle), Track> tracks = [];

    public IEnumerable<RecordedTrip> Read()
    {
        foreach (var row in rows.All)
        {
            Add(row);
        }

        // A bus may show a trip that another then runs, so a trip is that of the bus that passed most of its stops.
        foreach (var trip in tracks.OrderBy(track => track.Key.Vehicle, StringComparer.Ordinal)
            .GroupBy(track => (track.Key.Date, track.Key.Trip), track => track.Value))
        {
            var ranked = trip.Select(track => (track.Line, Visits: VisitsOf(track, trip.Key)))
                .OrderByDescending(track => track.Visits.Count(visit => visit.Delay(false) is not null)).ToList();
            ranked[1..].ForEach(other => rows.LeaveOut(other.Line, "track", "of a second vehicle on one trip"));
            if (ranked[0].Visits.Exists(visit => visit.Delay(false) is not null))
            {
                yield return new RecordedTrip(trip.Key.Date, trip.Key.Trip, ranked[0].Visits);
            }
            else
            {
                rows.LeaveOut(ranked[0].Line, "trip", $"not seen within {Passings.NearMetres} m of two stops");
            }
        }
    }

    private void Add(Row row)
    {
        var place = Measures.Place(rows.Table, row, latitudes.Read(row), longitudes.Read(row));
        if (rows.Name(row, RecordColumns.Trip) is not { Length: > 0 } id || place is null
            || rows.Time(row, RecordColumns.Time) is not { } time)
        {
            rows.LeaveOut(row.Line, "row", "with no trip, place or time");
            return;
        }

        if (timetable.CallsOf(row, rows) is not { } calls)
        {
            return;
        }

        // The service day is the one on which the trip is due nearest to this time, whatever date the row gives.
        var (due, date) = ((calls[0].Depart + calls[^1].Arrive) / 2, rows.DateOf(row, time));
        var seconds = rows.Seconds(row, time, (date, id), due);
        date = date?.PlusDays((seconds - RecordRows.Nearest(seconds, due)) / 86_400);
        var key = (date, id, rows.Name(row, RecordColumns.Vehicle));
        (tracks.TryGetValue(key, out var track) ? track : tracks[key] = new Track(row.Line, calls, []))
            .Pings.Add(new Ping(rows.Seconds(row, time, (date, id), due), place.Value));
    }

    private List<StopVisit> VisitsOf(Track track, (LocalDate? Date, string Trip) trip)
    {
        if ((long)track.Pings.Count * track.Calls.Count > Passings.MostPairs)
        {
            throw rows.Table.Sheet.Error(
                track.Line,
                $"The trip {Spelling.Quote(trip.Trip)} has {track.Pings.Count:N0} positions and {track.Calls.Count:N0} stops, "
                    + $"and the limit is {Passings.MostPairs:N0} for their product.",
                "Keep one position in every ten seconds.");
        }

        var pings = track.Pings.OrderBy(ping => (ping.Seconds, ping.Place.X, ping.Place.Y))
            .DistinctBy(ping => ping.Seconds).ToList();
        var passed = Passings.Of(pings, [.. track.Calls.Select(call => timetable.Stops[call.Stop].Position)]);
        var ahead = rows.AheadOfFeed(trip, track.Calls[0].Depart);
        return
        [
            .. track.Calls.Select((call, index) => new StopVisit(
                timetable.Stops[call.Stop].Id,
                call.Arrive + ahead,
                call.Depart + ahead,
                index == 0 ? null : passed[index],
                index == 0 ? passed[index] : null)),
        ];
    }

    private sealed record Track(int Line, List<FeedCall> Calls, List<Ping> Pings);
}
