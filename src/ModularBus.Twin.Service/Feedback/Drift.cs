namespace ModularBus.Twin.Service;

/// <summary>A warning that riders are not doing what the twin expects.</summary>
/// <param name="Slots">Those whose own transfers lie outside their range.</param>
internal sealed record Drift(Source Source, string Message, IReadOnlyList<string> Slots)
{
    private const double Z99 = 2.576;

    /// <summary>
    /// Null where every slot, and the day's total, lies in its 99% range. The total catches a shift too small to show in any one
    /// slot. Its range is the normal one of a sum of independent slots, widened by half a transfer since counts are whole.
    /// </summary>
    public static Drift? In(IEnumerable<SlotView> day, Source source)
    {
        var known = day.Where(slot => slot.Realized?.Transfers is not null).ToList();
        var outside = known.FindAll(slot => slot.Realized!.Drift);
        var sentences = new List<string>();
        var what = source == Source.Simulated ? "Simulated transfers" : "Observed transfers";
        var counted = known.FindAll(slot => slot.Realized!.Basis == TransferBasis.Counted);
        var total = counted.Sum(slot => slot.Realized!.Transfers!.Value);
        var mean = counted.Sum(slot => slot.Forecast!.Transfers.Mean);
        var margin = (Z99 * Math.Sqrt(counted.Sum(slot => Math.Pow(slot.Forecast!.Transfers.Sd, 2)))) + 0.5;
        if (counted.Count > 1 && Math.Abs(total - mean) > margin)
        {
            var (least, most) = (Math.Max(0, Math.Ceiling(mean - margin)), Math.Floor(mean + margin));
            sentences.Add($"{what} come to {total} over {counted.Count} slots, where {least} to {most} were forecast.");
        }

        if (outside is [.., var latest])
        {
            var range = latest.Forecast!.Transfers;
            sentences.Add($"{what} left the forecast range in {outside.Count} of {known.Count} slots: "
                + $"at {latest.Slot} there were {latest.Realized!.Transfers}, against {range.Least} to {range.Most}.");
        }

        return sentences.Count == 0
            ? null
            : new Drift(source, string.Join(' ', sentences), outside.ConvertAll(slot => slot.Slot));
    }
}
