using System.Runtime.InteropServices;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// Chooses where a tour takes its breaks and recharges, for the fewest km of detour. It follows the tour with a few labels, each
/// a way of having come so far, which branch wherever the module is empty.
/// </summary>
internal sealed class PausePlacing(DayProblem problem)
{
    private const int MostLabels = 12;

    // Distances are summed in single precision, and the check's in double.
    private const float RangeMargin = 1 - 2e-5f;

    private readonly Places places = problem.Places;
    private readonly DutyLimits limits = problem.Limits;
    private readonly int workSeconds = problem.Limits.BreakAfterSeconds ?? DutyLimits.Never;
    private readonly float rangeKm = (float)(problem.Limits.RangeKm ?? double.PositiveInfinity) * RangeMargin;
    private readonly List<Choice> choices = [];
    private List<Label> labels = [];
    private List<Label> next = [];

    public static bool IsNeeded(DayProblem problem) => problem.Limits is not { BreakAfterSeconds: null, RangeKm: null };

    /// <summary>A pause is two nodes with no id: one whose service is its least length, and one that ends it.</summary>
    public bool StartsBreak(in Node node) =>
        node.Id == Node.None && node.ServiceSeconds >= limits.BreakSeconds + places.DwellSeconds;

    /// <returns>The km of the detours; null where no choice of pauses was found.</returns>
    public float? AddTo(List<Node> tour, DutySoFar soFar)
    {
        var nodes = CollectionsMarshal.AsSpan(tour);
        choices.Clear();
        labels.Clear();
        var (begun, rested) = (soFar.StartSeconds is not null, soFar.RestedSeconds);
        labels.Add(begun
            ? new Label(nodes[0].Early, rested + workSeconds, Math.Max(0, nodes[0].Early - rested), soFar.Km, 0, 0, Node.None)
            : new Label(nodes[0].Early, nodes[0].Late + workSeconds, 0, 0, 0, 0, Node.None));
        for (var index = 0; index < nodes.Length - 1 && labels.Count > 0; index++)
        {
            ref Node from = ref nodes[index], to = ref nodes[index + 1];
            next.Clear();
            foreach (var label in labels)
            {
                Keep(Drive(label, from.ServiceSeconds, from.Gap, to.Opens, to.Late));
            }

            if (from.Load == 0 && (index > 0 || begun))
            {
                Branch(index, from, to);
            }

            (labels, next) = (next, labels);
        }

        if (labels.Count == 0)
        {
            return null;
        }

        var best = labels.MinBy(label => (label.DetourKm, label.Pauses));
        for (var choice = best.Choice; choice != Node.None; choice = choices[choice].Earlier)
        {
            Insert(tour, choices[choice]);
        }

        return best.DetourKm;
    }

    private void Branch(int index, in Node from, in Node to)
    {
        if (limits.BreakAfterSeconds is not null)
        {
            Pause(index, from, to, from.Place, limits.BreakSeconds);

            // Where a long drive follows, the break may come after it.
            if (to.Place != from.Place && to.Place != Places.AnyDepot)
            {
                Pause(index, from, to, to.Place, limits.BreakSeconds);
            }
        }

        foreach (var depot in limits.RangeKm is null ? [] : places.Depots)
        {
            Pause(index, from, to, depot, limits.RechargeSeconds);
            if (limits.BreakAfterSeconds is not null && limits.BreakSeconds > limits.RechargeSeconds)
            {
                Pause(index, from, to, depot, limits.BreakSeconds);
            }
        }
    }

