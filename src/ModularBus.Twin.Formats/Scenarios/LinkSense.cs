using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Warns of links that no bus could run, which mostly come of a wrong unit or a misplaced station.</summary>
internal static class LinkSense
{
    private const int Named = 3;
    private const double FastestKmh = 150;
    private const double SlowestKmh = 2;
    private const double LongestKm = 300;

    /// <param name="rowOf">Where a link is in the file, and whether its length is given there or only follows from its
    /// time.</param>
    public static void Check(Network network, string file, Notes notes, Func<Link, (int Line, bool HasKm)>? rowOf = null)
    {
        var faults =
            from link in network.Links
            let row = rowOf?.Invoke(link) ?? (Line: 0, HasKm: true)
            let fault = FaultOf(link, Straight(network, link), row.HasKm)
            where fault is not null
            orderby row.Line
            select (Link: link, row.Line, fault.Value.Cause, fault.Value.Remedy);
        foreach (var kind in faults.GroupBy(fault => fault.Remedy))
        {
            var roads =
                kind.DistinctBy(fault => (Math.Min(fault.Link.From, fault.Link.To), Math.Max(fault.Link.From, fault.Link.To)))
                .ToList();
            foreach (var (index, (link, line, cause, remedy)) in roads.Take(Named).Index())
            {
                notes.Add($"{file}{(line > 0 ? $", line {line}" : "")}: the link from {Label(network.Stations[link.From])} to "
                    + $"{Label(network.Stations[link.To])} {cause}. {remedy}"
                    + (index == Named - 1 && roads.Count > Named ? $" The same goes for {roads.Count - Named:N0} more." : ""));
            }
        }
    }

    private static (string Cause, string Remedy)? FaultOf(Link link, double? straight, bool hasKm)
    {
        // Timetables round to whole minutes, and a station may stand for stops that are some way apart.
        var km = hasKm ? link.Km : Math.Max(link.Km, straight ?? 0);
        var leeway = double.IsInteger(link.Minutes) ? 0.5 : 0.1;
        string Run() => $"{km:#,0.###} km in {link.Minutes:#,0.##} minute{(link.Minutes == 1 ? "" : "s")}";
        return km * 60 / (link.Minutes + leeway) > FastestKmh
                ? ($"is {Run()}, {(link.Minutes > 0 ? $"a speed of {km * 60 / link.Minutes:N0} km/h" : "an infinite speed")}",
                    "No bus is so fast: check the units, the times and the stations' places.")
            : link.Minutes > 15 && km * 60 / link.Minutes < SlowestKmh
                ? ($"is {Run()}, a speed of {km * 60 / link.Minutes:0.##} km/h", "That is slower than walking: check the units.")
            : hasKm && km < (0.85 * straight) - 0.2
                ? ($"is {km:0.###} km, shorter than the straight line of {straight:#,0.##} km",
                    "Check the unit of lengths, and the stations' coordinates.")
            : hasKm && km > (20 * straight) + 10
                ? ($"is {km:#,0.#} km, though the straight line is {straight:0.##} km", "Check the unit of lengths.")
            : km > LongestKm ? ($"is {Run()}", "That is very long for one link: check the units and the stations' places.")
            : link is { Km: 0, Minutes: 0 } && straight is null
                ? ("is 0 km and 0 minutes, so buses take it for free", "If that means no road, leave it out.")
            : null;
    }

    // Buses on streets call at the nearest point of one, so a link may well be shorter than the line between its stations.
    private static double? Straight(Network network, Link link) =>
        network.Streets is null ? Measures.Straight(network.Stations[link.From], network.Stations[link.To]) : null;

    public static string Label(Station station) =>
        Spelling.Quote(station.Id) + (station.Name == station.Id ? "" : $" ({Spelling.Quote(station.Name)[1..^1]})");
}
