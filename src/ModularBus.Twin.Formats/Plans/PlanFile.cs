using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A plan read from a file. Use it only where it has no violations.</summary>
/// <param name="Warnings">What was filled in, and which claims of the file no longer stand.</param>
public sealed record LoadedPlan(DayPlan Plan, IReadOnlyList<Violation> Violations, IReadOnlyList<string> Warnings);

/// <summary>Reads and writes <c>plan.json</c>, which people may edit.</summary>
public static class PlanFile
{
    public const string Name = "plan.json";

    private const long MostBytes = 200 << 20;

    /// <summary>The plan file that a path stands for: itself, or the one in that folder.</summary>
    public static string Locate(string path) => Directory.Exists(path) ? Path.Combine(path, Name) : path;

    /// <summary>Writes a plan that has passed the plan check.</summary>
    public static void Write(string path, Scenario scenario, DayPlan plan) =>
        JsonOutput.Write(path, PlanDocument.Of(scenario, plan));

    /// <summary>Reads a plan, fills in what it leaves out, and checks it. A slot that was edited is never optimal.</summary>
    /// <param name="path">The file, or the folder that holds it.</param>
    /// <param name="seed">Fixes the draws where the plan states no belief.</param>
    /// <exception cref="InputException">The file is no plan for this scenario's stations.</exception>
    public static LoadedPlan Load(string path, Scenario scenario, long seed)
    {
        var onFile = new Notes();
        var root = Open(Locate(path), onFile);
        var loaded = HorizonOf(root, scenario) == Horizon.Day
            ? WholeDayReader.Read(root, scenario, seed)
            : ReadSlots(root, scenario, seed);
        return loaded with { Warnings = [.. onFile.All, .. loaded.Warnings] };
    }

    private static LoadedPlan ReadSlots(PlanValue root, Scenario scenario, long seed)
    {
        var listed = root.WithKeys("format", "scenario", "date", "zone", "complete", "day", "slack", "slots").Get("slots");
        var written = listed.Items().Count > 0
            ? listed.Items()
            : throw listed.Fault("The plan has no slots.", "Add one, or plan again.");
        var reader = new SlotPlanReader(scenario, seed);
        var stated = written.Select(slot => (Fields: slot, Plan: reader.Read(slot))).OrderBy(slot => slot.Plan.SlotSeconds)
            .ToList();
        var notes = new List<(string Note, int SlotSeconds)>();
        var slots = new List<SlotPlan>();
        var fleet = FleetState.StartOfDay;
        foreach (var (fields, asWritten) in stated)
        {
            void Note(string note) => notes.Add((note, asWritten.SlotSeconds));
            var slot = asWritten;
            if (slot.Buses.Any(bus => bus.ModuleIds.Count != bus.Modules))
            {
                slot = PlanCompletion.WithModules(
                    scenario, slot, fleet, stated.Skip(slots.Count + 1).Select(later => later.Plan));
                Note("moduleIds did not list each bus's modules, so modules were chosen to match the buses' sizes.");
            }

            if (fields.Find("itineraries") is null && slot.Buses.Count > 0)
            {
                slot = PlanCompletion.WithDirectRides(scenario, slot);
                Note("there are no itineraries, so riders were seated on direct rides while there was room, "
                    + "shortest rides first.");
            }

            slots.Add(
                WithClaimsThatStand(scenario, slot, fleet, PlanFingerprint.Parse(fields.Find("fingerprint")?.Text()), Note));
            fleet = slot.Buses.All(bus => bus.Stops.Count > 0) ? fleet.After(slot) : fleet;
        }

        notes.AddRange(scenario.Slots.ExceptBy(slots.Select(slot => slot.SlotSeconds), slot => slot.Seconds)
            .Select(slot => ("the file has no plan, so these riders are left out of every figure.", slot.Seconds)));
        var plan = new DayPlan(slots);
        var onSlots = notes.GroupBy(note => note.Note, note => scenario.Day.Label(note.SlotSeconds))
            .Select(same => $"{List([.. same])}: {same.Key}");
        return new LoadedPlan(plan, PlanCheck.Violations(scenario, plan), [.. onSlots]);
    }

    private static PlanValue Open(string path, Notes notes)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                "There is no such file.", "Give the plan.json that `bustwin plan` or `bustwin run` wrote.", path);
        }

        var root = PlanValue.Parse(TextEncodings.ReadAll(InputFile.At(path, MostBytes), notes), path);
        var newest = PlanDocument.FormatOf(root.Find("slots") is null ? Horizon.Day : Horizon.Slot);
        if (root.Find("format") is { } format && format.Whole(1, int.MaxValue) > newest)
        {
            throw format.Fault(
                $"The plan has format {format.Text()}, and this release reads such a plan up to format {newest}.",
                "Update bustwin.");
        }

        return root;
    }

    private static Horizon HorizonOf(PlanValue root, Scenario scenario)
    {
        var sign = root.Find("horizon") ?? root.Find("slots") ?? root.Find("runs");
        var horizon = root.Find("horizon")?.Choice<Horizon>()
            ?? (sign is null ? scenario.Planning.Horizon : sign == root.Find("runs") ? Horizon.Day : Horizon.Slot);
        var (kind, wanted, other) = horizon == Horizon.Day ? ("a whole day", "day", "slot") : ("slots", "slot", "day");
        return horizon == scenario.Planning.Horizon ? horizon : throw sign!.Fault(
            $"This is a plan for {kind}, but the scenario's planning.horizon is \"{other}\".",
            $"Add --set planning.horizon={wanted}, or plan again.");
    }

    private static SlotPlan WithClaimsThatStand(
        Scenario scenario, SlotPlan slot, FleetState fleet, PlanFingerprint? saved, Action<string> note)
    {
        var now = PlanFingerprint.Of(scenario, slot, fleet);
        if (now == saved)
        {
            return slot;
        }

        var sameProblem = now.Problem == saved?.Problem;
        if (saved is not null || slot.Status == PlanStatus.Optimal)
        {
            note(sameProblem || saved is null
                ? "the plan was edited, so its figures are recomputed and it does not count as optimal."
                : "the scenario, the belief or the modules' places have changed since planning, so the plan has no bound and "
                    + "does not count as optimal.");
        }

        return slot with { Status = PlanStatus.Feasible, Bound = sameProblem ? slot.Bound : 0 };
    }

    private static string List(List<string> slots) => slots.Count switch
    {
        1 => $"Slot {slots[0]}",
        <= 5 => $"Slots {string.Join(", ", slots)}",
        _ => $"Slots {string.Join(", ", slots[..4])} and {slots.Count - 4} more",
    };
}
