using System.Diagnostics;
using System.Text.RegularExpressions;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;
using ModularBus.Twin.Tests.Simulation;

namespace ModularBus.Twin.Tests.Reporting;

public class RunReportTests
{
    private const int First = Relay.SlotSeconds;

    private static readonly Lazy<List<DayRun>> RandomRuns = new(() =>
        [.. Enumerable.Range(1, 16).Select(seed => new RandomDay(seed)).Select((day, index) => SampleRuns.Of(day.Disrupted, day.Plan.Slots, 1 + (index % 4)))]);

    private static string Words(DayRun run) => SampleRuns.Words(RunReport.Render(run));

    [Fact]
    public void The_relay_shows_its_closed_forms_under_the_verdict()
    {
        // 73.1% accept an incentive of 2, and each then rides two links of 3 km and 6 minutes, with a minute between.
        var run = SampleRuns.Of(Relay.Scenario, [Relay.Plan], 200);
        var words = Words(run);

        Assert.Contains($"Predicted against realized {Verdict.Of(run).Sentence} Service rate", words);
        Assert.Matches(@"Service rate 7\d\.\d% of riders predicted 73\.1%", words);
        Assert.Contains("Transfer ratio 100.0% of served predicted 100.0%", words);
        Assert.Contains("In-vehicle time 12.0 min predicted 12.0 Distance 6.0 km predicted 6.0", words);
        Assert.Matches(@"System cost 15\.\d\d predicted 15\.31", words);
        Assert.Contains("Wait between buses For each transfer 1.0 1.0", words);
        Assert.Matches(@"Declined a transfer [^\d]+ 2\.\d 2\d\.\d%", words);
        Assert.Contains("Peak in use 1 module first at 08:15 Used in the day 2 modules", words);
        Assert.All(
            ["Made-up", "skipped", "Cut short.", "Part of the day", "not timed"], caveat => Assert.DoesNotContain(caveat, words));
    }

    [Fact]
    public void Every_caveat_comes_before_the_first_section()
    {
        var scenario = Relay.Scenario with
        {
            DemandIsMadeUp = true,
            Skipped = [new SkippedRiders("unknown station", 1200), new SkippedRiders("no slot is near", 34)],
            Slots = [Relay.Scenario.Slots[0], new Slot(First + 1800, [])],
            Transfers = Relay.Scenario.Transfers with { Synchronize = false },
        };
        var plan = Relay.Plan with { CutShort = true, Bound = 15.307 * 0.8, Buses = [Relay.Plan.Buses[0], Relay.Bus(2, (1, 0), (2, 6))] };
        var page = RunReport.Render(SampleRuns.Of(scenario, [plan]) with { Warnings = ["Lengths were taken from minutes."] });

        Assert.All(
            ["cover 1 of 2 slots", "Made-up demand", "1,234 riders skipped", "Cut short", "1 warning", "too little time for 1 of 1", "A perfect day."],
            caveat => Assert.Contains(caveat, SampleRuns.Words(page[..page.IndexOf("<section", StringComparison.Ordinal)])));
        Assert.All(
            ["bound is 20.0%", "unknown station 1,200", "Lengths were taken from minutes.", "15.31 12.25 20.0% feasible cut short"],
            detail => Assert.Contains(detail, SampleRuns.Words(page)));
    }

    [Fact]
    public void Only_a_plan_proven_in_every_slot_is_called_optimal()
    {
        var run = SampleRuns.Relays(Relay.Scenario, First, First + 3600);
        DayRun Proven(int slots) => run with
        {
            Plan = new([.. run.Plan.Slots.Select((slot, index) => index < slots ? slot with { Status = PlanStatus.Optimal, Bound = 15.307 } : slot)]),
        };

        Assert.Contains("Not proven optimal. The plan is valid. No lower bound", Words(run));
        Assert.Contains(
            "Not proven optimal. The plan is valid, and proven best in 1 of 2 slots. Its gap to the lower bound is 50.0%",
            Words(Proven(1)));
        Assert.Contains("Proven optimal.", Words(Proven(2)));
    }

