using System.Globalization;
using System.Text.RegularExpressions;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>The runs of a whole-day plan file, which its journeys name by id.</summary>
internal sealed partial class RunList
{
    private readonly Scenario scenario;
    private readonly TrafficClock traffic;
    private readonly OrderedDictionary<string, Run> runs = [];

    public RunList(PlanValue listed, Scenario scenario, TrafficClock traffic)
    {
        (this.scenario, this.traffic) = (scenario, traffic);
        foreach (var run in listed.Items())
        {
            var id = run.WithKeys("id", "slot", "bus", "modules", "stops").Get("id");
            if (!runs.TryAdd(id.Text().Trim(), ReadRun(run)))
            {
                throw id.Fault($"Two runs have the id {Spelling.Quote(id.Text())}.", "Give this one another.");
            }
        }
    }

    public Run this[int index] => runs.GetAt(index).Value;

    public int IndexOf(PlanValue id) => runs.IndexOf(id.Text().Trim()) is >= 0 and var index ? index : throw id.Fault(
        $"The plan has no run with the id {Spelling.Quote(id.Text())}.",
        "Name one of its runs, or remove this journey to refuse the booking.");

    public string IdOf(int index) => runs.GetAt(index).Key;

    /// <summary>The runs, with a free bus number for each that lacks one although it is coupled or has riders.</summary>
    public List<Run> Numbered(IEnumerable<Journey> journeys)
    {
        var rides = journeys.SelectMany(journey => journey.Rides).ToList();
        var named = rides.SelectMany(ride => new[] { ride.Board.Run, ride.Alight.Run }).ToHashSet();
        var through = rides.Where(ride => ride.Board.Run != ride.Alight.Run).ToLookup(ride => ride.Module);
        bool IsBus(Run run, int index) => named.Contains(index) || run.Modules.Count > 1 || run.Modules.Any(
            module => through[module].Any(
                ride => ride.BoardSeconds <= run.Stops[0].DepartSeconds && run.Stops[^1].ArriveSeconds <= ride.AlightSeconds));

        var highest = runs.Values.AggregateBy(run => run.SlotSeconds, 0, (most, run) => Math.Max(most, run.Bus ?? 0))
            .ToDictionary();
        return
        [
            .. runs.Values.Select(
                (run, index) => run.Bus is null && IsBus(run, index) ? run with { Bus = ++highest[run.SlotSeconds] } : run),
        ];
    }

    /// <summary>The check counts runs from 1, and whoever edits the file knows them by their ids.</summary>
    public Violation WithIds(Violation violation) => violation with
    {
        Message = QuotedTextOrRunNumber().Replace(
            violation.Message,
            found => int.TryParse(found.ValueSpan, CultureInfo.InvariantCulture, out var number)
                && number > 0 && number <= runs.Count ? IdOf(number - 1) : found.Value),
    };

    [GeneratedRegex("""
        "[^"]*"|(?<=^Run |(?:of|during) run )[0-9]+
        """)]
    private static partial Regex QuotedTextOrRunNumber();

    private Run ReadRun(PlanValue run)
    {
        var (listed, stops) = (run.Get("stops"), new List<Stop>());
        foreach (var stop in listed.Items())
        {
            stops.Add(ReadStop(stop, stops.Count > 0 ? stops[^1] : null));
        }

        return stops.Count < 2
            ? throw listed.Fault("The run has fewer than two stops.", "Add stops, or remove the run.")
            : new Run(
                run.Find("slot")?.Time(scenario) ?? scenario.SlotDuring(stops[0].DepartSeconds).Seconds,
                run.Find("bus")?.Count(),
                [.. run.Get("modules").Items().Select(module => module.Count())],
                stops);
    }

    /// <summary>A time that is left out is the earliest possible.</summary>
    private Stop ReadStop(PlanValue stop, Stop? previous)
    {
        var (station, arrive, depart) = stop.Stop(scenario);
        if (previous is not { } before)
        {
            return (arrive ?? depart) is { } start ? new Stop(station, start, depart ?? start) : throw stop.Fault(
                "The first stop of a run has no time.", "Write it as { \"station\": ..., \"depart\": \"08:15\" }.");
        }

        var way = before.Station == station ? null : Way.Between(scenario.Network, before.Station, station);
        arrive ??= traffic.Arrival(before.DepartSeconds, way?.Seconds ?? 0);
        return new Stop(station, arrive.Value, depart ?? arrive.Value + scenario.Operations.DwellSecondsPerStop);
    }
}
