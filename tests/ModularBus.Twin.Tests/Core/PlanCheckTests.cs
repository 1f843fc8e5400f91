using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests;

/// <summary>Each case breaks the relay's valid plan in one way, and must draw that violation and no other.</summary>
public class PlanCheckTests
{
    private static readonly Scenario Roomy =
        Relay.Scenario with { Fleet = Relay.Scenario.Fleet with { Buses = 3, Modules = 6, MaxRouteMinutes = 20 } };

    private static readonly Case Advance = new(Roomy, Relay.Plan);

    private static readonly Case Direct = new(
        Roomy, Relay.Plan with { Buses = [Relay.Bus(1, (0, 0), (1, 6), (2, 12))], Itineraries = [new(10, [new Leg(1, 0, 2)])], Offers = [] });

    private static readonly Case Onboard = new Case(
        Roomy,
        Relay.Plan with
        {
            OfferKind = OfferKind.Onboard,
            Buses = [Direct.Plan.Buses[0], Relay.Plan.Buses[1]],
            Itineraries = [new(3, [new Leg(1, 0, 2)]), new(7, Relay.Plan.Itineraries[0].Legs)],
        }).Transfers(transfers => transfers with { Offers = OfferKind.Onboard });

    private static readonly Dictionary<string, Case> Valid = new()
    {
        ["advance"] = Advance,
        ["direct"] = Direct,
        ["onboard at the limit of willingness"] = Onboard,
        ["no buses"] = Advance.With(plan => plan with { Buses = [], Itineraries = [], Offers = [] }),
        ["the latest start"] = Direct.Bus(Relay.Bus(1, (0, 10), (1, 16), (2, 22))),
        ["the longest hold"] = Holding(300),
        ["the longest route"] = Direct.Bus(Relay.Bus(1, (0, 0), (1, 6), (2, 20))),
        ["the longest wait"] = Waiting(16),
        ["a failed connection in the paper's model"] = Advance.Bus(Relay.Bus(2, (1, 0), (2, 6)))
            .Transfers(transfers => transfers with { Synchronize = false }),
        ["a direct plan under other offers"] = Direct.Transfers(transfers => transfers with { Offers = OfferKind.None }),
    };

