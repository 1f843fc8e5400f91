using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Makes a network of a ready table of times between all stations: long, square, or a router's JSON.</summary>
/// <param name="section">Its links name the table.</param>
/// <param name="listed">Null to take the stations from the table.</param>
/// <param name="options">How the user gives the section's keys.</param>
internal sealed class TimeTables(NetworkSection section, IReadOnlyList<Station>? listed, OptionNames options, Notes notes)
{
    // Whole seconds, added up along a chain, differ by about this much.
    private const double RoundingMinutes = 0.05;
    private const double SamePlaceKm = 0.25;

    /// <summary>A way's length over the straight line, where the table gives no length.</summary>
    public double Detour { get; init; } = 1.3;

    /// <summary>The network of a table that is square or JSON; null for a table with a row for each pair.</summary>
    public Network? ReadWide()
    {
        if (RouterAnswer.Is(InputFile.At(section.Links)))
        {
            var (stations, times) = RouterAnswer.Read(section.Links, listed, notes);
            return NetworkOf(stations, times);
        }

        var sheet = new Sheet(InputFile.At(section.Links), section.LinksFormat, new("network.linksFormat"), notes);
        if (section.LinksFormat.Columns is not null || Header.Find(sheet, [LinkColumns.From, LinkColumns.To]) is not null
            || SquareTable.Find(sheet) is not { } square)
        {
            return null;
        }

        var finder = new StationFinder(listed ?? Named(square.Labels), []);
        return NetworkOf(finder.Stations, square.Read(
            finder.Stations, (line, id) => Find(finder, line, id), section.TimeUnit, options.Give("timeUnit", "seconds|minutes|hours")));
    }

    /// <summary>A pair with no row has no way, unless no pair has a row for each direction.</summary>
    public Network ReadLong()
    {
        var columns = new LinkColumns(section, listed is null ? null : new StationFinder(listed, []), notes);
        var table = columns.Table;
        var finder = new StationFinder(
            listed ?? Named([.. table.Rows.SelectMany(row => new[] { table.Text(row, LinkColumns.From), table.Text(row, LinkColumns.To) }).Distinct()]),
            []);
        var (times, lines) = (new TravelTimes(finder.Stations.Count), new int[finder.Stations.Count, finder.Stations.Count]);
        if (!columns.HasTimes)
        {
            throw table.Sheet.Error(table.HeaderLine, "No column holds the times.", "Head it minutes or seconds.");
        }

        // Valhalla names a station by its place in the request.
        var isByPlace = listed is not null && Spelling.Fold(table.HeadingOf(LinkColumns.From)) == "fromindex";
        notes.AddIf(isByPlace, $"{section.Links}: its indices count the stations from 0, in the order of their table.");
        int End(Row row, Field field) => !isByPlace ? Find(finder, row.Line, table.Text(row, field))
            : int.TryParse(table.Text(row, field), out var index) && index >= 0 && index < times.Stations ? index
            : throw table.Error(row, $"{Spelling.Quote(table.Text(row, field))} is not the index of a station.", "Count them from 0.");
        foreach (var row in table.Rows)
        {
            var (from, to) = (End(row, LinkColumns.From), End(row, LinkColumns.To));
            var way = (Minutes: columns.MinutesIn(row) ?? double.PositiveInfinity, Km: columns.KmIn(row) ?? double.NaN);
            if (from != to && lines[from, to] > 0 && way.Minutes != times[from, to].Minutes)
            {
                throw table.Error(row, $"The pair already has another time, on line {lines[from, to]}.", "Keep one row for each pair.");
            }

            (times[from, to], lines[from, to]) = (from == to ? times[from, to] : way, row.Line);
        }

        if (times.Pairs().All(pair => lines[pair.To, pair.From] == 0))
        {
            times.Pairs().ToList().ForEach(pair => times[pair.To, pair.From] = times[pair.From, pair.To]);
            notes.Add($"{section.Links}: no pair has a row for each direction, so each time is taken to hold both ways.");
        }

        return NetworkOf(finder.Stations, times);
    }

