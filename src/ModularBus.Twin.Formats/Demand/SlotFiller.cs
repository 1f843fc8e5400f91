using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Puts every rider of a demand table in a slot, or counts them as skipped with the reason.</summary>
internal static class SlotFiller
{
    public const string AnotherDay = "another day";
    public const string UnknownStation = "unknown station";
    public const string SameStation = "same station";
    public const string OutsideTimetable = "outside the timetable";
    public const string NoSlotNear = "no slot near";
    public const string NoStationNear = "no station near";
    public const string Cancelled = "cancelled";
    public const string Refused = "refused";
    public const string NoShow = "no-show";

    private const int UsualMoveSeconds = 1800;

    private static readonly string[] Reasons =
        [SameStation, UnknownStation, AnotherDay, OutsideTimetable, NoSlotNear, NoStationNear, Cancelled, Refused, NoShow];

    public static (IReadOnlyList<Slot> Slots, IReadOnlyList<SkippedRiders> Skipped) Fill(
        DemandCounts demand, ServiceDay day, IReadOnlyList<int> slotSeconds, DemandSection section, long seed, Notes notes)
    {
        var placer = new SlotPlacer(day, slotSeconds, section);
        var (shares, skipped) = Place(demand, placer, section.RidersPerSlot is null ? section.Scale : null, notes);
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
        var parties = Parties(demand.RowsAreParties && section is { Scale: 1, RidersPerSlot: null } ? demand.All : [], placer);
        NoteEmptyDay(shares.Count == 0 && skipped.ContainsKey(AnotherDay), demand, day, notes);

        return (
            [.. slotSeconds.Select((seconds, slot) => new Slot(seconds, groups[slot]) { Parties = [.. parties[slot]] })],
            InOrder(skipped));
    }

    public static void NoteEmptyDay(bool isEmpty, DemandCounts demand, ServiceDay day, Notes notes)
    {
        if (isEmpty && demand.Days().Count > 0)
        {
            notes.Add($"{demand.File} has no riders for {Timetable.Iso(day.Date)}. It has riders on {demand.DescribeDays()}.");
        }
    }

    /// <summary>Why a row's riders are skipped whatever the slots are, or null.</summary>
    public static string? ReasonToSkip(DemandCount count, bool isOfDay) => !isOfDay ? AnotherDay
        : count.Skipped
            ?? (count.Origin is null || count.Destination is null ? UnknownStation : count.IsTrip ? null : SameStation);

    public static IReadOnlyList<SkippedRiders> InOrder(Dictionary<string, double> skipped) =>
    [
        .. Reasons
            .Select(reason =>
                new SkippedRiders(reason, (int)Math.Min(int.MaxValue, Math.Round(skipped.GetValueOrDefault(reason)))))
            .Where(entry => entry.Riders > 0),
    ];

    private static ILookup<int, RiderGroup> Parties(IReadOnlyList<DemandCount> counts, SlotPlacer placer) => (
        from count in counts
        where count is { IsTrip: true, Riders: > 1, When: { Clock: not null, IsHour: false } } && double.IsInteger(count.Riders)
        let range = placer.IsOfDay(count.When) ? placer.Place(count.When) : null
        where range is not null
        select (Slot: range.Value.First, Party: new RiderGroup(count.Origin!.Value, count.Destination!.Value, (int)count.Riders)))
        .ToLookup(pair => pair.Slot, pair => pair.Party);

    /// <param name="scale">Null where the counts are only weights, so that those skipped are told as the file has them.</param>
    private static (List<Share> Shares, Dictionary<string, double> Skipped) Place(
        DemandCounts demand, SlotPlacer placer, double? scale, Notes notes)
    {
        var shares = new Dictionary<(int First, int Count, int Origin, int Destination), double>();
        var skipped = new Dictionary<string, double>();
        var places = new Dictionary<When, SlotRange?>();
        var (moved, stranded) = (new List<DemandCount>(), new List<DemandCount>());
        foreach (var count in demand.All.Where(count => count.Riders > 0))
        {
            var isOfDay = placer.IsOfDay(count.When);
            if (!places.TryGetValue(count.When, out var range) && isOfDay)
            {
                places[count.When] = range = placer.Place(count.When);
            }

            var riders = count.Riders * (count.Skipped is null ? range?.Factor ?? 1 : 1) * (scale ?? 1);
            if (count.IsTrip && range is { } slots)
            {
                var key = (slots.First, slots.Count, count.Origin!.Value, count.Destination!.Value);
                shares[key] = shares.GetValueOrDefault(key) + riders;
                if (placer.Moved(count.When, slots) > UsualMoveSeconds)
                {
                    moved.Add(count);
                }

                continue;
            }

            var reason = ReasonToSkip(count, isOfDay) ?? (placer.IsAmongSlots(count.When) ? NoSlotNear : OutsideTimetable);
            stranded.AddRange(reason == NoSlotNear ? [count] : []);
            skipped[reason] = skipped.GetValueOrDefault(reason) + (scale is null ? count.Riders : riders);
        }

        string Those(List<DemandCount> counts) => $"{demand.File}, line {counts.FirstOrDefault().Line}: "
            + $"for {Spelling.Count((long)Math.Round(counts.Sum(count => count.Riders)), "rider")}, from this line on,";
        notes.AddIf(
            moved.Count > 0, $"{Those(moved)} the slot is more than {UsualMoveSeconds / 60} minutes from the time asked for.");
        notes.AddIf(
            stranded.Count > 0,
            $"{Those(stranded)} no slot is within {placer.Reach / 60} minutes, so they are skipped. "
                + "Add slots, or raise demand.marginMinutes.");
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