    private static readonly Dictionary<string, (PlanRule Rule, string Phrase, Case Case)> Broken = new()
    {
        ["unknown slot"] = (PlanRule.Slot, "no such slot", Advance.With(plan => plan with { SlotSeconds = 60 })),
        ["no boarding"] = (PlanRule.Station, "board at \"1\"", Direct with
        {
            Scenario = Roomy with
            {
                Network = new([new("1", "1") { AllowsBoarding = false }, .. Roomy.Network.Stations.Skip(1)], Roomy.Network.Links),
            },
        }),
        ["twin buses"] = (PlanRule.Fleet, "2 buses have the number 1", Advance.With(plan => plan with { Buses = [plan.Buses[0], plan.Buses[1] with { Number = 1 }] })),
        ["bus number too high"] = (PlanRule.Fleet, "bus 4, but fleet.buses", Extra(Relay.Bus(4, (0, 0), (1, 6)))),
        ["bus number 0"] = (PlanRule.Fleet, "bus 0, but fleet.buses", Extra(Relay.Bus(0, (0, 0), (1, 6)) with { ModuleIds = [5] })),
        ["unpriced size"] = (PlanRule.Fleet, "4 modules, but fleet.costPerKm", Modules(4, 1, 2, 3, 4)),
        ["no modules"] = (PlanRule.Fleet, "0 modules, but fleet.costPerKm", Extra(Relay.Bus(3, (0, 0), (1, 6)) with { Modules = 0, ModuleIds = [] })),
        ["one stop"] = (PlanRule.Route, "fewer than two stops", Extra(Relay.Bus(3, (0, 0)))),
        ["no stops"] = (PlanRule.Route, "fewer than two stops", Extra(Relay.Bus(3))),
        ["station twice"] = (PlanRule.Route, "visits \"1\" 2 times", Extra(Relay.Bus(3, (0, 0), (1, 6), (0, 12)))),
        ["no link"] = (PlanRule.Route, "from \"1\" to \"3\", where there is no link", Direct.Bus(Relay.Bus(1, (0, 0), (2, 12)))),
        ["slow route"] = (PlanRule.RouteLength, "takes 21 minutes", Direct.Bus(Relay.Bus(1, (0, 0), (1, 6), (2, 21)))),
        ["hold makes the route long"] = (PlanRule.RouteLength, "takes 13 minutes", Holding(60).Fleet(fleet => fleet with { MaxRouteMinutes = 12 })),
        ["early start"] = (PlanRule.Timetable, "starts at 08:14:00", Direct.Bus(Relay.Bus(1, (0, -1), (1, 6), (2, 12)))),
        ["late start"] = (PlanRule.Timetable, "starts at 08:26:00", Direct.Bus(Relay.Bus(1, (0, 11), (1, 17), (2, 23)))),
        ["long hold"] = (PlanRule.Timetable, "leaves \"2\" at 08:26:01", Holding(301)),
        ["leaves before it arrives"] = (PlanRule.Timetable, "leaves \"2\" at 08:20:59", Holding(-1)),
        ["no dwell"] = (PlanRule.Timetable, "allow 08:21:30 to", Direct with { Scenario = Roomy with { Operations = new() { DwellSecondsPerStop = 30 } } }),
        ["too fast"] = (PlanRule.Timetable, "cannot be there before 08:27:00", Direct.Bus(Relay.Bus(1, (0, 0), (1, 6), (2, 11)))),
        ["too fast for the hour"] = (PlanRule.Timetable, "cannot be there before 08:33:00", Direct.Bus(Relay.Bus(1, (0, 0), (1, 9), (2, 15))) with
        {
            Scenario = Roomy with { Operations = new() { Traffic = new() { ByHour = [.. Enumerable.Range(0, 24).Select(hour => hour == 8 ? 1.5 : 1)] } } },
        }),
        ["too few module ids"] = (PlanRule.Module, "moduleIds lists 1", Modules(2, 1)),
        ["unknown module"] = (PlanRule.Module, "module 7, but", Modules(1, 7)),
        ["module twice in a bus"] = (PlanRule.Module, "Module 1 is listed", Modules(2, 1, 1)),
        ["module in two buses"] = (PlanRule.Module, "for bus 1 and again for bus 2", Advance.Bus(Relay.Plan.Buses[1] with { ModuleIds = [1] })),
        ["no legs"] = (PlanRule.Itinerary, "has no legs", Direct.Riding(10)),
        ["no riders"] = (PlanRule.Itinerary, "has 0 riders", Direct.Riding(0, new Leg(1, 0, 2))),
        ["unknown bus"] = (PlanRule.Itinerary, "bus 2, which is not in the plan", Direct.Riding(10, new Leg(2, 0, 2))),
        ["backwards"] = (PlanRule.Itinerary, "does not run that way", Direct.Riding(10, new Leg(1, 2, 0))),
        ["beyond the route"] = (PlanRule.Itinerary, "does not run that way", Advance.Riding(10, new Leg(1, 0, 2))),
        ["legs apart"] = (PlanRule.Itinerary, "leaves bus 1 at \"3\", but boards bus 2 at \"2\"", Onboard.Riding(1, new(1, 0, 2), new(2, 1, 2))),
        ["change to the same bus"] = (PlanRule.Itinerary, "at one station twice", Direct.Riding(10, new(1, 0, 1), new(1, 1, 2))),
        ["loop through the origin"] = (PlanRule.Itinerary, "passes its own origin", Extra(Relay.Bus(3, (1, 0), (0, 6))).Riding(1, new(3, 1, 0), new(1, 0, 2))),
        ["loop through the destination"] = (PlanRule.Itinerary, "or destination", Extra(Relay.Bus(3, (2, 0), (1, 6))).Riding(1, new(1, 0, 2), new(3, 2, 1))),
        ["more than booked"] = (PlanRule.Demand, "11 riders are planned from \"1\" to \"3\", but 10", Modules(2, 1, 2).Riding(11, new Leg(1, 0, 2))),
        ["nobody booked"] = (PlanRule.Demand, "but 0 booked", Direct.Riding(1, new Leg(1, 0, 1))),
        ["overfull on one link"] = (PlanRule.Seats, "10 riders from \"1\" to \"2\", but has 9", Onboard.Fleet(fleet => fleet with { SeatsPerModule = 9 })),
        ["other kind of offer"] = (PlanRule.Offer, "--set transfers.offers=advance", Advance.Transfers(transfers => transfers with { Offers = OfferKind.Onboard })),
        ["transfer without offers"] = (PlanRule.Offer, "\"none\" offers allow 1", Advance.With(plan => plan with { OfferKind = OfferKind.None })
            .Transfers(transfers => transfers with { Offers = OfferKind.None })),
        ["two transfers in advance"] = (PlanRule.Offer, "3 legs, but \"advance\" offers allow 2", ThreeLegs()),
        ["missing offer"] = (PlanRule.Offer, "makes no offer there", Onboard.Offering()),
        ["two offers"] = (PlanRule.Offer, "makes 2 offers at \"2\"", Onboard.Offering(new(1, 1, 2), new(1, 1, 3))),
        ["unlisted incentive"] = (PlanRule.Offer, "offers 2.5 at \"2\"", Advance.Offering(new Offer(1, 1, 2.5))),
        ["too few volunteers"] = (PlanRule.Willingness, "0.5 allows 5", Onboard.Offering(new Offer(1, 1, 1))),
        ["too little confidence"] = (PlanRule.Willingness, "7 of the 10 riders", Onboard.Transfers(transfers => transfers with { Confidence = 0.9 })),
        ["no time to change"] = (PlanRule.Connection, "bus 2 leaves at 08:21:00", Waiting(6)),
        ["long wait"] = (PlanRule.Connection, "between 08:22:00 and 08:31:00", Waiting(17)),
    };

