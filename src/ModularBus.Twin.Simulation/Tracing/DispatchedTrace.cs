using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>One drive of a dispatched module, or of several as one bus.</summary>
internal sealed record DriverMove(
    int[] Modules, int From, int To, int LeaveSeconds, int ArriveSeconds, double Km, int Load, int SlotSeconds, bool BreaksDown);

/// <summary>Strings the drives of a dispatched day into buses and empty runs, and numbers the buses as a plan would.</summary>
internal sealed class DispatchedTrace
{
    private readonly List<(int Bus, List<DriverMove> Moves)> runs = [];
    private readonly ILookup<int, int> runsOf;

    public DispatchedTrace(Scenario scenario, IEnumerable<DriverMove> moves, IEnumerable<TraceEvent> noted)
    {
        var (latest, busesIn) = (new Dictionary<int, List<DriverMove>?>(), new Dictionary<int, int>());
        foreach (var move in moves.OrderBy(move => move.LeaveSeconds))
        {
            List<DriverMove>? run = null;
            if (move is { Load: 0, Modules: [var module] })
            {
                EmptyRuns.Add(new EmptyRun(
                    move.SlotSeconds, 0, module, move.From, move.To, move.LeaveSeconds, move.ArriveSeconds, move.Km,
                    EmptyRun.CostOf(scenario, move.Km)));
            }
            else if (latest.GetValueOrDefault(move.Modules[0]) is [.., { BreaksDown: false } before] open
                && before.Modules.Length == move.Modules.Length && before.SlotSeconds == move.SlotSeconds
                && Array.TrueForAll(move.Modules, each => latest.GetValueOrDefault(each) == open))
            {
                (run = open).Add(move);
            }
            else
            {
                runs.Add((busesIn[move.SlotSeconds] = busesIn.GetValueOrDefault(move.SlotSeconds) + 1, run = [move]));
            }

            Array.ForEach(move.Modules, each => latest[each] = run);
        }

        runsOf = runs.Index().SelectMany(run => run.Item.Moves[0].Modules, (run, module) => (run.Index, module))
            .ToLookup(each => each.module, each => each.Index);
        Buses = [.. runs.Select(run => BusOf(scenario, run.Bus, run.Moves))];
        Events = [.. noted.Select(WithBus).Concat(runs.SelectMany(run => run.Moves.SelectMany(move => Ends(run.Bus, move))))];
    }

    public List<BusRun> Buses { get; }

    public List<EmptyRun> EmptyRuns { get; } = [];

    public List<TraceEvent> Events { get; }

    private static TraceEvent[] Ends(int bus, DriverMove move) =>
    [
        new(move.LeaveSeconds, TraceEventKind.Depart, move.SlotSeconds, bus, move.From, Load: move.Load),
        new(move.ArriveSeconds, TraceEventKind.Arrive, move.SlotSeconds, bus, move.To, Load: move.Load),
    ];

    private static BusRun BusOf(Scenario scenario, int bus, List<DriverMove> moves) => new(
        moves[0].SlotSeconds,
        bus,
        [.. moves[0].Modules.Order()],
        moves[0].Modules.Length * scenario.Fleet.SeatsPerModule,
        [
            .. moves.Select((move, index) => new StopMade(
                move.From, index == 0 ? move.LeaveSeconds : moves[index - 1].ArriveSeconds, move.LeaveSeconds, move.Load)),
            new StopMade(moves[^1].To, moves[^1].ArriveSeconds, moves[^1].ArriveSeconds, 0),
        ],
        moves[^1].BreaksDown ? BusEnding.BrokeDown : BusEnding.Completed);

    /// <summary>Riders get off the bus that their module came with, and all else concerns the one that it leaves with.</summary>
    private TraceEvent WithBus(TraceEvent entry)
    {
        var own = runsOf[entry.Bus].Select(index => runs[index]).ToList();
        var (bus, moves) = entry.Kind is TraceEventKind.Alight or TraceEventKind.Deliver or TraceEventKind.Stranded
            ? own.FindLast(run => run.Moves[0].ArriveSeconds <= entry.Seconds)
            : own.Find(run => run.Moves[^1].LeaveSeconds >= entry.Seconds);
        return entry.Kind is TraceEventKind.Accept or TraceEventKind.Refuse || moves is null
            ? entry with { Bus = 0 }
            : entry with { SlotSeconds = moves[0].SlotSeconds, Bus = bus };
    }
}
