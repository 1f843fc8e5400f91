using System.Globalization;
using System.Text;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>
/// The bars of a timeline, in seconds across and rows down. A large day has tens of thousands, so each is one level stroke of a
/// dozen bytes, and all of one kind make one path.
/// </summary>
internal sealed class TimelineMarks
{
    public const int RowHeight = 20;

    private static readonly Paint Standing = new("Standing", Palette.Pale, 6);
    private static readonly Paint Empty = new("Running empty", Palette.Orange, 6);
    private static readonly Paint Break = new("Break", Palette.Green, 12);
    private static readonly Paint Recharge = new("Recharge", Palette.Lime, 12);
    private static readonly Paint BreakInRecharge = Break with { Width = 5 };
    private static readonly Paint Coupled = new("Coupled", Palette.Purple, 3, Swatch.Line);
    private static readonly Paint Couples = new("Couples", Palette.Plum, 8, Swatch.Dot);
    private static readonly Paint Parts = new("Parts", Palette.Plum, 8, Swatch.Ring);

    private static readonly Paint[] Loads =
    [
        new("Up to 25% full", "#a6d3f0", 12),
        new("to 50%", Palette.Sky, 12),
        new("to 75%", Palette.Blue, 12),
        new("to 100%", "#0b3a5d", 12),
    ];

    private static readonly Paint[] Layers =
        [Standing, Empty, .. Loads, Break, Recharge, BreakInRecharge, Coupled, Couples, Parts];

    private readonly Dictionary<Paint, StringBuilder> paths = [];

    public TimelineMarks(GeneralPlan plan, IReadOnlyList<ModuleDay> days)
    {
        var fleet = plan.Scenario.Fleet;
        Paint Load(Run run, int riders, int wheelchairs)
        {
            var seats = fleet.SeatsPerModule * (plan.Horizon == Horizon.Day ? 1 : run.Modules.Count);
            var taken = riders + (wheelchairs * (fleet.SeatsPerWheelchair - 1));
            return Loads[Math.Max(0, (int)Math.Ceiling((double)Loads.Length * taken / seats) - 1)];
        }

        foreach (var (row, day) in days.Index())
        {
            var middle = (row * RowHeight) + (RowHeight / 2) - 1;
            Stroke(Standing, middle, day.Duty.StartSeconds, day.Duty.EndSeconds);
            foreach (var (from, to) in day.Moves)
            {
                // A stop with riders aboard belongs to the bar that follows it.
                var boarded = from.Doors.Where(door => door.Boards).ToList();
                var starts = from.Riders > boarded.Sum(door => door.Journey.Riders)
                    ? from.ArriveSeconds
                    : boarded.Select(door => door.Seconds).FirstOrDefault(from.DepartSeconds);
                var paint = from.LeavesEmpty ? Empty : Load(from.After!, from.Riders, from.Wheelchairs);
                Stroke(paint, middle, starts, to.ArriveSeconds);
                if (from.After!.Modules.Count > 1)
                {
                    var since = from.Joining(day.Module).Any() ? from.DepartSeconds : from.ArriveSeconds;
                    Stroke(Coupled, middle + 8, since, to.ArriveSeconds);
                }
            }

            foreach (var pause in day.Duty.Pauses)
            {
                Stroke(pause.IsRecharge ? Recharge : Break, middle, pause.StartSeconds, pause.EndSeconds);
                if (pause is { IsRecharge: true, IsBreak: true })
                {
                    Stroke(BreakInRecharge, middle, pause.StartSeconds, pause.EndSeconds);
                }
            }

            foreach (var halt in day.Halts)
            {
                Dot(Parts, middle + 7, halt.ArriveSeconds, halt.Parting(day.Module).Any());
                Dot(Couples, middle + 7, halt.DepartSeconds, halt.Joining(day.Module).Any());
            }
        }

        foreach (var paint in Loads.Concat(Painted.Except(Loads)))
        {
            Legend.Add(paint.Name, paint.Colour, paint.Swatch);
        }
    }

    public Legend Legend { get; } = new();

    private IEnumerable<Paint> Painted => Layers.Where(paths.ContainsKey);

    public Html ToHtml() => Html.Join(Painted.Select(paint =>
    {
        var kind = paint == Couples || paint == Parts ? "join" : "bar";
        Html Path(string colour, int width) =>
            Html.Of($"""<path class="{kind}" stroke="{colour}" stroke-width="{width}" d="{paths[paint]}"/>""");
        return Html.Join(Path(paint.Colour, paint.Width), paint == Parts ? Path(Palette.White, paint.Width - 4) : Html.Empty);
    }));

    private void Stroke(Paint paint, int y, int from, int to)
    {
        if (from < to)
        {
            Add(paint, from, y, to - from);
        }
    }

    private void Dot(Paint paint, int y, int seconds, bool applies)
    {
        if (applies)
        {
            Add(paint, seconds, y, 0);
        }
    }

    private void Add(Paint paint, int x, int y, int length)
    {
        if (!paths.TryGetValue(paint, out var path))
        {
            paths[paint] = path = new StringBuilder();
        }

        path.Append(CultureInfo.InvariantCulture, $"M{x} {y}h{length}");
    }

    /// <param name="Width">In the units of a row or, for a dot, in pixels.</param>
    private sealed record Paint(string Name, string Colour, int Width, Swatch Swatch = Swatch.Box);
}
