using System.Security.Cryptography;
using System.Text.Json;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Service;

/// <summary>Decides whether a scenario may go on with what a data folder holds. Settings may change freely.</summary>
internal static class ScenarioFit
{
    /// <summary>Notes the scenario in the database, once it is known to fit.</summary>
    /// <param name="today">Earlier whole days are over.</param>
    /// <returns>What the operator should know of the fit, if anything.</returns>
    /// <exception cref="InputException">It does not fit.</exception>
    public static string? Adopt(
        Session session, Scenario scenario, SlotCalendar calendar, Source source, string folder, LocalDate today)
    {
        var (begun, warning) = (session.DaysFrom(today), (string?)null);
        var facts = new Dictionary<string, string>
        {
            ["source"] = source.ToString(),
            ["name"] = scenario.Name,
            ["zone"] = scenario.Day.Zone.Id,
            ["network"] = Convert.ToHexStringLower(
                SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(Roads(scenario.Network).Order()))),
            ["settings"] = Convert.ToHexStringLower(SHA256.HashData(Packed.ToBytes(scenario with { Slots = [], Bookings = [] }))),
        };
        if (session.Number("SELECT EXISTS (SELECT 1 FROM slots UNION ALL SELECT 1 FROM days)") == 1)
        {
            var stored =
                session.Rows("SELECT name, value FROM facts", row => (row.GetString(0), row.GetString(1))).ToDictionary();
            if (stored["source"] != facts["source"])
            {
                throw new InputException(
                    $"The data folder holds {stored["source"].ToLowerInvariant()} figures, which are never mixed with "
                    + $"{facts["source"].ToLowerInvariant()} ones.",
                    $"{(source == Source.Simulated ? "Leave out" : "Add")} --demo, or name another folder with --data.",
                    folder);
            }

            if (begun.Count > 0 && stored.GetValueOrDefault("settings") != facts["settings"])
            {
                warning = "The scenario has changed. The days that already have bookings keep the one that they began with: "
                    + $"{string.Join(", ", begun.Select(Columns.Text))}.";
            }

            var promised = begun.Count > 0 && scenario.Planning.Horizon == Horizon.Slot
                ? $"riders have promises for {Columns.Text(begun[^1])}, which need planning.horizon=day"
                : null;
            if ((Identity(stored, facts) ?? promised ?? Unfinished(session, scenario, calendar).FirstOrDefault()) is { } misfit)
            {
                throw new InputException(
                    $"The scenario does not fit the stored data: {misfit}.",
                    "Start with the scenario as it was, or name a new folder with --data.",
                    folder);
            }
        }

        foreach (var (name, value) in facts)
        {
            session.Run("INSERT OR REPLACE INTO facts VALUES ($1, $2)", name, value);
        }

        return warning;
    }

    private static IEnumerable<(string From, string To)> Ends(Network network, IEnumerable<Link> links) =>
        links.Select(link => (network.Stations[link.From].Id, network.Stations[link.To].Id));

    private static IEnumerable<string> Roads(Network network) =>
        Ends(network, network.Links).Select(ends => $"{ends.From}\n{ends.To}");

    private static string? Identity(Dictionary<string, string> stored, Dictionary<string, string> now) =>
        stored["zone"] != now["zone"] ? $"its slots are timed in {stored["zone"]}, not {now["zone"]}"
        : stored["name"] != now["name"] && stored["network"] != now["network"]
            ? $"they belong to \"{stored["name"]}\", which has another name and another network"
        : null;

    private static IEnumerable<string> Unfinished(Session session, Scenario scenario, SlotCalendar calendar)
    {
        var links = Ends(scenario.Network, scenario.Network.Links).ToHashSet();
        var unfinished = session.SlotsUnderWay().Concat(session.OpenSlots(LocalDate.MaxIsoValue).Select(session.FindSlot));
        foreach (var slot in unfinished.Where(slot => slot.Riders > 0))
        {
            var name = calendar.Name(slot.Key);
            if (scenario.Planning.Horizon == Horizon.Day)
            {
                yield return $"riders are booked for the slot {name}, which needs planning.horizon=slot";
            }

            if (!calendar.SlotsOn(slot.Key.Date).Contains(slot.Key))
            {
                yield return $"riders are booked for {name}, which is no longer in the timetable";
            }

            foreach (var station in session.StationsBooked(slot.Key).Where(id => scenario.Network.FindStation(id) is null))
            {
                yield return $"a booking for {name} names the station \"{station}\", which is gone";
            }

            if (slot.Summary is not null)
            {
                var plan = session.PlanOf(slot.Key);
                var network = plan.Run.Scenario.Network;
                foreach (var (from, to) in Ends(network, plan.Slot.Buses.SelectMany(bus => bus.LinksOn(network))).Except(links))
                {
                    yield return $"the plan for {name} uses the link from \"{from}\" to \"{to}\", which is gone";
                }
            }
        }
    }
}
