using System.Runtime.InteropServices;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>
/// Chooses the links whose fastest paths give the times between all stations. A pair gets a link unless a chain of quicker links
/// is as fast: this is the greedy spanner. Only where too many would be left may a chain be slower, by a stated share.
/// </summary>
internal static class SparseLinks
{
    private const double Rounding = 1e-7;
    private static readonly double[] Tolerances = [0, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1];

    /// <param name="source">Where the times come from, for messages.</param>
    /// <param name="mostLinks">How many links there may be.</param>
    /// <exception cref="InputException">The times are so unlike those of roads that no few links give them.</exception>
    public static List<Link> Of(TravelTimes times, string source, Notes notes, int mostLinks = Limits.Links)
    {
        var pairs = QuickestFirst(times);
        foreach (var tolerance in Tolerances)
        {
            if (Choose(times, pairs, tolerance, mostLinks) is var (links, meanExcess))
            {
                notes.AddIf(
                    tolerance > 0,
                    $"Exact times between all {times.Stations:N0} stations would take more than {mostLinks:N0} links, which is the "
                    + $"limit. So a way may lead past other stations, and take up to {tolerance:0.#%} longer; the mean is "
                    + $"{meanExcess:0.00%}.");
                return links;
            }
        }

        throw new InputException(
            $"The times between all stations would take more than {mostLinks:N0} links, which is the limit.",
            "Keep to fewer stations, or merge those that are near each other.",
            source);
    }

    /// <summary>The links whose chains are slower than the times by no more than a share.</summary>
    public static List<Link> Within(TravelTimes times, double tolerance) =>
        Choose(times, QuickestFirst(times), tolerance, int.MaxValue)!.Value.Links;

    public static Link LinkOf(TravelTimes times, int from, int to) =>
        new(from, to, Math.Round(times[from, to].Km, 4), Math.Round(times[from, to].Minutes, 6));

    // The bits of a positive float sort as it does, and the pair's number below them settles ties.
    private static long[] QuickestFirst(TravelTimes times)
    {
        var pairs = times.Pairs().Select(pair =>
            ((long)BitConverter.SingleToInt32Bits((float)times[pair.From, pair.To].Minutes) << 32) + (pair.From << 16) + pair.To).ToArray();
        Array.Sort(pairs);
        return pairs;
    }

    private static (List<Link> Links, double MeanExcess)? Choose(TravelTimes times, long[] pairs, double tolerance, int mostLinks)
    {
        // By end and then start: the best chain so far, for the pairs that have had their turn.
        var chains = Enumerable.Range(0, times.Stations).Select(_ => TravelTimes.NoWays(times.Stations)).ToArray();
        var kept = Array.ConvertAll(chains, _ => new List<(int To, double Minutes)>());
        var (count, excess) = (0, 0.0);
        foreach (var pair in pairs)
        {
            var (from, to) = ((int)(pair >> 16) & 0xFFFF, (int)pair & 0xFFFF);
            var (own, onward, chain) = (times[from, to].Minutes, chains[to], double.PositiveInfinity);
            foreach (var (via, minutes) in CollectionsMarshal.AsSpan(kept[from]))
            {
                if (minutes + onward[via] < chain && (chain = minutes + onward[via]) <= own + Rounding)
                {
                    break;
                }
            }

            if (chain > (own * (1 + tolerance)) + Rounding)
            {
                kept[from].Add((to, chain = own));
                if (++count > mostLinks)
                {
                    return null;
                }
            }

            onward[from] = chain;
            excess += chain > own + Rounding ? (chain / own) - 1 : 0;
        }

        return (
            [.. kept.SelectMany((links, from) => links.Select(link => link.To).Order().Select(to => LinkOf(times, from, to)))],
            excess / Math.Max(1, pairs.Length));
    }
}
