using System.Net;
using System.Text.RegularExpressions;
using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests.Reporting;

/// <summary>Runs of plans that are written out rather than optimized, and the words on their pages.</summary>
internal static class SampleRuns
{
    public static DayRun Of(Scenario scenario, IEnumerable<SlotPlan> slots, int days = 20)
    {
        var plan = new DayPlan([.. slots]);
        return new DayRun(
            scenario, plan, Simulator.Run(scenario, plan, new SimulationOptions { Replications = days, Threads = 1 }));
    }

    /// <summary>The relay, repeated at each of these times.</summary>
    public static DayRun Relays(Scenario scenario, params int[] slotSeconds) => Of(
        scenario with { Slots = [.. slotSeconds.Select(seconds => Relay.Scenario.Slots[0] with { Seconds = seconds })] },
        slotSeconds.Select(RelayAt));

    public static SlotPlan RelayAt(int seconds)
    {
        var later = seconds - Relay.SlotSeconds;
        Stop Later(Stop stop) => new(stop.Station, stop.ArriveSeconds + later, stop.DepartSeconds + later);
        return Relay.Plan with { SlotSeconds = seconds, Buses = [.. Relay.Plan.Buses.Select(bus => bus with { Stops = [.. bus.Stops.Select(Later)] })] };
    }

    public static SlotPlan NoBusesAt(int seconds) =>
        Relay.Plan with { SlotSeconds = seconds, Buses = [], Itineraries = [], Offers = [] };

    /// <summary>What a reader sees, with one space between words.</summary>
    public static string Words(string page) =>
        Regex.Replace(WebUtility.HtmlDecode(Regex.Replace(page, @"(?s)<(script|style)\b.*?</\1>|<[^>]*>", " ")), @"\s+", " ");

    /// <summary>No undefined number, no id twice, no link to nowhere, and every element closed in order.</summary>
    public static void AssertSound(string page)
    {
        var markup = Regex.Replace(page, @"(?s)<(script|style)\b.*?</\1>", "");
        Assert.DoesNotMatch(@"NaN|Infinity|∞|System\.|&lt;/?(b|div|span|small)\b", markup);
        var ids = Regex.Matches(markup, " id=\"([^\"]*)\"").Select(match => match.Groups[1].Value).ToList();
        Assert.Distinct(ids);
        Assert.All(Regex.Matches(markup, " href=\"#([^\"]*)\""), link => Assert.Contains(link.Groups[1].Value, ids));
        var open = new Stack<string>();
        foreach (var tag in Regex.Matches(markup, @"<(/?)(?!meta|link|input|path|br|col>)(\w+)").Select(match => match.Groups))
        {
            if (tag[1].Length == 0)
            {
                open.Push(tag[2].Value);
            }
            else
            {
                Assert.Equal(open.Pop(), tag[2].Value);
            }
        }

        Assert.Empty(open);
    }
}
