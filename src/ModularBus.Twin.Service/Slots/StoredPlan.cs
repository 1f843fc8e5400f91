using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Service;

// These records are stored by position: add fields at the end, and never rename, reorder or remove one.

/// <summary>A slot's plan with all that it was made from, so that no later change of scenario alters it.</summary>
/// <param name="Run">A day of this one slot, with its forecast.</param>
internal sealed record StoredPlan(DayRun Run, IReadOnlyList<Seat> Seats)
{
    public SlotPlan Slot => Run.Plan.Slots[0];

    /// <summary>Its journeys are the slot's itineraries, in their order.</summary>
    public GeneralPlan General => field ??= new(Run.Scenario, Run.Plan);

    /// <summary>The slot's buses and riders by the station numbers of another network; null where it lacks one of their links.</summary>
    public (Slot Slot, SlotPlan Plan)? On(Network network)
    {
        int At(int station) => network.FindStation(Run.Scenario.Network.Stations[station].Id) ?? -1;
        var slot = Run.Scenario.Slots[0];
        return Slot.Buses.SelectMany(bus => bus.LinksOn(Run.Scenario.Network))
            .Any(link => network.FindLink(At(link.From), At(link.To)) is null)
            ? null
            : (
                new Slot(
                    slot.Seconds,
                    [
                        .. slot.Groups.Select(group => new RiderGroup(At(group.Origin), At(group.Destination), group.Riders))
                            .Where(group => group is { Origin: >= 0, Destination: >= 0 }),
                    ]),
                Slot with
                {
                    Buses = [.. Slot.Buses.Select(bus => bus with { Stops = [.. bus.Stops.Select(Moved)] })],
                    Itineraries = [.. Slot.Itineraries.Select(each => each with { Legs = [.. each.Legs.Select(Renamed)] })],
                    Offers = [.. Slot.Offers.Select(offer => offer with { Station = At(offer.Station) })],
                });

        Stop Moved(Stop stop) => stop with { Station = At(stop.Station) };
        Leg Renamed(Leg leg) => new(leg.Bus, At(leg.From), At(leg.To));
    }

    /// <summary>Where a bus calls at a station, which in a slot it does at most once.</summary>
    public Visit? FindVisit(int bus, int station) => (
        from run in General.Runs.Index()
        where run.Item.Bus == bus
        from stop in run.Item.Stops.Index()
        where stop.Item.Station == station
        select (Visit?)new Visit(run.Index, stop.Index)).FirstOrDefault();
}

/// <summary>Some or all riders of a booking, on the itinerary at this place in the plan.</summary>
internal readonly record struct Seat(string Booking, int Itinerary, int Riders);

/// <summary>What lists of slots show of a plan.</summary>
/// <param name="Overrides">Each <c>KEY=VALUE</c> that it was made with.</param>
/// <param name="EndSeconds">When its last bus is timetabled to arrive.</param>
/// <param name="MostAccepted">The upper end of the range of acceptances, which bound the transfers from above.</param>
internal sealed record PlanSummary(
    PlanFacts Plan,
    Forecast Forecast,
    GateVerdict Gate,
    IReadOnlyList<string> Overrides,
    IReadOnlyList<OfferedSeats> Offers,
    int EndSeconds,
    int MostAccepted);

/// <summary>The onward seats held for those who take one offer.</summary>
internal sealed record OfferedSeats(int Bus, string Station, double Incentive, int Seats);

/// <summary>What the planner predicts. Served riders and transfers are expected values.</summary>
/// <param name="CutShort">Whether the deadline ended the search, so that this is the best plan found by then.</param>
internal sealed record PlanFacts(
    PlanStatus Status,
    bool CutShort,
    int Riders,
    double Served,
    double Transfers,
    double Cost,
    double Bound,
    int Buses,
    int Modules);

/// <summary>What the twin makes of a plan, with riders as they were believed to be.</summary>
internal sealed record Forecast(int Replications, ForecastRange Transfers, ForecastRange Served, ForecastRange Cost);

/// <summary>A figure's mean, and the range in which it lies in 99 of 100 simulated runs.</summary>
internal sealed record ForecastRange(double Mean, double Sd, double Least, double Most);

/// <summary>Whether a plan may be released without the operator, and why not.</summary>
/// <param name="Reasons">Each limit that is not passed, the worst first.</param>
internal sealed record GateVerdict(GateStatus Status, string Verdict, IReadOnlyList<string> Reasons);