    private List<Station> Named(IReadOnlyList<string> ids)
    {
        StationTable.RequireWithinLimit(ids.Count, section.Links);
        return [.. NetworkReader.InNaturalOrder(ids).Select(id => new Station(id, id))];
    }

    private int Find(StationFinder finder, int line, string id) => finder.Find(id) ?? throw new InputException(
        $"The station {Spelling.Quote(id)} is not among the stations.",
        $"{finder.Suggest(id)}Correct it, or add it to the table of stations.",
        section.Links,
        line);

    private Network NetworkOf(IReadOnlyList<Station> stations, TravelTimes times)
    {
        Complete(stations, times);
        var count = times.Pairs().Count();
        if (count == 0)
        {
            throw new InputException("The table has no time between two stations.", "Give one for each pair.", section.Links);
        }

        var (cutOff, missing) = (times.CutOff(), (stations.Count * (stations.Count - 1)) - count);
        notes.AddIf(
            missing > 0,
            $"{section.Links}: no time for {Spelling.Count(missing, "pair")}, most of all to or from "
            + $"{Spelling.Some(cutOff.Select(station => LinkSense.Label(stations[station])), 20)}. Buses go by way of other stations "
            + "there, or not at all.");
        var network = new Network(stations, count <= Limits.Links
            ? [.. times.Pairs().Select(pair => SparseLinks.LinkOf(times, pair.From, pair.To))]
            : SparseLinks.Of(times, section.Links, notes));
        NoteShortcuts(network, times, count <= Limits.Links);
        return new Network(stations, network.Links) { IsDirect = count <= Limits.Links };
    }

    private void Complete(IReadOnlyList<Station> stations, TravelTimes times)
    {
        var (byLine, bySpeed, zeros) = (0, 0, 0);
        foreach (var (from, to) in times.Pairs())
        {
            var ((minutes, km), straight) = (times[from, to], Measures.Straight(stations[from], stations[to]));
            if (minutes == 0 && !(km > 0) && straight > SamePlaceKm)
            {
                (times[from, to], zeros) = ((double.PositiveInfinity, 0), zeros + 1);
            }
            else if (!double.IsFinite(km))
            {
                times[from, to] = (minutes, (straight * Detour) ?? minutes * section.SpeedKmh / 60);
                (byLine, bySpeed) = straight is null ? (byLine, bySpeed + 1) : (byLine + 1, bySpeed);
            }
        }

        notes.AddIf(zeros > 0, $"{section.Links}: {Spelling.Count(zeros, "time")} of 0 between stations that lie apart, taken as no way.");
        notes.AddIf(byLine > 0, $"{section.Links}: no length for {Spelling.Count(byLine, "way")}, so each is the straight line times {Detour}.");
        notes.AddIf(
            bySpeed > 0,
            $"{section.Links}: no length for {Spelling.Count(bySpeed, "way")}, so each follows from network.speedKmh, {section.SpeedKmh} km/h.");
    }

    private void NoteShortcuts(Network network, TravelTimes times, bool isDirect)
    {
        var (count, most) = (0, (Gain: 0.0, From: 0, To: 0));
        foreach (var (from, to) in times.Pairs())
        {
            if (times[from, to].Minutes - network.FastestFrom(from).MinutesTo(to) is > RoundingMinutes and { } gain)
            {
                (count, most) = (count + 1, gain > most.Gain ? (gain, from, to) : most);
            }
        }

        notes.AddIf(
            count > 0,
            $"{section.Links}: for {Spelling.Count(count, "pair")}, a chain through other stations is faster than the table's own time, "
            + $"by up to {most.Gain:0.#} minutes (from {LinkSense.Label(network.Stations[most.From])} to "
            + $"{LinkSense.Label(network.Stations[most.To])}). "
            + (isDirect ? "Only a bus that calls at those stations gets the chain's time." : "Buses take the chain."));
    }
}