    private void Pause(int index, in Node from, in Node to, int place, int seconds)
    {
        // A pause that leads to no further run is none.
        var (there, onward, length) = (places.From[from.Place][place], places.From[place][to.Place], seconds + places.DwellSeconds);
        var latestEnd = places.Departure(to.Late, onward.Seconds);
        if (from.Early + from.ServiceSeconds + length > latestEnd || (to.Place == Places.AnyDepot && places.Depots.Contains(place)))
        {
            return;
        }

        var (rests, recharges) = (seconds >= limits.BreakSeconds, seconds >= limits.RechargeSeconds && places.Depots.Contains(place));
        foreach (var label in labels)
        {
            if (Drive(label, from.ServiceSeconds, there, 0, latestEnd - length) is not { } arrived
                || Math.Max(arrived.Seconds - arrived.BreakBy, arrived.Worked - workSeconds) + places.DwellSeconds > 0)
            {
                continue;
            }

            var paused = arrived with
            {
                Seconds = arrived.Seconds + length,
                BreakBy = rests ? latestEnd + workSeconds : arrived.BreakBy,
                Worked = rests ? 0 : arrived.Worked + length,
                Km = recharges ? 0 : arrived.Km,
                DetourKm = label.DetourKm + there.Km + onward.Km - from.Gap.Km,
                Pauses = label.Pauses + 1,
                Choice = choices.Count,
            };
            if (Keep(Drive(paused, 0, onward, to.Opens, to.Late)))
            {
                choices.Add(new Choice(index, place, length, label.Choice));
            }
        }
    }

    private Label? Drive(Label label, int serviceSeconds, Gap gap, int opens, int late)
    {
        var arrives = places.Arrival(label.Seconds + serviceSeconds, gap.Seconds);
        var worked = label.Worked + arrives - label.Seconds;
        var moved = label with
        {
            Seconds = Math.Max(opens, arrives),
            BreakBy = limits.BreakAfterSeconds is null ? label.BreakBy : Math.Min(label.BreakBy, late - worked + workSeconds),
            Worked = limits.BreakAfterSeconds is null ? 0 : worked,
            Km = limits.RangeKm is null ? 0 : label.Km + gap.Km,
        };
        return moved.Seconds <= Math.Min(late, moved.BreakBy) && worked <= workSeconds && moved.Km <= rangeKm ? moved : null;
    }

    private bool Keep(Label? offered)
    {
        if (offered is not { } label)
        {
            return false;
        }

        for (var index = next.Count - 1; index >= 0; index--)
        {
            if (next[index].IsNoWorseThan(label))
            {
                return false;
            }

            if (label.IsNoWorseThan(next[index]))
            {
                next.RemoveAt(index);
            }
        }

        // The oldest label has gone longest without a pause, and is the least likely to last.
        if (next.Count == MostLabels)
        {
            next.RemoveAt(1);
        }

        next.Add(label);
        return true;
    }

    private void Insert(List<Node> tour, Choice choice)
    {
        var (before, to) = (tour[choice.After], tour[choice.After + 1]);
        var pause = new Node { Id = Node.None, Place = choice.Place, Closes = DutyLimits.Never, Late = DutyLimits.Never };
        tour[choice.After] = before with { Gap = places.From[before.Place][choice.Place] };
        tour.InsertRange(
            choice.After + 1, [pause with { ServiceSeconds = choice.Seconds }, pause with { Gap = places.From[choice.Place][to.Place] }]);
    }

    /// <param name="Seconds">The earliest time at the node reached.</param>
    /// <param name="BreakBy">When the next break must start, if the last one ends as late as it can.</param>
    /// <param name="Worked">The seconds since then, without waits.</param>
    /// <param name="Km">Since the last recharge.</param>
    /// <param name="Choice">The latest of its pauses.</param>
    private readonly record struct Label(int Seconds, int BreakBy, int Worked, float Km, float DetourKm, int Pauses, int Choice)
    {
        public bool IsNoWorseThan(in Label other) =>
            Seconds <= other.Seconds && BreakBy >= other.BreakBy && Worked <= other.Worked && Km <= other.Km && DetourKm <= other.DetourKm;
    }

    private readonly record struct Choice(int After, int Place, int Seconds, int Earlier);
}
