using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>How to build a network for a log of trips.</summary>
public sealed record TripsOptions
{
    /// <summary>The path of a table of stations with coordinates, where the log's rows lack them.</summary>
    public string? Stations { get; init; }

    /// <summary>A link's length over the straight line.</summary>
    public double Detour { get; init; } = 1.3;

    /// <summary>The speed on straight links. Unless it is set, that between doors is 30.</summary>
    public double SpeedKmh
    {
        get => GivenSpeedKmh ?? 20;
        init => GivenSpeedKmh = value;
    }

    /// <summary>
    /// The unit of the stations' x and y, where they lie on a plane; null to take km or metres by their spread.
    /// </summary>
    public LengthUnit? LengthUnit { get; init; }

    /// <summary>The map whose streets give the links; null for straight ones.</summary>
    public StreetOptions? Streets { get; init; }

    /// <summary>The path of a table of times between all stations, which then gives the links.</summary>
    public string? Times { get; init; }

    internal double? GivenSpeedKmh { get; private init; }
}

/// <summary>Makes a scenario from a log of time-stamped trips.</summary>
public static class TripsImport
{
    private const double ShortestKm = 0.01;
    private const double LongestUsualKm = 100;

    /// <exception cref="InputException">The first fault found. No file is written then.</exception>
    public static ImportedScenario Run(string path, TripsOptions options, ImportRequest request)
    {
        var import = new ScenarioImport(request, path, options.Stations, options.Times, options.Streets?.Map);
        var (draft, notes, source) = (import.Draft, import.Notes, Path.GetFileName(path));
        var sheet = new Sheet(InputFile.At(path), draft.Document.Demand, OptionNames.Flags, notes);

        // With a table of stations, the riders may also come as a matrix.
        var log = DemandColumns.Find(sheet) ?? (options.Stations is null ? throw Header.NotFound(sheet, DemandFields.All) : null);
        if (log?.Rows.Any() == false)
        {
            throw ScenarioImport.NoRows(path);
        }

        var stations = Stations(log, path, options, draft, notes, out var codes);
        var network = stations is null ? null
            : options.Times is { } table ? import.ReadTimes(table, stations.Count == 0 ? null : stations, options.Detour)
            : options.Streets is { } streets ? StreetNetwork.Of(import.WithDepots(stations), streets, notes)
            : Join(import.WithDepots(stations), options, notes);
        if (!draft.Has("timetable.zone"))
        {
            var place = network is null
                ? log!.Rows.Select(new PlaceColumns(log, DemandFields.BothEnds[0]).Read).FirstOrDefault(at => at is not null)
                : network.Stations[network.Stations.Count / 2].Position;
            var zone = place is null ? null : ZoneGuess.Near(place.Value, log);
            draft.Put(
                "timetable.zone",
                zone ?? "UTC",
                "A guess. Times with an offset from UTC are converted to this zone, and others are read in it.");
            notes.Add($"The time zone is taken as {(zone is null ? "UTC" : $"{zone}, from the stations' position")}. "
                + "If that is wrong, add --zone NAME.");
        }

        var depots = import.Depots();
        if (network is null)
        {
            DoorsImport.ProposeHorizon(draft, log!, notes);
        }

        var counts = import.ReadDemand(path, network?.Stations, codes);
        var day = import.ChooseDay(() => counts.ChooseDay(OptionNames.Flags, notes));
        if (network is null)
        {
            (network, counts) = DoorsImport.Build(import, counts, day, depots, options, request.Folder);
        }

        var slots = import.ChooseSlots(day, counts, (6, 22), "The table has no times, so these hours are a guess.");
        var links = options.Times is not null ? $"with the times of {Path.GetFileName(options.Times)}"
            : network.Streets is not null ? $"on the streets of {Path.GetFileName(options.Streets!.Map)} ({network.Streets.Credit})"
            : stations is null ? "on straight lines from door to door"
            : "on straight links between neighbouring stations";
        draft.Propose("name", Path.GetFileNameWithoutExtension(path));
        draft.Propose("description", $"The trips of {source}, {links}.{FleetProposal.Caveat}");
        return import.Finish(network, day, slots, counts, source);
    }

