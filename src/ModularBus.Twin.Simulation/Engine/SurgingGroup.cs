using System.Runtime.InteropServices;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>A group that gains late bookings.</summary>
/// <param name="share">Late bookings for each booked rider, on average.</param>
internal sealed class SurgingGroup(Group group, double share)
{
    private readonly long identity = group.Identity(-1);

    // Kept from day to day, so that a day allocates nothing once the largest surge has been seen.
    private readonly List<Rider> riders = [];
    private int count;

    public IEnumerable<Rider> Today => riders.Take(count);

    public static SurgingGroup[] Among(IEnumerable<Group> groups, Scenario scenario)
    {
        var surges = scenario.Operations.Surges
            .Select(surge => (
                surge.Share,
                Time: surge.SecondsOn(scenario.Day),
                Origin: surge.Origin is { } id ? scenario.Network.FindStation(id) : null))
            .ToList();
        return
        [
            .. from booked in groups
               let total = surges
                   .Where(surge => surge.Time.Start <= booked.Slot.Seconds && booked.Slot.Seconds < surge.Time.End)
                   .Where(surge => (surge.Origin ?? booked.Origin) == booked.Origin)
                   .Sum(surge => surge.Share)
               where total > 0
               select new SurgingGroup(booked, total),
        ];
    }

    /// <summary>Each booked rider brings the whole part of the share, and one more with the chance of its fraction.</summary>
    public ReadOnlySpan<Rider> Draw(RandomKey today)
    {
        var key = today.With(identity);
        count = 0;
        for (var booked = 0; booked < group.Booked; booked++)
        {
            count += (int)(share + key.With(booked).Uniform());
        }

        while (riders.Count < count)
        {
            riders.Add(new Rider(group, null, group.Identity(group.Booked + riders.Count)));
        }

        return CollectionsMarshal.AsSpan(riders)[..count];
    }
}
