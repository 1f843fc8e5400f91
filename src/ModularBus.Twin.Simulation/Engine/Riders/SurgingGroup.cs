using System.Runtime.InteropServices;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>A group that gains late bookings, each like one of its own parties.</summary>
/// <param name="share">Late bookings for each booked party, on average.</param>
internal sealed class SurgingGroup(Group group, double share)
{
    private readonly long identity = group.Identity(-1);

    // Kept from day to day, so that a day allocates nothing once the largest surge has been seen.
    private readonly List<Party> parties = [];
    private int count;

    public IEnumerable<Party> Today => parties.Take(count);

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
                   .Where(surge => surge.Time.Start <= booked.FromSeconds && booked.FromSeconds < surge.Time.End)
                   .Where(surge => (surge.Origin ?? booked.Booking.Origin) == booked.Booking.Origin)
                   .Sum(surge => surge.Share)
               where total > 0
               select new SurgingGroup(booked, total),
        ];
    }

    /// <summary>Each booked party brings the whole part of the share, and one more with the chance of its fraction.</summary>
    public ReadOnlySpan<Party> Draw(RandomKey today)
    {
        var key = today.With(identity);
        count = 0;
        for (var booked = 0; booked < group.Parties; booked++)
        {
            count += (int)(share + key.With(booked).Uniform());
        }

        while (parties.Count < count)
        {
            parties.Add(new Party(group, null, group.Identity(group.Parties + parties.Count)) { BookedLate = true });
        }

        return CollectionsMarshal.AsSpan(parties)[..count];
    }
}