    // Null where the log has points and no stations.
    private static List<Station>? Stations(
        Table? log, string path, TripsOptions options, ScenarioDraft draft, Notes notes, out List<(string, string)> codes)
    {
        codes = [];
        var listed = options.Stations is null ? []
            : StationTable.Read(
                options.Stations, draft.Document.Network.StationsFormat, new("network.stationsFormat"), notes, out codes);
        draft.Remove("network", "stationsFormat");
        bool IsPlaced(Station station) => station.Position is not null || options.Times is not null;
        if (listed.FindAll(station => !IsPlaced(station)) is [_, ..] unplaced)
        {
            notes.Add($"{options.Stations}: no coordinates for "
                + $"{Spelling.Some(unplaced.Select(station => Spelling.Quote(station.Id)))}.");
        }

        var stations = listed.FindAll(IsPlaced);
        if (log is not null && LogStations.AreIn(log) && stations.TrueForAll(station => station.Position?.IsGeographic != false))
        {
            var (finder, aliases) = (new StationFinder([.. stations], codes), draft.Document.Demand.Aliases);
            stations.AddRange(
                LogStations.Read(log, codes).Where(
                    station => finder.Find(station.Id) is null && aliases?.ContainsKey(station.Id) != true));
            StationTable.RequireWithinLimit(stations.Count, path);
            if (stations.Count == 0 && LogStations.AreAtBothEnds(log) && options.Times is null)
            {
                return null;
            }
        }

        if (stations.Count == 0 && options.Times is not null)
        {
            return [];
        }

        return stations.Count > 1 ? stations : throw new InputException(
            "Fewer than two stations have coordinates, so no network can be built.",
            "Give a table of id, lat and lon with --stations FILE, or name the log's own columns: "
                + "--columns originLat=HEADING,originLon=HEADING,destinationLat=HEADING,destinationLon=HEADING.",
            options.Stations ?? path);
    }

    private static Network Join(List<Station> stations, TripsOptions options, Notes notes)
    {
        var places = stations.ConvertAll(station => station.Position!.Value);
        var kmPerUnit = 1.0;
        if (places[0].IsGeographic != places[^1].IsGeographic)
        {
            throw new InputException(
                "The stations lie on a plane, so a latitude and a longitude have no place among them.",
                "List the depot among them, and name it with --set fleet.depots=ID.",
                "--depot");
        }

        if (!places[0].IsGeographic)
        {
            var unit = options.LengthUnit
                ?? (places.Max(place => Measures.Distance(places[0], place)) > 300 ? LengthUnit.Metres : LengthUnit.Km);
            notes.Add($"The stations lie on a plane, whose unit is taken as {SettingKey.Spell($"{unit}")} (--length-unit).");
            kmPerUnit = unit.InKm();
        }

        var links = new List<Link>();
        foreach (var (one, other) in NeighbourLinks.Of(places))
        {
            var km = Math.Max(ShortestKm, Measures.Distance(places[one], places[other]) * kmPerUnit * options.Detour);
            var link = NetworkTables.Rounded(one, other, km, km * 60 / options.SpeedKmh);
            links.AddRange(link, link with { From = other, To = one });
        }

        notes.Add("Links join neighbouring stations, and know nothing of rivers or one-way streets. "
            + $"Each is the straight line times {options.Detour} "
            + $"(--detour), run at {options.SpeedKmh} km/h (--speed-kmh). For real streets, add --roads MAP.");
        var twins = links
            .Where(link => link.From < link.To && Measures.Distance(places[link.From], places[link.To]) * kmPerUnit < 0.001)
            .Select(link => $"{Spelling.Quote(stations[link.From].Id)} and {Spelling.Quote(stations[link.To].Id)}").ToList();
        notes.AddIf(
            twins.Count > 0,
            $"Two stations are at one place: {Spelling.Some(twins, 5)}. If they are one, add --aliases NAME=ID.");
        if (links.MaxBy(link => link.Km) is { Km: > LongestUsualKm } far)
        {
            notes.Add($"{Spelling.Quote(stations[far.From].Name)} and {Spelling.Quote(stations[far.To].Name)} are neighbours "
                + $"{far.Km:N0} km apart. Check their coordinates.");
        }

        return new Network(stations, [.. links.OrderBy(link => (link.From, link.To))]);
    }
}
