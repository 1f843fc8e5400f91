using ModularBus.Twin.Core;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;
using ModularBus.Twin.Tests.Simulation;
using NodaTime;

namespace ModularBus.Twin.Tests.Reporting;

/// <summary>The run report in Chromium, opened from its file.</summary>
public sealed class ReportBrowserTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const int First = Relay.SlotSeconds;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public async Task The_replay_moves_the_relay_and_counts_its_riders()
    {
        var run = SampleRuns.Of(Relay.Scenario, [Relay.Plan]);
        var accepted = run.Trace(3).Offers.Count(offer => offer.Accepted);
        var stations = MapLayout.Of(run.Scenario.Network).Stations;
        await using var tab = await Open(run, replayedDay: 3);

        await Seek(tab, First + 120);
        Assert.Equal($"08:17|1|{accepted}|0|{10 - accepted}", await Texts(tab, "#replay-clock, #replay .tiles b"));
        Assert.Equal($"✕ {10 - accepted}", await Texts(tab, "#replay-stage .flag"));
        var left = await tab.EvaluateAsync<double>("parseFloat(document.querySelector('.vehicle').style.left)");
        Assert.Equal(((2 * stations[0].X) + stations[1].X) / 3 / MapLayout.Width * 100, left, 2);

        await Seek(tab, First + 480);
        Assert.Equal($"2|{accepted}|⇄ {accepted}", await Texts(tab, ".vehicle span, #replay-stage .flag"));
        Assert.StartsWith($"08:22 at 2: {accepted} riders changed to bus 2", await Texts(tab, "#replay-log li"));

        await Seek(tab, First - 30);
        Assert.Equal("0|0|0|0", await Texts(tab, "#replay .tiles b, .vehicle, #replay-log li"));

        await tab.Page.SelectAsync("#replay-speed", "1800");
        await tab.Page.ClickAsync("#replay-play");
        await tab.Page.WaitForExpressionAsync("document.querySelector('#replay-clock').textContent === '08:29'");
        Assert.Equal($"Play|0|0|{accepted}|{10 - accepted}", await Texts(tab, "#replay-play, #replay .tiles b"));
        Assert.Empty(tab.Errors);
        Assert.All(tab.Requests, address => Assert.Matches("^(file:.*/report.html|data:.*)$", address));
    }

    [SkippableFact]
    public async Task The_replay_of_a_bad_day_agrees_with_its_trace()
    {
        var (run, trace) = Enumerable.Range(1, 200).Select(seed => new RandomDay(seed))
            .Select(day => SampleRuns.Of(day.Disrupted, day.Plan.Slots, 2)).Select(run => (Run: run, Trace: run.Trace(1)))
            .First(day => day.Trace.EmptyRuns.Count > 0 && day.Trace.Totals.Totals is var totals
                && totals[Measure.Breakdowns] > 0 && totals[Measure.Transfers] > 0 && day.Run.Plan.Slots.Count > 2);
        await using var tab = await Open(run);

        var moments = trace.Events.Select(entry => entry.Seconds).Distinct().ToList();
        foreach (var seconds in moments.Where((_, index) => index % (1 + (moments.Count / 15)) == 0).Append(moments[^1]))
        {
            int SoFar(params TraceEventKind[] kinds) =>
                trace.Events.Count(entry => entry.Seconds <= seconds && kinds.Contains(entry.Kind));
            var aboard =
                SoFar(TraceEventKind.Board, TraceEventKind.Transfer) - SoFar(TraceEventKind.Alight, TraceEventKind.Deliver);
            await Seek(tab, seconds);
            Assert.Equal(
                $"{aboard}|{SoFar(TraceEventKind.Transfer)}|{SoFar(TraceEventKind.Refuse)}",
                await Texts(tab, "#replay-aboard, #replay-transfers, #replay-refusals"));
        }

        await tab.Page.SelectAsync(
            "#replay-trouble", $"{trace.Events.First(entry => entry.Kind == TraceEventKind.Breakdown).Seconds}");
        Assert.StartsWith("!", await Texts(tab, "#replay-stage .trouble"));
        Assert.Empty(tab.Errors);
    }

    [SkippableFact]
    public async Task The_replay_clock_follows_a_change_of_clocks_past_midnight()
    {
        // London goes from 01:00 to 02:00 in the night after this service day.
        var scenario =
            Relay.Scenario with { Day = new ServiceDay(new LocalDate(2026, 3, 28), DateTimeZoneProviders.Tzdb["Europe/London"]) };
        await using var tab = await Open(SampleRuns.Relays(scenario, (25 * 3600) - 300));

        await Seek(tab, (25 * 3600) - 1);
        Assert.Equal("24:59", await Texts(tab, "#replay-clock"));
        await Seek(tab, 25 * 3600);
        Assert.Equal("26:00", await Texts(tab, "#replay-clock"));
    }

    [SkippableFact]
    public async Task Names_stay_text_and_the_page_fits_a_phone()
    {
        const string Markup = "</script><script>window.ran=1</script><img src=x>\"'&";
        Station[] stations = [new("1", new string('W', 90)), new("2", Markup), new("3", "名古屋駅")];
        var scenario = Relay.Scenario with
        {
            Name = Markup,
            Description = Markup,
            Skipped = [new SkippedRiders(Markup, 1)],
            Network = new Network(stations, Relay.Scenario.Network.Links),
        };
        await using var tab =
            await Open(SampleRuns.Relays(scenario, First, First + 3600) with { Warnings = [Markup] }, width: 360);
        await Seek(tab, First + 480);

        Assert.Equal(Markup, await Texts(tab, "h1"));
        Assert.Contains(Markup, await Texts(tab, "#replay-log li"));
        Assert.Contains("名古屋駅", await Texts(tab, "#routes .names span"));
        Assert.Equal("0,3", await tab.EvaluateAsync<string>("[document.images.length, document.scripts.length].join()"));
        Assert.InRange(await tab.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, 360);
        Assert.Empty(tab.Errors);
    }

    [SkippableFact]
    public async Task The_pickers_show_one_slot_and_one_bus()
    {
        var day = Enumerable.Range(1, 200).Select(seed => new RandomDay(seed))
            .First(day => day.Plan.Slots.Count > 1 && day.Plan.Slots[0].Buses.Count > 2);
        var bus = day.Plan.Slots[0].Buses[1].Number;
        await using var tab = await Open(SampleRuns.Of(day.Scenario, day.Plan.Slots, 2));

        await tab.EvaluateAsync<int>("document.querySelector('#slot-picker').selectedIndex = 1");
        await tab.EvaluateAsync<object>("document.querySelector('[aria-label=\"Earlier slot\"]').click()");
        Assert.Equal("08:15:", await Texts(tab, ".slot:not([hidden]) > p > b"));

        await tab.EvaluateAsync<object>($"document.querySelector('.slot [data-pick=\"{bus}\"]').click()");
        Assert.Equal($"{bus}", await Texts(tab, ".slot:not([hidden]) .bus:not(.faded)"));
    }

    [SkippableFact]
    public async Task A_whole_day_shows_its_joins_in_the_replay_and_on_the_timeline()
    {
        await using var tab = await Open(EventfulDay.Simulated());
        Task<string> Tip(int row, int seconds) => tab.EvaluateAsync<string>($$"""
            (board => {
              const [box, view] = [board.getBoundingClientRect(), board.viewBox.baseVal];
              const clientX = box.left + box.width * ({{seconds}} - view.x) / view.width;
              board.dispatchEvent(new MouseEvent('mousemove', { clientX, clientY: box.top + box.height * ({{row}} + 0.5) / 2 }));
              return document.querySelector('.tip').textContent;
            })(document.querySelector('.board svg'))
            """);

        await Seek(tab, EventfulDay.At(3));
        Assert.Equal("+ |1|2|17", await Texts(tab, "#replay-stage span.couple") + "|" + await Texts(tab, ".vehicle span"));
        await Seek(tab, EventfulDay.At(10));
        Assert.Equal("08:08 at Market: modules 1 + 2 part", await Texts(tab, "#replay-log .part"));
        Assert.Equal("2|5|12|0", await Texts(tab, "#replay .tiles b"));

        Assert.Equal("Module 2, 08:02–08:08\nHub → Market\n8 aboard, coupled with 1", await Tip(1, EventfulDay.At(5)));
        Assert.Equal("Module 1, 08:29–09:30\nAt Depot\nBreak and recharge.", await Tip(0, EventfulDay.At(60)));
        Assert.Equal("Module 1, 09:45–10:00\nNorth → Depot\nRunning empty", await Tip(0, EventfulDay.At(110)));
        Assert.Empty(tab.Errors);
    }

    [SkippableFact]
    public async Task A_link_into_either_view_shows_that_view_alone()
    {
        await using var tab = await Open(EventfulDay.Simulated());
        Task<string> Follow(string link) => tab.EvaluateAsync<string>($$"""
            (document.querySelector('[href="#{{link}}"]')?.click(),
             ['map', 'finding'].filter(id => document.getElementById(id).checkVisibility()).join())
            """);

        Assert.Equal("map", await Follow("nowhere"));
        Assert.Equal("finding", await Follow("terms"));
        Assert.Equal("map", await Follow("operation"));
        Assert.Equal("finding", await Follow("analysis"));
    }

    private static Task<object> Seek(Tab tab, int seconds) => tab.EvaluateAsync<object>(
        $"Object.assign(document.querySelector('#replay-time'), {{ value: {seconds} }}).dispatchEvent(new Event('input'))");

    private static Task<string> Texts(Tab tab, string selector) =>
        tab.EvaluateAsync<string>($"[...document.querySelectorAll('{selector}')].map(node => node.textContent).join('|')");

    private Task<Tab> Open(DayRun run, int replayedDay = 1, int width = 1200) =>
        browser.OpenAsync(new Uri(folder.Write("report.html", RunReport.Render(run, replayedDay))).AbsoluteUri, width);
}
