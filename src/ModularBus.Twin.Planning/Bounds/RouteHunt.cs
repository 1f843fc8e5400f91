using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// Finds gainful routes without going through them all, by annealing one at a time. It may miss the best, so it proves nothing.
/// </summary>
internal sealed class RouteHunt
{
    private const int Moves = 200;

    // In unserved riders.
    private const double MostHeat = 0.3;

    private readonly SlotProblem problem;
    private readonly Dice dice = new(RandomKey.For(0, "route hunt"));
    private readonly RouteEditor editor;
    private readonly int[] starts;

    public RouteHunt(SlotProblem problem) =>
        (this.problem, editor, starts) = (problem, new RouteEditor(problem, dice), [.. problem.Supply.Starts]);

    /// <summary>The best route that one chain meets, if it meets any.</summary>
    /// <param name="known">Routes to set out from, as most chains do.</param>
    public Route? Find(RoutePricing pricing, Route[] known)
    {
        (Route Route, double Gain)? now = null, best = null;
        var heat = MostHeat * problem.UnservedCost * dice.Uniform();
        for (var left = Moves; left > 0; left--)
        {
            var route = now is { Route: var near } ? Near(near)
                : known.Length > 0 && !dice.OneIn(8) ? dice.Pick(known)
                : editor.Between(dice.Pick(starts), dice.Below(problem.Roads.StationCount));
            var needed = now?.Gain + (heat * left / Moves * Math.Log(dice.Uniform())) ?? double.NegativeInfinity;
            if (route?.HasStopsOf(now?.Route) == false && starts.Contains(route.Start)
                && pricing.GainOf(route, needed) is { } gain)
            {
                now = (route, gain);
                best = gain <= best?.Gain ? best : now;
            }
        }

        return best?.Route;
    }

    private Route? Near(Route route) => dice.Below(5) switch
    {
        0 => editor.Reverse(route),
        1 or 2 => editor.Regrow(route),
        _ => editor.Detour(route),
    };
}
