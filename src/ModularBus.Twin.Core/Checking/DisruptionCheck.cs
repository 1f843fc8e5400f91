namespace ModularBus.Twin.Core;

/// <summary>A setting that does not fit the rest of its scenario.</summary>
/// <param name="Key">Its place in the scenario, such as <c>operations.incidents[0].from</c>.</param>
public sealed record SettingFault(string Key, string Cause, string Remedy);

/// <summary>Checks the stations, links, modules and times that disruptions and stresses name.</summary>
public static class DisruptionCheck
{
    /// <summary>Every fault; empty for a sound scenario.</summary>
    public static IReadOnlyList<SettingFault> Faults(Scenario scenario) =>
    [
        .. Each(scenario, "operations.modulesOut", scenario.Operations.ModulesOut, OutageFault),
        .. Each(scenario, "operations.incidents", scenario.Operations.Incidents, IncidentFault),
        .. Each(scenario, "operations.surges", scenario.Operations.Surges, SurgeFault),
        .. (scenario.Stresses ?? []).SelectMany((stress, index) => StressFaults(scenario, stress, index)),
    ];

    private static IEnumerable<SettingFault> Each<T>(
        Scenario scenario, string list, IReadOnlyList<T> entries, Func<Scenario, T, string, SettingFault?> fault)
        where T : Disruption =>
        entries
            .Select((entry, index) => fault(scenario, entry, $"{list}[{index}]") ?? TimeFault(scenario.Day, entry, $"{list}[{index}]"))
            .OfType<SettingFault>();

    private static IEnumerable<SettingFault> StressFaults(Scenario scenario, StressSettings stress, int index)
    {
        var key = $"stresses[{index}]";
        if (string.IsNullOrWhiteSpace(stress.Name))
        {
            yield return new(key, $"{key} has no name.", "Give it one, such as \"name\": \"snow\".");
        }
        else if (scenario.Stresses!.Take(index).Select(other => other.Name).Append(StressSettings.OrdinaryDay)
            .Contains(stress.Name, StringComparer.OrdinalIgnoreCase))
        {
            yield return new(
                $"{key}.name", $"{key}.name is \"{stress.Name}\", which is taken.", "Give each stress its own name.");
        }

        foreach (var fault in Each(scenario, $"{key}.incidents", stress.Incidents, IncidentFault))
        {
            yield return fault;
        }
    }

    private static SettingFault? OutageFault(Scenario scenario, ModuleOutage outage, string key) =>
        outage.Modules.Count == 0 ? new(key, $"{key} names no module.", "List them, as in \"modules\": [1, 2].")
        : outage.Modules.Max() > scenario.Fleet.Modules
            ? new(
                $"{key}.modules",
                $"{key}.modules has module {outage.Modules.Max()}.",
                $"Use 1 to {scenario.Fleet.Modules}, as in fleet.modules.")
        : null;

    private static SettingFault? SurgeFault(Scenario scenario, Surge surge, string key) =>
        surge.Origin is null ? null : StationFault(scenario.Network, surge.Origin, $"{key}.origin");

    private static SettingFault? IncidentFault(Scenario scenario, LinkIncident incident, string key)
    {
        var network = scenario.Network;
        if ((StationFault(network, incident.From, $"{key}.from") ?? StationFault(network, incident.To, $"{key}.to")) is { } fault)
        {
            return fault;
        }

        var from = network.FindStation(incident.From)!.Value;
        if (network.FindLink(from, network.FindStation(incident.To)!.Value) is null)
        {
            var ends = string.Join(", ", network.LinksFrom(from).Take(8).Select(link => $"\"{network.Stations[link.To].Id}\""));
            return new(
                $"{key}.to",
                $"{key} names a link from \"{incident.From}\" to \"{incident.To}\", which the network does not have.",
                ends.Length == 0 ? "No link starts there: name another." : $"Links from there lead to {ends}.");
        }

        return incident.Closed == (incident.Factor is not null)
            ? new(key, $"{key} must either close its link or slow it.", "Give \"closed\": true or a \"factor\", and not both.")
            : null;
    }

    private static SettingFault? StationFault(Network network, string id, string key) =>
        network.FindStation(id) is not null ? null
        : new(
            key,
            id.Length == 0 ? $"{key} is missing." : $"{key} is \"{id}\", which is no station's id.",
            network.Stations.FirstOrDefault(station => id.Equals(station.Name, StringComparison.OrdinalIgnoreCase)
                || id.Equals(station.Id, StringComparison.OrdinalIgnoreCase)) is { } meant
                ? $"Write \"{meant.Id}\"."
                : "Use an id from the table of links.");

    private static SettingFault? TimeFault(ServiceDay day, Disruption disruption, string key)
    {
        try
        {
            var (start, end) = disruption.SecondsOn(day);
            return start < end ? null
                : new(
                    $"{key}.end",
                    $"{key} ends at {disruption.End}, which is not after its start.",
                    "Write times past midnight as 24:30.");
        }
        catch (InputException error)
        {
            return new(key, $"In {key}: {error.Cause}", error.Remedy);
        }
    }
}
