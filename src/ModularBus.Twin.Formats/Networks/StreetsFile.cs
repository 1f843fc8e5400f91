using System.Text.Encodings.Web;
using System.Text.Json;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Reads and writes the file that <c>network.streets</c> names.</summary>
internal static class StreetsFile
{
    public const string Name = "streets.json";
    private const int CurrentFormat = 1;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
    };

    public static void Write(string path, StreetMap map, IReadOnlyList<Station> stations) => AtomicFile.Write(
        path,
        stream => JsonSerializer.Serialize(
            stream,
            new Stored(CurrentFormat, map.Credit, map.Stops.ToDictionary(stop => stations[stop.Station].Id, stop => stop.Joins), map.Streets),
            Options));

    /// <exception cref="InputException">The file is damaged, or from a newer release.</exception>
    public static StreetMap Read(string path, Network network)
    {
        InputException Damaged(int? line) => new(
            "The streets are damaged or cut short.", "Import again, or remove network.streets to draw links straight.", path, line);
        Stored? stored;
        try
        {
            using var stream = InputFile.At(path, Limits.AnswerBytes).Open();
            stored = JsonSerializer.Deserialize<Stored>(stream, Options);
        }
        catch (JsonException fault)
        {
            throw Damaged((int?)fault.LineNumber + 1);
        }

        if (stored?.Format > CurrentFormat)
        {
            throw new InputException(
                $"The streets have format {stored.Format}, and this release reads up to {CurrentFormat}.", "Use a newer bustwin.", path);
        }

        if (stored is not { Credit: not null, Stations: { } stations, Streets: { } streets } || stations.Values.Any(joins => joins is not [_, ..]))
        {
            throw Damaged(null);
        }

        var most = (2L * streets.Count) + stations.Values.Sum(joins => joins.Count);
        bool IsJoin(int join) => join >= 0 && join < most;
        return stations.Values.All(joins => joins.All(IsJoin)) && streets.All(street => IsJoin(street.From) && IsJoin(street.To)
            && street is { Minutes: >= 0, Line.Length: >= 4 } && !street.Line.AsSpan().ContainsAnyExceptInRange('?', '~'))
            ? new StreetMap(stored.Credit, streets, [
                .. from stop in stations
                   let station = network.FindStation(stop.Key)
                   where station is not null
                   select new StreetStop(station.Value, stop.Value)])
            : throw Damaged(null);
    }

    private sealed record Stored(int Format, string Credit, Dictionary<string, IReadOnlyList<int>> Stations, IReadOnlyList<Street> Streets);
}