    [Fact]
    public void Slots_with_no_riders_or_no_buses_say_so()
    {
        Slot[] slots = [Relay.Scenario.Slots[0], new(First + 1800, []), Relay.Scenario.Slots[0] with { Seconds = First + 3600 }];
        var mixed = Words(SampleRuns.Of(
            Relay.Scenario with { Slots = slots }, [Relay.Plan, SampleRuns.NoBusesAt(First + 1800) with { Status = PlanStatus.Optimal }, SampleRuns.NoBusesAt(First + 3600)]));
        var nobody =
            RunReport.Render(SampleRuns.Of(Relay.Scenario with { Slots = [new Slot(First, [])] }, [SampleRuns.NoBusesAt(First)]));

        Assert.Contains("Not proven optimal. The plan is valid. No lower", mixed);
        Assert.Contains("Nobody is booked for 08:45", mixed);
        Assert.Contains("No bus runs at 09:15, which leaves 10 riders unserved", mixed);
        Assert.Contains("No riders are booked", nobody);
        SampleRuns.AssertSound(nobody);
    }

    [Fact]
    public void The_page_of_any_day_is_sound() =>
        Assert.All(RandomRuns.Value, run => SampleRuns.AssertSound(RunReport.Render(run)));

    [Fact]
    public void The_reasons_add_up_to_the_riders_not_delivered() => Assert.All(RandomRuns.Value, run =>
    {
        var causes =
            UnservedCause.In(new RunFacts(run), [.. run.Plan.Slots.SelectMany(slot => UnplannedRiders.In(run.Scenario, slot))]);
        Assert.Equal(
            run.Result.Day[Measure.Riders].Mean - run.Result.Day[Measure.Served].Mean, causes.Sum(cause => cause.Riders), 6);
    });

    [Fact]
    public void The_peak_is_the_most_modules_busy_in_any_one_second() => Assert.All(RandomRuns.Value, run =>
    {
        var busy = new int[48 * 3600];
        var routes = run.Plan.Slots.SelectMany(slot => slot.Buses)
            .Select(bus => (bus.Stops[0].DepartSeconds, bus.Stops[^1].ArriveSeconds, bus.Modules));
        foreach (var (from, to, modules) in routes.Concat(EmptyRun.In(run.Scenario, run.Plan).Select(move => (move.DepartSeconds, move.ArriveSeconds, 1))))
        {
            for (var second = from; second < to; second++)
            {
                busy[second] += modules;
            }
        }

        Assert.Equal(
            busy.Max(),
            ModuleUse.Count(ModuleUse.In(new GeneralPlan(run.Scenario, run.Plan))).Select(count => count.Modules).DefaultIfEmpty()
                .Max());
    });

    [Fact]
    public void A_long_day_draws_its_busiest_slots_and_says_so()
    {
        var page = RunReport.Render(SampleRuns.Relays(Relay.Scenario with { Fleet = Relay.Scenario.Fleet with { CarryOver = false } },
            [.. Enumerable.Range(0, 70).Select(index => First + (index * 120))]));

        Assert.Equal(50, Regex.Count(page, "<div class=\"slot\""));
        Assert.Contains("The 50 busiest of 70 slots", page);
        Assert.Contains("Independent slots.", page);
        Assert.InRange(page.Length, 0, 600_000);
    }

    [Fact]
    public void A_day_too_large_to_replay_says_so()
    {
        var crowd = Relay.Scenario with { Slots = [new Slot(First, [new RiderGroup(0, 2, 500_001)])] };

        Assert.Contains("too large to replay", Words(SampleRuns.Of(crowd, [Relay.Plan], 2)));
    }

    [Fact]
    public async Task A_machine_with_no_fonts_writes_the_same_page()
    {
        using var folder = new ScratchFolder();
        var stations = new Station[] { new("1", "名古屋"), new("2", "栄"), new("3", "藤が丘") };
        var run =
            SampleRuns.Of(Relay.Scenario with { Network = new Network(stations, Relay.Scenario.Network.Links) }, [Relay.Plan]);
        RunArchive.Write(folder[RunArchive.Name], run);

        using var process = Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "bustwin.dll"), "report", folder.Root])
        {
            Environment = { ["FONTCONFIG_FILE"] = folder.Write("fonts.conf", "<fontconfig/>") },
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        (await Bustwin.EndOf(process)).Succeeded();

        var page = await File.ReadAllTextAsync(folder["report.html"]);
        Assert.Equal(RunReport.Render(run), page);
        Assert.All([">名古屋</span>", ">Bus 1</span>", ">08:20</span>"], label => Assert.Contains(label, page));
    }
}
