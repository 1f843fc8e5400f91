using ModularBus.Twin.Core;
using PuppeteerSharp;

namespace ModularBus.Twin.Tests;

public class DashboardTests(Browser browser) : IClassFixture<Browser>
{
    private const string Markup = "<img src=x> & \"Co\"";

    [SkippableFact]
    public async Task On_a_phone_and_by_keyboard_a_ride_is_booked_planned_held_released_and_accepted()
    {
        var roads = Served.Failing.Network;
        var scenario = Served.Failing with { Name = Markup, Network = new Network([new("1", Markup), .. roads.Stations.Skip(1)], roads.Links) };
        await using var served = await Served.StartAsync(Served.Setup(scenario));
        var address = served.Http.BaseAddress.ToString();
        await using var tab = await browser.OpenAsync(address, width: 360);
        var page = tab.Page;
        await ShowsAsync(page, "#transfers", "No slot of this day has a plan yet");
        await ShowsAsync(page, "#book [name=time]", "08:15");

        await page.FocusAsync("#book [name=riders]");
        await page.EvaluateExpressionAsync("document.activeElement.select()");
        await page.Keyboard.TypeAsync("10\n");
        await ShowsAsync(page, "#bookings", $"08:15, {Markup} to 3");
        await PressAsync(page, "#skip");
        await ShowsAsync(page, "#held", "miss their connection");
        await ShowsAsync(page, "#slots", "heldfailed107.3");
        Assert.True(await tab.EvaluateAsync<bool>("document.documentElement.scrollWidth <= 360"));

        await PressAsync(page, "[data-action=release]");
        await ShowsAsync(page, "#slots", "releasedby operatorfailed");
        await ShowsAsync(page, "#alarm:not([hidden])", "1 plan of 1 released on 2026-03-02 had not passed the gate");
        await ShowsAsync(page, "#bookings", "for an incentive of 2");
        await PressAsync(page, "#bookings .primary");
        await ShowsAsync(page, "#willingness", "From 1 observed answer");
        await PressAsync(page, "#what-if button");
        await ShowsAsync(page, "#what-if-table", "Buses20");
        await served.PostAsync("/api/clock", new { now = "08:17" });
        await ShowsAsync(page, "#map-note", "2 buses");

        Assert.Equal(0, await tab.EvaluateAsync<int>("document.images.length"));
        await PressAsync(page, "#slots a");
        await page.WaitForSelectorAsync(".verdict");
        Assert.Empty(tab.Errors);
        Assert.All(tab.Requests, request => Assert.Matches($"^({address}|data:)", request));
    }

    [SkippableFact]
    public async Task A_held_plan_is_mended_with_the_button_of_a_tested_remedy()
    {
        await using var served = await Served.StartAsync(Served.Setup(Served.Failing));
        await served.BookAsync(riders: 10);
        await served.AdvanceAsync("07:45", "held");
        await using var tab = await browser.OpenAsync(served.Http.BaseAddress.ToString());

        await ShowsAsync(tab.Page, ".remedy", "Passed the gate when tried");
        await PressAsync(tab.Page, ".remedy");

        await ShowsAsync(tab.Page, "#slots", "releasedpassed");
        Assert.True(await tab.EvaluateAsync<bool>("document.getElementById('alarm').hidden"));
        Assert.Empty(tab.Errors);
    }

    [SkippableFact]
    public async Task On_a_phone_a_whole_days_ride_is_promised_and_its_module_taken_out_after_a_forecast()
    {
        var scenario = DayServiceTests.Line with { Fleet = DayServiceTests.Line.Fleet with { Modules = 1 } };
        await using var served = await Served.StartAsync(Served.Setup(scenario));
        await using var tab = await browser.OpenAsync(served.Http.BaseAddress.ToString(), width: 360);
        var page = tab.Page;
        await ShowsAsync(page, "#timeline", "No module has a duty");
        await ShowsAsync(page, "#book [name=destination]", "4");

        await page.EvaluateExpressionAsync("document.querySelector('#book [name=asked]').value = '07:30'");
        await PressAsync(page, "#book button");
        await ShowsAsync(page, "#bookings", "between 07:30 and 07:45");
        await ShowsAsync(page, "#timeline", "Module 1, 07:30 to 07:40: riders aboard");
        await PressAsync(page, "#trouble button");
        await ShowsAsync(page, "#trouble-table", "without a seat01");
        await PressAsync(page, "#trouble-table button");
        await ShowsAsync(page, "#risks", "No. 11 to 4");
        await ShowsAsync(page, "#alarm", "1 rider holds a promise and no seat. 1 module is out.");
        Assert.True(await tab.EvaluateAsync<bool>("document.documentElement.scrollWidth <= 360"));

        await PressAsync(page, "#troubles button");
        await ShowsAsync(page, "#risks-note", "No promise is at risk");
        Assert.Empty(tab.Errors);
    }

    [SkippableFact]
    public async Task A_refusal_and_a_lost_connection_are_shown()
    {
        await using var served = await Served.StartAsync();
        await using var tab = await browser.OpenAsync(served.Http.BaseAddress.ToString());
        await ShowsAsync(tab.Page, "#book [name=time]", "08:15");
        await tab.Page.SelectAsync("#book [name=destination]", "1");
        await PressAsync(tab.Page, "#book button");
        await ShowsAsync(tab.Page, "#book-result", "the same station");
        await tab.Page.SetOfflineModeAsync(true);
        await PressAsync(tab.Page, "#pause");
        await ShowsAsync(tab.Page, "#offline:not([hidden])", "The service does not answer. What is shown is from 07:00.");
        await tab.Page.SetOfflineModeAsync(false);
        await PressAsync(tab.Page, "#book button");
        Assert.NotNull(await tab.Page.WaitForSelectorAsync("#offline[hidden]"));
    }

    [SkippableFact]
    public async Task More_tabs_than_the_browser_has_connections_all_follow_the_events()
    {
        const string key = "0123456789abcdef";
        await using var served = await Served.StartAsync(Served.Setup(settings: new() { ApiKey = key }));
        var tabs = new List<Tab>();
        try
        {
            while (tabs.Count < 7)
            {
                tabs.Add(await browser.OpenAsync($"http://anyone:{key}@{served.Http.BaseAddress.Authority}/"));
                await ShowsAsync(tabs[^1].Page, "#book [name=time]", "08:15");
            }

            // The stream outlives the tab that opened it. With its two intervals stopped, a tab depends on events.
            await tabs[0].DisposeAsync();
            tabs.RemoveAt(0);
            await tabs[^1].Page.EvaluateExpressionAsync("clearInterval(1); clearInterval(2)");
            await served.PostAsync("/api/clock", new { now = "07:20" }, ("X-Api-Key", key));
            await ShowsAsync(tabs[^1].Page, "#time", "07:20");
            Assert.All(tabs, tab => Assert.Empty(tab.Errors));
        }
        finally
        {
            await Task.WhenAll(tabs.Select(tab => tab.DisposeAsync().AsTask()));
        }
    }

    private static async Task PressAsync(IPage page, string selector)
    {
        await page.FocusAsync(selector);
        await page.Keyboard.PressAsync("Enter");
    }

    private static Task<IJSHandle> ShowsAsync(IPage page, string selector, string text) =>
        page.WaitForFunctionAsync(
            "(selector, text) => document.querySelector(selector)?.textContent.includes(text)", selector, text);
}
