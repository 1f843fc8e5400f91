using System.Text.Json;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>
/// The JSON with which OSRM, Valhalla, openrouteservice or GraphHopper answers a request for a matrix. It has no ids, so its rows
/// and columns are the stations in their order.
/// </summary>
internal static class RouterAnswer
{
    // A router moves each place to a road, but not this far.
    private const double ElsewhereKm = 1;
    private const string Remedy = "Give the router's whole answer for all stations, as both sources and destinations.";

    public static bool Is(InputFile file) =>
        file.Head(256).Where(character => character is > (byte)' ' and < 0x80).FirstOrDefault() == '{';

    /// <param name="listed">Null to number the stations from 1, at the places that the answer gives.</param>
    /// <returns>A length is NaN where the answer has none.</returns>
    public static (IReadOnlyList<Station>, TravelTimes) Read(string path, IReadOnlyList<Station>? listed, Notes notes)
    {
        try
        {
            using var json = JsonDocument.Parse(TextEncodings.ReadAll(InputFile.At(path, Limits.AnswerBytes), notes));
            return Read(json.RootElement, path, listed, notes);
        }
        catch (JsonException fault)
        {
            throw new InputException("This is not valid JSON, or it is cut short.", Remedy, path, (int?)fault.LineNumber + 1);
        }
    }

    private static (IReadOnlyList<Station>, TravelTimes) Read(JsonElement root, string path, IReadOnlyList<Station>? listed, Notes notes)
    {
        var valhalla = Member(root, "sources_to_targets");
        var matrices = valhalla is { ValueKind: JsonValueKind.Object } concise ? concise : root;
        var rows = Items(Member(matrices, "durations") ?? Member(matrices, "times") ?? valhalla);
        if (rows.Count < 2)
        {
            throw new InputException(
                "The JSON has no durations, times or sources_to_targets between two or more places."
                + (Member(root, "message") is { } message ? $" Its message is {Spelling.Quote($"{message}")}." : ""),
                Remedy,
                path);
        }

        StationTable.RequireWithinLimit(rows.Count, path);
        var stations = StationsOf(root, rows.Count, listed, path, notes);
        var unit = $"{Member(root, "units") ?? Member(Member(Member(root, "metadata"), "query"), "units")}";
        var kmPerLength = unit is "miles" or "mi" ? LengthUnit.Miles.InKm() : valhalla is not null || unit == "km" ? 1 : 0.001;
        var (lengths, times) = (Items(Member(matrices, "distances")), new TravelTimes(rows.Count));
        for (var from = 0; from < rows.Count; from++)
        {
            var (cells, ofLengths) = (Items(rows[from]), from < lengths.Count ? Items(lengths[from]) : []);
            if (cells.Count != rows.Count || (lengths.Count > 0 && ofLengths.Count != rows.Count))
            {
                throw new InputException($"Row {from + 1} does not have a value for each of the {rows.Count:N0} rows.", Remedy, path);
            }

            double? Number(JsonElement? cell) => cell is null or { ValueKind: JsonValueKind.Null } ? null
                : cell.Value.ValueKind == JsonValueKind.Number && cell.Value.GetDouble() is >= 0 and < 1e8 and var number ? number
                : throw new InputException(
                    $"{Spelling.Quote($"{cell}")} in row {from + 1} is no time or length.", "Write null where there is no way.", path);
            foreach (var (to, cell) in cells.Index().Where(cell => cell.Index != from))
            {
                var isVerbose = cell.ValueKind == JsonValueKind.Object;
                if (Number(isVerbose ? Member(cell, "time") : cell) is { } seconds)
                {
                    var length = Number(isVerbose ? Member(cell, "distance") : to < ofLengths.Count ? ofLengths[to] : null);
                    times[from, to] = (seconds / 60, (length * kmPerLength) ?? double.NaN);
                }
            }
        }

        return (stations, times);
    }

    private static IReadOnlyList<Station> StationsOf(JsonElement root, int count, IReadOnlyList<Station>? listed, string path, Notes notes)
    {
        var (sources, targets) = (Places(Member(root, "sources")), Places(Member(root, "destinations") ?? Member(root, "targets")));
        var stations = listed ?? [.. Enumerable.Range(1, count).Select(id => new Station($"{id}", $"{id}", sources.ElementAtOrDefault(id - 1)))];
        if (stations.Count != count)
        {
            throw new InputException($"The matrix has {count:N0} rows, and there are {stations.Count:N0} stations.", Remedy, path);
        }

        foreach (var (index, (station, at)) in stations.Zip(sources).Index().Concat(stations.Zip(targets).Index()))
        {
            if (station.Position is { IsGeographic: true } own && at is { } other && Measures.Distance(own, other) is > ElsewhereKm and var km)
            {
                throw new InputException(
                    $"Place {index + 1} of the matrix is {km:#,0.#} km from station {index + 1}, {LinkSense.Label(station)}.",
                    "Ask the router for the stations in the order of their table.",
                    path);
            }
        }

        notes.Add($"{path}: its rows and columns are taken as "
            + (listed is null ? "stations numbered from 1." : "the stations in the order of their table."));
        return stations;
    }

    // Some releases of Valhalla wrap the list in another.
    private static List<Position?> Places(JsonElement? list) => Items(list) is [{ ValueKind: JsonValueKind.Array } inner]
        ? Places(inner)
        : Items(list).ConvertAll(place =>
            (Member(place, "location") is { } pair ? Items(pair).Cast<JsonElement?>().ToArray() : [Member(place, "lon"), Member(place, "lat")])
                is [{ ValueKind: JsonValueKind.Number } east, { ValueKind: JsonValueKind.Number } north]
            && (east.GetDouble(), north.GetDouble()) is ( >= -180 and <= 180, >= -90 and <= 90)
                ? new Position(east.GetDouble(), north.GetDouble(), IsGeographic: true)
                : (Position?)null);

    private static JsonElement? Member(JsonElement? parent, string name) =>
        parent is { ValueKind: JsonValueKind.Object } fields && fields.TryGetProperty(name, out var member) ? member : null;

    private static List<JsonElement> Items(JsonElement? list) =>
        list is { ValueKind: JsonValueKind.Array } items ? [.. items.EnumerateArray()] : [];
}
