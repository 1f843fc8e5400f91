using System.Runtime.InteropServices;

namespace ModularBus.Twin.Planning;

/// <summary>A plan that is changed in small steps, which can be kept or taken back together.</summary>
internal sealed class SearchState
{
    private readonly SlotProblem problem;
    private readonly List<Step> steps = [];
    private readonly ModuleNeed[] needs;
    private double keptCost;
    private bool needsChanged;

    public SearchState(SlotProblem problem)
    {
        this.problem = problem;
        Buses = [.. Enumerable.Range(0, problem.BusCount).Select(_ => new BusState(problem))];
        Calling = new BusSets(problem.Roads.StationCount, problem.BusCount);
        Pricing = new PartyPricing(problem, Buses);
        Unserved = [.. problem.Groups.Select(group => group.Riders)];
        PartiesOf = [.. problem.Groups.Select(_ => new List<Party>())];
        needs = new ModuleNeed[problem.BusCount];
        Cost = keptCost = problem.CostOfNoService + Buses.Select((_, bus) => problem.PriceOfChange(bus, null)).Sum();
    }

    private enum Change
    {
        Seated,
        Unseated,
        Assigned,
    }

    public BusState[] Buses { get; }

    public BusSets Calling { get; }

    public PartyPricing Pricing { get; }

    /// <summary>Riders with no seat, by group.</summary>
    public int[] Unserved { get; }

    public List<Party>[] PartiesOf { get; }

    /// <summary>The groups that have lost seats since the steps were last kept or taken back.</summary>
    public List<int> Displaced { get; } = [];

    public double Cost { get; private set; }

    public int ModulesUsed { get; private set; }

    /// <summary>What the search has done, counted so that a unit takes about the same time whatever the slot.</summary>
    public long Work { get; set; }

    public void Seat(Party party)
    {
        Add(party);
        steps.Add(new Step(Change.Seated, party, 0, null));
    }

    public void Unseat(Party party)
    {
        Remove(party);
        Displaced.Add(party.Group);
        steps.Add(new Step(Change.Unseated, party, 0, null));
    }

    /// <summary>
    /// Gives a bus another working, or none. Parties whose pathway it breaks lose their seats; it may be left overloaded.
    /// </summary>
    public void Assign(int bus, Working? working)
    {
        var (before, needed) = (Buses[bus].Working, needs[bus]);
        Switch(bus, working);
        needsChanged |= working is not null
            && (working.Modules > needed.Modules || working.Route.Start != needed.Station || needs[bus].BySeconds < needed.BySeconds);
        steps.Add(new Step(Change.Assigned, null, bus, before));
    }

    public bool ModulesSuffice() => !needsChanged || problem.Supply.Meets(needs);

    public void Keep()
    {
        steps.Clear();
        Displaced.Clear();
        (keptCost, needsChanged) = (Cost, false);
    }

    public void TakeBack()
    {
        for (var index = steps.Count - 1; index >= 0; index--)
        {
            var step = steps[index];
            switch (step.Change)
            {
                case Change.Seated:
                    Remove(step.Party!);
                    break;
                case Change.Unseated:
                    Add(step.Party!);
                    break;
                default:
                    Switch(step.Bus, step.Before);
                    break;
            }
        }

        Cost = keptCost;
        Keep();
    }

    // The order of parties does not matter, and the latest are the likeliest to go.
    private static void Drop(List<Party> parties, Party party)
    {
        var all = CollectionsMarshal.AsSpan(parties);
        var index = all.Length - 1;
        while (all[index] != party)
        {
            index--;
        }

        all[index] = all[^1];
        parties.RemoveAt(all.Length - 1);
    }

    private void Add(Party party)
    {
        Pricing.Follow(party);
        Hold(party, 1);
        PartiesOf[party.Group].Add(party);
        Buses[party.Bus].Parties.Add(party);
        if (party.Changing > 0)
        {
            Buses[party.OnwardBus].Parties.Add(party);
        }
    }

    private void Remove(Party party)
    {
        Hold(party, -1);
        Drop(PartiesOf[party.Group], party);
        Drop(Buses[party.Bus].Parties, party);
        if (party.Changing > 0)
        {
            Drop(Buses[party.OnwardBus].Parties, party);
        }
    }

    private void Hold(Party party, int sign)
    {
        Work += 4;
        Cost -= sign * party.Saving;
        Unserved[party.Group] -= sign * party.Riders;
        if (party.Staying > 0)
        {
            Buses[party.Bus].Hold(party.Through, sign * party.Staying);
        }

        if (party.Changing > 0)
        {
            Buses[party.Bus].Hold(party.Feeder, sign * party.Changing);
            Buses[party.OnwardBus].Hold(party.Onward, sign * party.Changing);
        }
    }

    private void Switch(int index, Working? working)
    {
        var bus = Buses[index];
        Work += bus.Calls.Length + (2 * bus.Parties.Count);
        Count(index, -1);
        bus.Assign(working);
        Count(index, 1);
        needs[index] = working is null
            ? default
            : new ModuleNeed(working.Route.Start, working.Modules, working.Delays?[0] ?? problem.Timing.MaxStartDelay);
        for (var place = bus.Parties.Count - 1; place >= 0; place--)
        {
            var party = bus.Parties[place];
            var saving = party.Saving;
            if (Pricing.Follow(party))
            {
                Cost -= party.Saving - saving;
            }
            else
            {
                Unseat(party);
            }
        }

        bus.Recount(index);
    }

    private void Count(int bus, int sign)
    {
        Cost += sign * problem.PriceOfChange(bus, Buses[bus].Working?.Route);
        if (Buses[bus].Working is { } working)
        {
            Cost += sign * working.Route.Km * problem.CostPerKm[working.Modules];
            ModulesUsed += sign * working.Modules;
            Calling.Toggle(bus, working.Route);
        }
    }

    private readonly record struct Step(Change Change, Party? Party, int Bus, Working? Before);
}
