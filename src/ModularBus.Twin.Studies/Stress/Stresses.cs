using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>The bad days on which a plan is tried, and how each changes a scenario.</summary>
public static class Stresses
{
    private static readonly StressSettings[] BuiltIn =
    [
        new() { Name = "reluctant-riders", Reluctance = 0.5 },
        new() { Name = "heavy-traffic", Slowdown = 0.25 },
        new() { Name = "no-shows", NoShowShare = 0.15 },
        new() { Name = "surge", SurgeShare = 0.1 },
        new() { Name = "breakdown", Breakdowns = 1 },
        new() { Name = "link-closed", BusiestLinkClosedMinutes = 60 },
    ];

    /// <summary>The ordinary day, followed by the scenario's own stresses or else the built-in ones.</summary>
    public static IReadOnlyList<StressSettings> Of(Scenario scenario) =>
        [new() { Name = StressSettings.OrdinaryDay }, .. scenario.Stresses ?? BuiltIn];

    /// <summary>The ordinary day and the stresses with these names; all of them where no name is given.</summary>
    /// <exception cref="InputException">No stress has one of the names.</exception>
    public static IReadOnlyList<StressSettings> Named(Scenario scenario, IReadOnlyList<string> names)
    {
        var all = Of(scenario);
        if (names.Except(all.Select(stress => stress.Name), StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"There is no stress \"{unknown}\".", $"Choose from {string.Join(", ", all.Select(stress => stress.Name))}.");
        }

        bool IsNamed(StressSettings stress) => names.Count == 0 || names.Contains(stress.Name, StringComparer.OrdinalIgnoreCase);
        return [all[0], .. all.Skip(1).Where(IsNamed)];
    }

    /// <summary>The scenario as it is on that bad day. The planner's side of it is unchanged, so the plan stays valid.</summary>
    public static Scenario Apply(StressSettings stress, Scenario scenario, DayPlan plan)
    {
        var (usual, general) = (scenario.Operations, new GeneralPlan(scenario, plan));
        var (closure, modules) = (WeakSpots.Closure(stress, general), WeakSpots.BusiestModules(general, stress.ModulesOut));
        return scenario with
        {
            Riders = scenario.Riders with { Constant = scenario.TrueRiders.Constant - stress.Reluctance },
            Operations = usual with
            {
                Traffic = usual.Traffic with { Factor = usual.Traffic.Factor * (1 + stress.Slowdown) },
                NoShowShare = Math.Min(1, usual.NoShowShare + stress.NoShowShare),
                Breakdowns = usual.Breakdowns with { PerDay = usual.Breakdowns.PerDay + stress.Breakdowns },
                Surges = stress.SurgeShare > 0 ? [.. usual.Surges, new Surge { Share = stress.SurgeShare }] : usual.Surges,
                ModulesOut = modules.Count > 0 ? [.. usual.ModulesOut, new ModuleOutage { Modules = modules }] : usual.ModulesOut,
                Incidents = [.. usual.Incidents, .. stress.Incidents, .. closure is null ? [] : new[] { closure }],
            },
        };
    }

    /// <summary>The stress at a multiple of its strength. A closure with no end has no strength to multiply.</summary>
    internal static StressSettings Scale(StressSettings stress, double severity, ServiceDay day) => stress with
    {
        Reluctance = stress.Reluctance * severity,
        Slowdown = stress.Slowdown * severity,
        NoShowShare = Math.Min(1, stress.NoShowShare * severity),
        SurgeShare = stress.SurgeShare * severity,
        Breakdowns = stress.Breakdowns * severity,
        ModulesOut = (int)(stress.ModulesOut * severity),
        BusiestLinkClosedMinutes = Math.Min(1440, stress.BusiestLinkClosedMinutes * severity),
        Incidents = [.. stress.Incidents.Select(incident => Scale(incident, severity, day))],
    };

    /// <summary>What the stress does to this plan, as a phrase.</summary>
    internal static string Describe(StressSettings stress, GeneralPlan plan)
    {
        var modules = WeakSpots.BusiestModules(plan, stress.ModulesOut);
        var idle = plan.Horizon == Horizon.Day && !plan.Transfers().Any() ? ", though the plan asks nobody to change" : "";
        var parts = new (bool Applies, string Phrase)[]
        {
            (stress.Reluctance > 0,
                $"riders less willing to change, with riders.constant {stress.Reluctance:0.##} lower{idle}"),
            (stress.Slowdown > 0, $"running times {stress.Slowdown:0.#%} longer"),
            (stress.NoShowShare > 0, $"a further {stress.NoShowShare:0.#%} of riders do not come"),
            (stress.SurgeShare > 0, $"{stress.SurgeShare:0.#%} more riders book late"),
            (stress.Breakdowns is > 0 and < 1, $"one more breakdown on {stress.Breakdowns:0%} of days"),
            (stress.Breakdowns >= 1, $"{stress.Breakdowns:0.##} more breakdown{(stress.Breakdowns == 1 ? "" : "s")} a day"),
            (modules.Count > 0, $"{(modules.Count == 1 ? "module" : "modules")} {string.Join(", ", modules)} out of service"),
        };
        var incidents = stress.Incidents.Append(WeakSpots.Closure(stress, plan)).OfType<LinkIncident>();
        var phrases = parts.Where(part => part.Applies).Select(part => part.Phrase)
            .Concat(incidents.Select(each => Describe(each, plan.Scenario.Network)));
        return string.Join("; ", phrases.DefaultIfEmpty("the scenario as it is"));
    }

    private static LinkIncident Scale(LinkIncident incident, double severity, ServiceDay day)
    {
        const int LatestSeconds = 96 * 3600;
        var (start, end) = incident.SecondsOn(day);
        var scaledEnd = (int)Math.Max(start + 1, Math.Min(LatestSeconds, start + ((end - start) * severity)));
        return incident.Factor is { } factor ? incident with { Factor = 1 + ((factor - 1) * severity) }
            : incident.End is null || severity == 1 ? incident
            : incident with { End = day.Format(scaledEnd) };
    }

    private static string Describe(LinkIncident incident, Network network)
    {
        string Name(string id) => network.Stations[network.FindStation(id)!.Value].Name;
        return $"{Name(incident.From)}{(incident.Oneway ? " to " : " – ")}{Name(incident.To)} "
            + (incident.Factor is { } factor ? $"{factor:0.##} times as slow" : "closed")
            + (incident.Start is null ? "" : $" from {incident.Start}")
            + (incident.End is null ? "" : $" until {incident.End}");
    }
}
