using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Finds the nearest station within a walk of a place on the globe.</summary>
internal sealed class NearestStation(double walkMetres)
{
    // Bands of latitude a walk wide, so that only three need to be searched.
    private readonly Dictionary<int, List<(int Station, Position At)>> bands = [];

    public void Add(int station, Position at) => (bands.GetValueOrDefault(Band(at)) ?? (bands[Band(at)] = [])).Add((station, at));

    public (int Station, double Metres)? To(Position at)
    {
        (int Station, double Metres)? best = null;
        foreach (var (station, place) in Enumerable.Range(Band(at) - 1, 3)
            .SelectMany(band => bands.GetValueOrDefault(band) ?? []))
        {
            var metres = 1000 * Measures.Distance(at, place);
            best = metres <= walkMetres && (best is null || metres < best.Value.Metres) ? (station, metres) : best;
        }

        return best;
    }

    private int Band(Position at) => (int)Math.Floor(at.Y * Measures.KmPerDegree * 1000 / (walkMetres + 1));
}
