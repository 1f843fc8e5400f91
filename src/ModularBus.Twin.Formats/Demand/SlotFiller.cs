using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Puts every rider of a demand table in a slot, or counts them as skipped with the reason.</summary>
internal static class SlotFiller
{
    public const string AnotherDay = "another day";
    public const string UnknownStation = "unknown station";
    public const string SameStation = "same station";
    public const string OutsideTimetable = "outside the timetable";

    public static (IReadOnlyList<Slot> Slots, IReadOnlyList<SkippedRiders> Skipped) Fill(
        DemandCounts demand, ServiceDay day, IReadOnlyList<int> slotSeconds, DemandSection section, long seed, Notes notes)
    {
        var (shares, skipped) = Place(
            demand, new SlotPlacer(day, slotSeconds, section), section.RidersPerSlot is null ? section.Scale : null);
        if (section.RidersPerSlot is { } sample)
        {
            RequireWithinLimits(sample * section.Scale * slotSeconds.Count, sample * section.Scale, demand.File);
        }
        else
        {
            RequireWithinLimits(
                shares.Sum(share => share.Riders), WholeRiders.Expected(shares, slotSeconds.Count).Max(), demand.File);
        }

        var groups = section.RidersPerSlot is { } size
            ? WholeRiders.Sample(shares, slotSeconds, (int)Math.Round(size * section.Scale), seed)
            : WholeRiders.Round(shares, slotSeconds.Count);
        if (shares.Count == 0 && skipped.ContainsKey(AnotherDay))
        {
            notes.Add($"{demand.File} has no riders for {Timetable.Iso(day.Date)}. It has riders on {demand.DescribeDays()}.");
        }

        return (
            [.. slotSeconds.Zip(groups, (seconds, riders) => new Slot(seconds, riders))],
            [
                .. ((string[])[SameStation, UnknownStation, AnotherDay, OutsideTimetable])
                    .Select(
                        reason => new SkippedRiders(
                            reason, (int)Math.Min(int.MaxValue, Math.Round(skipped.GetValueOrDefault(reason)))))
                    .Where(entry => entry.Riders > 0),
            ]);
    }

    /// <param name="scale">Null where the counts are only weights, so that those skipped are told as the file has them.</param>
    public static (List<Share> Shares, Dictionary<string, double> Skipped) Place(
        DemandCounts demand, SlotPlacer placer, double? scale)
    {
        var shares = new Dictionary<(int First, int Count, int Origin, int Destination), double>();
        var skipped = new Dictionary<string, double>();
        var places = new Dictionary<When, SlotRange?>();
        foreach (var count in demand.All.Where(count => count.Riders > 0))
        {
            var isOfDay = placer.IsOfDay(count.When);
            if (!places.TryGetValue(count.When, out var range) && isOfDay)
            {
                places[count.When] = range = placer.Place(count.When);
            }

            var riders = count.Riders * (range?.Factor ?? 1) * (scale ?? 1);
            if (count.IsTrip && range is { } slots)
            {
                var key = (slots.First, slots.Count, count.Origin!.Value, count.Destination!.Value);
                shares[key] = shares.GetValueOrDefault(key) + riders;
                continue;
            }

            var reason = !isOfDay ? AnotherDay
                : count.Origin is null || count.Destination is null ? UnknownStation
                : count.IsTrip ? OutsideTimetable : SameStation;
            skipped[reason] = skipped.GetValueOrDefault(reason) + (scale is null ? count.Riders : riders);
        }

        return (
            [.. shares.OrderBy(share => share.Key)
                .Select(
                    share => new Share(share.Key.First, share.Key.Count, share.Key.Origin, share.Key.Destination, share.Value))],
            skipped);
    }

    public static void RequireWithinLimits(double inDay, double inBusiestSlot, string file)
    {
        if (inDay > Limits.RidersPerDay || inBusiestSlot > Limits.RidersPerSlot)
        {
            throw new InputException(
                $"There are {inDay:N0} riders, {inBusiestSlot:N0} of them in one slot. "
                    + $"The limits are {Limits.RidersPerDay:N0} and {Limits.RidersPerSlot:N0}.",
                "Take a share with --set demand.scale=0.01, or a sample with --set demand.ridersPerSlot=200.",
                file);
        }
    }
}
