using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Puts a feed's stations on the streets of a map. A link of the feed stays only where no street gives its way.</summary>
internal static class FeedStreets
{
    /// <param name="stations">The feed's, and after them any others.</param>
    public static Network Of(Network feed, IReadOnlyList<Station> stations, StreetOptions options, Notes notes)
    {
        var routed = StreetNetwork.Of(stations, options, notes, Limits.Links - feed.Links.Count);
        var ways = feed.Links.Select(link => (Link: link, Minutes: routed.FastestFrom(link.From).MinutesTo(link.To))).ToList();
        var kept = ways.Where(way => way.Minutes is null).Select(way => way.Link).ToList();
        notes.AddIf(
            kept.Count > 0,
            $"No street gives the way of {Spelling.Count(kept.Count, "link")} of the feed. Each keeps the feed's time, and is drawn straight.");
        if (Measures.Median(ways.Select(way => way.Link.Minutes / way.Minutes).OfType<double>()) is { } ratio)
        {
            notes.Add($"From stop to stop, the feed's trips take {ratio:0.00} times as long as the streets' speeds give, at the median. "
                + $"To keep their pace, add --speed-factor {options.SpeedFactor / ratio:0.00}.");
        }

        return new Network(stations, [.. routed.Links.Concat(kept).OrderBy(link => (link.From, link.To))]) { Streets = routed.Streets };
    }
}
