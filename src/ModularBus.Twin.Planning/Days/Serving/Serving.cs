namespace ModularBus.Twin.Planning;

/// <summary>Serves one request in the cheapest way found: directly, with a change of module, or in coupled modules.</summary>
internal sealed class Serving
{
    private const int TimesTriedForLargeParty = 3;

    private readonly DayProblem problem;
    private readonly Workbench bench;
    private readonly Insertion insertion;

    public Serving(DayProblem problem, Workbench bench, DutyRuleSet rules)
    {
        (this.problem, this.bench, insertion) = (problem, bench, new Insertion(problem, bench, rules));
        Changing = new Changing(problem, bench, rules, insertion);
    }

    public Changing Changing { get; }

    /// <summary>Serves it if that costs less than <paramref name="most"/>.</summary>
    public bool Try(Request request, double most, Dice dice)
    {
        if (request.Modules > 1)
        {
            return Enumerable.Range(0, TimesTriedForLargeParty).Any(_ => TryCoupled(request, most, dice));
        }

        var start = bench.Here;
        var isDirect = insertion.Try(request.Pickup, request.Dropoff, request.MaxRideSeconds, most, dice);
        var toBeat = isDirect ? bench.Cost - start.Cost : most;
        if (request.Legs == 1 || !Changing.MayBeat(request, toBeat) || (isDirect && dice.OneIn(2)))
        {
            return isDirect;
        }

        bench.Undo(start);
        return Changing.Try(request, toBeat, dice)
            || (isDirect && insertion.Try(request.Pickup, request.Dropoff, request.MaxRideSeconds, most, dice));
    }

    /// <summary>
    /// A party that fills several modules has them to itself, and rides directly. Its times are drawn and then fixed, so that each
    /// module can be found, and its tour changed, with no regard to the others.
    /// </summary>
    private bool TryCoupled(Request request, double most, Dice dice)
    {
        var (pickup, dropoff, start) = (request.Pickup, request.Dropoff, bench.Here);
        var gap = problem.Places.From[pickup.Place][dropoff.Place];
        var boards = pickup.Opens + (dice.OneIn(3) ? 0 : dice.Below(Math.Max(0, pickup.Closes - pickup.Opens) + 1));
        var alights = Math.Max(dropoff.Opens, problem.Places.Arrival(boards + pickup.ServiceSeconds, gap.Seconds));
        if (boards > pickup.Closes || alights > dropoff.Closes || alights - boards > request.MaxRideSeconds)
        {
            return false;
        }

        var fee = problem.CoupledFee(request.Modules, gap.Km);
        var riding = (float)((((double)pickup.CostPerSecond * boards) + ((double)dropoff.CostPerSecond * alights) + dropoff.Fee) / request.Modules);
        for (var leg = 0; leg < request.Modules; leg++)
        {
            var (id, partner) = (pickup.Id + (2 * leg), pickup.Id + (2 * ((leg + 1) % request.Modules)));
            if (!insertion.Try(
                pickup with { Id = id, Opens = boards, Closes = boards, CostPerSecond = 0, Fee = fee, Partner = partner },
                dropoff with { Id = id + 1, Opens = alights, Closes = alights, CostPerSecond = 0, Fee = riding },
                request.MaxRideSeconds,
                most - (bench.Cost - start.Cost),
                dice))
            {
                bench.Undo(start);
                return false;
            }
        }

        return true;
    }
}
