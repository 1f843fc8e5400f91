using System.Text.RegularExpressions;
using ModularBus.Twin.Core;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Tests.Simulation;

namespace ModularBus.Twin.Tests.Reporting;

public class RunSheetsTests
{
    private static string Sheet(Scenario scenario, DayPlan plan, int module) => SampleRuns.Words(
        Regex.Match(RunSheets.Render(scenario, plan), $"(?s)<section id=\"module-{module}\">.*?</section>").Value)
            .Replace(" ,", ",");

    [Fact]
    public void The_eventful_day_is_a_valid_plan() => Assert.Empty(PlanCheck.Violations(EventfulDay.Scenario, EventfulDay.Plan));

    [Fact]
    public void A_sheet_tells_the_whole_duty_in_order()
    {
        string[] rows =
        [
            "Out 07:55 at Depot · In 10:00 at Depot · 15 riders · 12.0 km in service and 16.0 empty",
            "Depot DEP Depot out Start of duty Run empty to Hub, 2.0 km 07:55 0",
            "08:00 Hub HUB On anna 3 riders, 1 wheelchair to North pick up 08:00–08:15",
            "Couple with module 2, as far as Market (08:08)",
            "On choir 6 of a party of 12 at 08:01 to Market pick up 08:00–08:15 08:02 9 1 wheelchair with 2",
            "08:08 Market MKT Uncouple from module 2 Off choir 6 of a party of 12 due by 08:24 08:09 3 1 wheelchair",
            "08:13 North N Off anna 3 riders, 1 wheelchair due by 08:30 On dora 2 riders to Market, to change for Hub",
            "Off dora 2 riders Changes to module 2 for Hub, boarding at 08:21. Incentive: 2 for each rider.",
            "08:29 Depot DEP Break and recharge 08:29–09:30, 1 h 1 min Run empty to Hub, 2.0 km 09:30 0",
            "On fay 4 riders to North pick up from 09:20",
            "Off fay 4 riders due 09:35–09:50",
            "10:00 Depot DEP Depot in End of duty",
        ];

        Assert.Matches(string.Join(".*", rows.Select(Regex.Escape)), Sheet(EventfulDay.Scenario, EventfulDay.Plan, 1));
    }

    [Fact]
    public void The_onward_module_is_told_whom_it_waits_for() => Assert.Contains(
        "08:17 Market MKT Wait 4 min, until 08:21 On dora 2 riders to Hub Changes from module 1, due 08:18. 08:21 2 "
        + "08:27 Hub HUB Off dora 2 riders due by 08:40 Break 08:27–09:10, 43 min On emil 1 rider to Depot",
        Sheet(EventfulDay.Scenario, EventfulDay.Plan, 2));

    [Fact]
    public void A_slot_plan_has_sheets_with_buses_and_no_promises()
    {
        var sheet = Sheet(Relay.Scenario, new DayPlan([Relay.Plan]), 1);

        Assert.Contains("On 10 riders to 2, to change for 3", sheet);
        Assert.Contains(
            "Bus 1 of slot 08:15, to 2 08:15 10 08:21 2 Off 10 riders Changes to bus 2 for 3, boarding at 08:22.", sheet);
        Assert.DoesNotMatch("Depot|pick up|due by", sheet);
    }

    [Fact]
    public void The_load_on_leaving_is_the_seats_held() => Assert.All(Enumerable.Range(1, 30), seed =>
    {
        var day = new RandomDay(seed);
        Assert.All(ModuleDay.In(new GeneralPlan(day.Scenario, day.Plan)), module => Assert.Equal(
            (from slot in day.Plan.Slots
             from bus in slot.Buses
             where bus.ModuleIds.Contains(module.Module)
             orderby bus.Stops[0].DepartSeconds, bus.Stops[^1].ArriveSeconds
             from held in SeatsHeld.On(slot, bus)
             select held),
            module.Halts.Where(halt => halt.LeavesInService).Select(halt => (long)halt.Riders)));
    });

    [Fact]
    public void Ids_and_names_stay_text()
    {
        const string Markup = "</td><script>alert(1)</script>\"&";
        var scenario = EventfulDay.Scenario with
        {
            Name = Markup,
            Bookings = [.. EventfulDay.Scenario.Bookings.Select(booking => booking with { Id = booking.Id + Markup })],
            Network = new Network(
                [.. EventfulDay.Scenario.Network.Stations.Select(station => station with { Name = Markup })],
                EventfulDay.Scenario.Network.Links),
        };
        var page = RunSheets.Render(scenario, EventfulDay.Plan);

        SampleRuns.AssertSound(page);
        Assert.DoesNotContain("<script>alert", page);
        Assert.Contains($"anna{Markup} 3 riders", SampleRuns.Words(page));
    }

    [Fact]
    public void A_plan_with_no_runs_says_so() => Assert.Contains(
        "there are no run sheets", RunSheets.Render(EventfulDay.Scenario, new DayPlan([]) { Horizon = Horizon.Day }));
}