    public static TheoryData<string> ValidNames => [.. Valid.Keys];

    public static TheoryData<string> BrokenNames => [.. Broken.Keys];

    [Theory]
    [MemberData(nameof(ValidNames))]
    public void A_plan_at_a_limit_passes(string name) => Assert.Empty(Valid[name].Violations());

    [Theory]
    [MemberData(nameof(BrokenNames))]
    public void A_plan_broken_in_one_way_draws_that_violation_alone(string name)
    {
        var violation = Assert.Single(Broken[name].Case.Violations());

        Assert.Equal(Broken[name].Rule, violation.Rule);
        Assert.Contains(Broken[name].Phrase, violation.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_rule_of_slots_has_a_case() => Assert.Equal(
        Enum.GetValues<PlanRule>().Except([PlanRule.Duty, PlanRule.Break, PlanRule.Range, PlanRule.Promise]),
        Broken.Values.Select(broken => broken.Rule).Distinct().Order());

    [Fact]
    public void More_modules_than_the_fleet_has_are_counted() => Assert.Contains(
        Advance.Fleet(fleet => fleet with { Modules = 1 }).Violations(),
        violation => violation is { Rule: PlanRule.Fleet, Slot: "08:15", Message: "The buses use 2 modules, but fleet.modules is 1." });

    [Fact]
    public void A_repeated_slot_is_one_mistake() =>
        Assert.Equal(PlanRule.Slot, Assert.Single(PlanCheck.Violations(Roomy, new DayPlan([Relay.Plan, Relay.Plan]))).Rule);

    [Fact]
    public void Slots_out_of_order_are_one_mistake()
    {
        var (scenario, day) = FleetStateTests.RelayTwice(minutesApart: 60);

        Assert.Equal(
            PlanRule.Slot, Assert.Single(PlanCheck.Violations(scenario, new DayPlan([day.Slots[1], day.Slots[0]]))).Rule);
    }

    private static Case Extra(Bus bus) => Direct.With(plan => plan with { Buses = [.. plan.Buses, bus] });

    private static Case Modules(int count, params int[] ids) =>
        Direct.Bus(Direct.Plan.Buses[0] with { Modules = count, ModuleIds = ids });

    private static Case Waiting(int minute) =>
        Advance.Bus(Relay.Bus(2, (1, minute), (2, minute + 6)))
            .Transfers(transfers => transfers with { MaxStartDelayMinutes = 30 });

    private static Case Holding(int seconds)
    {
        var stops = Direct.Plan.Buses[0].Stops;
        var (leaves, ends) = (stops[1].ArriveSeconds + seconds, stops[2].ArriveSeconds + seconds);
        return Direct.Bus(
            Direct.Plan.Buses[0] with { Stops = [stops[0], stops[1] with { DepartSeconds = leaves }, new Stop(2, ends, ends)] });
    }

    private static Case ThreeLegs() => new Case(
        Roomy with
        {
            Network = new Network([.. Roomy.Network.Stations, new("4", "4")], [.. Roomy.Network.Links, new(2, 3, 3, 6)]),
            Slots = [new Slot(Relay.SlotSeconds, [new RiderGroup(0, 3, 10)])],
            Transfers = Roomy.Transfers with { MaxStartDelayMinutes = 30 },
        },
        Relay.Plan with { Buses = [.. Relay.Plan.Buses, Relay.Bus(3, (2, 14), (3, 20))] })
        .Riding(10, new(1, 0, 1), new(2, 1, 2), new(3, 2, 3))
        .Offering(new(1, 1, 2), new(2, 2, 2));

    private sealed record Case(Scenario Scenario, SlotPlan Plan)
    {
        public IReadOnlyList<Violation> Violations() => PlanCheck.Violations(Scenario, new DayPlan([Plan]));

        public Case With(Func<SlotPlan, SlotPlan> change) => this with { Plan = change(Plan) };

        public Case Bus(Bus bus) =>
            With(plan => plan with { Buses = [.. plan.Buses.Select(each => each.Number == bus.Number ? bus : each)] });

        public Case Riding(int riders, params Leg[] legs) =>
            With(plan => plan with { Itineraries = [new Itinerary(riders, legs)] });

        public Case Offering(params Offer[] offers) => With(plan => plan with { Offers = offers });

        public Case Fleet(Func<FleetSettings, FleetSettings> change) =>
            this with { Scenario = Scenario with { Fleet = change(Scenario.Fleet) } };

        public Case Transfers(Func<TransferSettings, TransferSettings> change) =>
            this with { Scenario = Scenario with { Transfers = change(Scenario.Transfers) } };
    }
}
