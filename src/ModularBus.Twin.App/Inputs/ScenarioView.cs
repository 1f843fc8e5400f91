using System.Text.Json.Nodes;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using NodaTime.Text;

namespace ModularBus.Twin.App;

/// <summary>What was understood of a scenario, as <c>check</c> and <c>import</c> tell it.</summary>
internal sealed class ScenarioView(Scenario scenario)
{
    private static readonly HashSet<UnplannedReason> Hopeless =
    [
        UnplannedReason.Unreachable, UnplannedReason.TooFar, UnplannedReason.NotWorthRiding, UnplannedReason.NoBoarding,
        UnplannedReason.NoAlighting, UnplannedReason.NoTransfer,
    ];

    private readonly List<(UnplannedReason Reason, int Riders)> unservable =
    [
        .. (scenario.Planning.Horizon == Horizon.Day ? UnservableBookings(scenario) : UnservableGroups(scenario))
            .GroupBy(left => left.Reason, (reason, groups) => (reason, groups.Sum(group => group.Riders)))
            .Order(),
    ];

    private bool IsWholeDay => scenario.Planning.Horizon == Horizon.Day;

    private int BookedDuringDay => scenario.Bookings.Count(booking => booking.BookedSeconds is not null);

    private string Date => LocalDatePattern.Iso.Format(scenario.Day.Date);

    private int Riders => scenario.Slots.Sum(slot => slot.Riders);

    /// <summary>Says where a new scenario is, and how to run it.</summary>
    public static void PointTo(Terminal terminal, string file)
    {
        var folder = Path.GetDirectoryName(file)!;
        terminal.Wrote("Scenario", file);
        terminal.Say($"Next: bustwin run {(folder.Contains(' ', StringComparison.Ordinal) ? $"\"{folder}\"" : folder)}");
    }

    public JsonNode ToJson(IReadOnlyList<string> warnings) => JsonOutput.ToNode(new
    {
        Stations = scenario.Network.Stations.Count,
        Links = scenario.Network.Links.Count,
        Slots = scenario.Slots.Count,
        Riders,
        scenario.Skipped,
        Unservable = unservable.Select(left => new { left.Reason, left.Riders }),
        scenario.Name,
        Date,
        Zone = scenario.Day.Zone.Id,
        MadeUpDemand = scenario.DemandIsMadeUp,
        RidersBySlot = scenario.Slots.Select(slot => new { Slot = Label(slot), slot.Riders }),
        Warnings = warnings,
        scenario.Planning.Horizon,
        Bookings = scenario.Bookings.Count,
        BookedDuringDay,
    });

    public void Say(Terminal terminal)
    {
        void Line(string label, string text) => terminal.Say($"  {label,-11}{text}");
        var (slots, fleet, transfers) = (scenario.Slots, scenario.Fleet, scenario.Transfers);
        var busiest = slots.MaxBy(slot => slot.Riders)!;
        terminal.Say(scenario.Name);
        Line("Network", Describe(scenario.Network));
        Line(
            "Timetable",
            (slots.Count == 1 ? $"1 slot, at {Label(slots[0])}" : $"{slots.Count:N0} slots, "
                + $"{Label(slots[0])} to {Label(slots[^1])}")
            + $", on {Date} ({scenario.Day.Zone.Id})");
        Line("Riders", $"{Riders:N0}{(IsWholeDay ? $" in {Count(scenario.Bookings.Count, "booking")}" : "")}"
            + (BookedDuringDay > 0 ? $", {BookedDuringDay:N0} of them made during the day" : "")
            + $"{(scenario.DemandIsMadeUp ? ", made up" : "")}"
            + (slots.Count > 1 && Riders > 0 ? $"; the busiest slot is {Label(busiest)}, with {busiest.Riders:N0}" : ""));
        Line(
            "Skipped",
            scenario.Skipped.Count == 0
                ? "none"
                : string.Join("; ", scenario.Skipped.Select(left => $"{left.Riders:N0} {left.Reason}")));
        foreach (var (reason, riders) in unservable)
        {
            var mayChange = reason == UnplannedReason.OutsideDuty && transfers.Offers != OfferKind.None;
            var words = UnplannedWords.Of(reason);
            Line("Unservable", $"{riders:N0} of the riders. {words.Meaning} {words.Remedy}"
                + (mayChange ? " A transfer may serve them." : ""));
        }

        Line("Fleet", $"{Count(fleet.Modules, "module")} of {Count(fleet.SeatsPerModule, "seat")}; "
            + (IsWholeDay
                ? $"planned for the whole day, in buses of up to {Count(fleet.CostPerKm.Count, "module")}"
                : $"up to {Count(fleet.Buses, "bus", "buses")} in a slot, on routes of up to {fleet.MaxRouteMinutes:0.#} "
                    + "minutes"));
        if (IsWholeDay)
        {
            var (depots, promise) = (new DutyLimits(scenario).Depots, scenario.Promise);
            Line("Depots", string.Join(", ", depots.Select(depot => scenario.Network.Stations[depot].Name))
                + (fleet.DepotOpens is null ? "" : $"; from {fleet.DepotOpens}")
                + (fleet.DepotCloses is null ? "" : $"; until {fleet.DepotCloses}")
                + (fleet.MaxDutyMinutes is null ? "" : $"; duties of up to {fleet.MaxDutyMinutes:0.#} minutes"));
            Line("Promise", $"board within {promise.WaitMinutes:0.#} minutes, and arrive within {promise.RideFactor:0.##} times "
                + $"the direct ride plus {promise.ExtraMinutes:0.#} minutes, unless the booking sets limits");
        }

        Line("Transfers", transfers.Offers == OfferKind.None ? "none"
            : $"offered {(transfers.Offers == OfferKind.Advance ? "in advance" : "on board")}, "
                + $"for {string.Join(", ", transfers.Incentives)}; "
                + (transfers.Draws.Count is { } draws ? Count(draws, "draw") : "exact willingness"));
    }

    // The reasons that hold under a plan with no buses hold under every plan.
    private static IEnumerable<(UnplannedReason Reason, int Riders)> UnservableGroups(Scenario scenario) => scenario.Slots
        .SelectMany(slot => UnplannedRiders.In(scenario, new SlotPlan
        {
            SlotSeconds = slot.Seconds,
            OfferKind = scenario.Transfers.Offers,
            Belief = new Belief(scenario.BelievedRiders, Draws.Exact, 0),
        }))
        .Where(left => Hopeless.Contains(left.Reason))
        .Select(left => (left.Reason, left.Riders));

    private static IEnumerable<(UnplannedReason Reason, int Riders)> UnservableBookings(Scenario scenario)
    {
        var (limits, traffic) = (new DutyLimits(scenario), new TrafficClock(scenario));
        return from booking in scenario.Bookings
               let obstacle = BookingObstacles.Of(scenario, limits, traffic, booking, Promise.Of(scenario, traffic, booking))
               where obstacle is not null
               select (obstacle.Value, booking.Riders);
    }

    private static string Count(int count, string one, string? many = null) =>
        $"{count:N0} {(count == 1 ? one : many ?? one + "s")}";

    // The spans show at a glance where a column was in the wrong unit.
    private static string Describe(Network network)
    {
        var links = network.Links;
        return $"{Count(network.Stations.Count, "station")}, {Count(links.Count, "directed link")} of "
            + $"{links.Min(link => link.Km):0.##} to {links.Max(link => link.Km):0.##} km and "
            + $"{links.Min(link => link.Minutes):0.#} to {links.Max(link => link.Minutes):0.#} minutes";
    }

    private string Label(Slot slot) => scenario.Day.Label(slot.Seconds);
}
