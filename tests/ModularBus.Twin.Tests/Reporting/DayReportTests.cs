using System.Text.RegularExpressions;
using ModularBus.Twin.Core;
using ModularBus.Twin.Reporting;

namespace ModularBus.Twin.Tests.Reporting;

public class DayReportTests
{
    private static readonly Lazy<string> Page = new(() => RunReport.Render(EventfulDay.Simulated()));

    private static string Section(string id, string page = null) =>
        SampleRuns.Words(Regex.Match(page ?? Page.Value, $"(?s)<section id=\"{id}\">.*?</section>").Value);

    private static IEnumerable<string> Sections(string page) =>
        Regex.Matches(page, "<section id=\"(.*?)\"").Select(match => match.Groups[1].Value);

    [Fact]
    public void It_opens_with_what_the_operator_needs()
    {
        var lead = SampleRuns.Words(Page.Value[..Page.Value.IndexOf("<nav", StringComparison.Ordinal)]);

        SampleRuns.AssertSound(Page.Value);
        Assert.All(
            [
                "This plan has not been checked for release.", "bustwin stress .", "Riders served 88.9% 24 of 27 booked, 3 refused",
                "Promises kept 100.0% 24 of 24", "Modules needed 2 2 of the fleet's 3",

                // The parts below: 12.15 + 12 + 20 + 4.
                "Operator pays 48.15",
            ],
            fact => Assert.Contains(fact, lead));
        Assert.Contains("href=\"run-sheets.html\"", Page.Value);
        Assert.Equal(
            [
                "map", "refused", "riders", "paid", "duties", "replay",
                "finding", "transfers", "accuracy", "cost", "use", "input", "terms",
            ],
            Sections(Page.Value));
    }

    [Fact]
    public void Each_refusal_has_its_reason_and_what_to_change() => Assert.All(
        [
            "gus Hub → Island 08:35 1 No road", "hal Depot → North 08:35 2 Promise too tight",
            "What to change: Add them", "What to change: Widen",
        ],
        words => Assert.Contains(words, Section("refused")));

    [Fact]
    public void The_parts_of_the_cost_are_those_worked_out_by_hand() => Assert.All(
        [
            // 3 km coupled at 0.85 and 16 km alone at 0.6; 20 km empty; one party of two paid 2 each.
            "19.0 km × the cost per km of each bus's size 12.15 12.15", "20.0 km × 0.6 12.00 12.00", "2 planned × 10 20.00 20.00",
            "to change 4.00 4.00",
        ],
        words => Assert.Contains(words, Section("cost")));

    [Fact]
    public void Waits_detours_and_use_are_those_worked_out_by_hand()
    {
        // Of 24 riders, 14 wait a minute, two wait 4 and one waits 5.
        // Five ride 2 minutes longer than the direct ride, and 12 ride 1.
        Assert.Contains("half are within 1.0 min, 95% within 4.0, and all within 5.0", Section("riders"));
        Assert.Contains("Beyond the direct ride, for each rider served 0.9 0.9", Section("riders"));

        // Riders ride 93 km, in modules of ten seats that run 22 km in service and 20 empty.
        Assert.Contains("Occupancy 42.3%", Section("use"));
        Assert.Contains("Empty running 20.0 km 47.6%", Section("use"));
        Assert.Contains("between Depot and Hub, is driven 6 times", Section("map"));
    }

    [Fact]
    public void A_day_without_transfers_speaks_neither_of_them_nor_of_slots()
    {
        var direct = EventfulDay.Plan.Journeys.Where(journey => journey.Rides.Count == 1);
        var plan = EventfulDay.Plan with { Belief = null, Journeys = [.. direct] };
        var page = RunReport.Render(EventfulDay.Simulated(plan));

        Assert.Equal(
            ["map", "refused", "riders", "paid", "duties", "replay", "finding", "cost", "use", "input", "terms"], Sections(page));
        Assert.DoesNotMatch(@"(?i)\b(slots?|gap|optimal|willingness)\b", SampleRuns.Words(page));
    }

    [Fact]
    public void A_day_on_which_all_are_refused_is_sound()
    {
        var page = RunReport.Render(EventfulDay.Simulated(new DayPlan([]) { Horizon = Horizon.Day }));

        SampleRuns.AssertSound(page);
        Assert.Equal(["refused", "riders", "finding", "cost", "input", "terms"], Sections(page));
    }

    [Fact]
    public void The_page_of_a_bad_day_is_sound()
    {
        var scenario = EventfulDay.Scenario with
        {
            Transfers = Relay.Scenario.Transfers,
            Operations = new() { Traffic = new() { LinkSd = 0.6 }, NoShowShare = 0.2, Breakdowns = new() { Per1000Km = 40 } },
        };
        var run = EventfulDay.Simulated(scenario: scenario, days: 6);

        Assert.All(Enumerable.Range(1, 6), day => SampleRuns.AssertSound(RunReport.Render(run, day)));
    }

    [Fact]
    public void In_the_replay_every_module_is_in_one_place_and_keeps_to_the_roads()
    {
        var scenario = EventfulDay.Scenario with { Operations = new() { Traffic = new() { LinkSd = 0.4 } } };
        var run = EventfulDay.Simulated(scenario: scenario, days: 12);
        Assert.All(Enumerable.Range(1, 12), day =>
        {
            var trips = ReplayData.Of(new RunFacts(run), run.Trace(day)).Trips;
            Assert.All([1, 2], module =>
            {
                var own = trips.Where(trip => trip.Modules.Contains(module)).OrderBy(trip => trip.Marks[0][0]).ToList();
                Assert.All(own.Zip(own.Skip(1)), pair => Assert.Equal(pair.First.Marks[^1][..2], pair.Second.Marks[0][..2]));
            });
            Assert.All(
                trips.SelectMany(trip => trip.Marks.Zip(trip.Marks.Skip(1), (from, to) => (From: from[1], To: to[1]))),
                hop => Assert.True(hop.From == hop.To || scenario.Network.FindLink(hop.From, hop.To) is not null));
        });
    }

    [Fact]
    public void A_part_of_the_replay_shows_what_the_whole_shows()
    {
        var run = EventfulDay.Simulated();
        var whole = ReplayData.Of(new RunFacts(run), run.Trace(1));
        var part = whole.Busiest(12);
        static IEnumerable<string> At(ReplayData data, int now) => data.Trips
            .Where(trip => trip.Marks[0][0] <= now && now < trip.Marks[^1][0])
            .Select(trip => string.Join(
                ' ', [.. trip.Modules, .. trip.Marks.Last(mark => mark[0] <= now), .. trip.Marks.First(mark => mark[0] > now)]))
            .Append(string.Join(' ', data.Counts.LastOrDefault(count => count[0] <= now) ?? []));

        Assert.InRange(part.Trips.Count, 1, whole.Trips.Count / 2);
        Assert.All(
            Enumerable.Range(part.Span.Start, part.Span.End - part.Span.Start + 1),
            now => Assert.Equal(At(whole, now), At(part, now)));
    }
}
