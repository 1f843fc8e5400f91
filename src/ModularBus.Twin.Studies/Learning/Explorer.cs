using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>
/// Moves some of a plan's offers, picked at random, to the incentive whose answers would teach most. Routes, times and seats
/// stay as they are. It stops as soon as the answers in prospect would settle the share that accepts at every level.
/// </summary>
/// <param name="share">
/// The budget, as a share of all riders offered so far. An offer may overdraw it, and later days repay that.
/// </param>
internal sealed class Explorer(Scenario scenario, double share, long seed)
{
    /// <summary>Half the width of a 95% interval at which a share counts as known.</summary>
    public const double Precision = 0.04;

    private readonly double[] levels = [.. scenario.Transfers.Incentives.Distinct().Order()];
    private double budget;

    public bool IsSettled(ChoiceEstimate belief) => Doubt(belief) == 0;

    /// <summary>The belief raised by one standard error at both the lowest and the highest level.</summary>
    public ChoiceModel Hopeful(ChoiceEstimate belief)
    {
        var (low, high) =
            (Math.Sqrt(belief.Covariance.VarianceAt(levels[0])), Math.Sqrt(belief.Covariance.VarianceAt(levels[^1])));
        var slope = levels.Length == 1 ? 0 : (high - low) / (levels[^1] - levels[0]);
        return belief.Model with { Constant = belief.Model.Constant + low - (slope * levels[0]), PerIncentive = belief.Model.PerIncentive + slope };
    }

    /// <returns>A plan that still passes the plan check, and how many riders' offers were moved.</returns>
    public (DayPlan Plan, int Riders) Vary(DayPlan plan, ChoiceEstimate belief, int day)
    {
        var offers = OffersIn(plan, RandomKey.For(seed, "exploration").With(day));
        var fleets = FleetsBefore(plan);
        var information =
            offers.Aggregate(belief.Covariance.Inverse(), (sum, asked) => sum + Lesson(asked.Offer.Incentive, asked.Answers));
        var moved = 0;
        budget += share * offers.Sum(asked => asked.Riders);
        foreach (var asked in offers.TakeWhile(_ => budget > 0))
        {
            var (doubt, incentive) = (DoubtGiven(information), asked.Offer.Incentive);
            var others = information + Lesson(incentive, -asked.Answers);
            var better =
                from level in levels
                let after = DoubtGiven(others + Lesson(level, asked.Answers))
                where level != incentive && after < doubt
                orderby after, Math.Abs(level - incentive)
                let changed = WithIncentive(plan, asked, level, fleets)
                where changed is not null
                select (level, changed);
            if (better.FirstOrDefault() is (var best, { } varied))
            {
                (plan, information) = (varied, others + Lesson(best, asked.Answers));
                (budget, moved) = (budget - asked.Riders, moved + asked.Riders);
            }
        }

        return (plan, moved);

        Symmetric Lesson(double incentive, int answers) =>
            Symmetric.Outer(1, incentive, answers * Response.Of(belief.Model, incentive).Information);
        double DoubtGiven(Symmetric known) => Doubt(ChoiceEstimate.Of(belief.Model, known.Inverse()));
    }

    private static List<FleetState> FleetsBefore(DayPlan plan)
    {
        List<FleetState> fleets = [FleetState.StartOfDay];
        foreach (var slot in plan.Slots)
        {
            fleets.Add(fleets[^1].After(slot));
        }

        return fleets;
    }

    /// <summary>Null where that breaks a rule. A whole-day plan holds seats for all, so any level suits it.</summary>
    private DayPlan? WithIncentive(DayPlan plan, Asked asked, double level, List<FleetState> fleets)
    {
        if (asked.Booking is { } party)
        {
            return plan.WithIncentives((booking, incentive) => booking == party ? level : incentive);
        }

        var slot = plan.Slots[asked.Slot];
        slot = slot with
        {
            Offers = [.. slot.Offers.Select(each => each == asked.Offer ? each with { Incentive = level } : each)],
            Status = PlanStatus.Feasible,
        };
        return PlanCheck.Violations(scenario, slot, fleets[asked.Slot]).Count > 0
            ? null
            : new DayPlan([.. plan.Slots.Select((each, index) => index == asked.Slot ? slot : each)]);
    }

    private List<Asked> OffersIn(DayPlan dayPlan, RandomKey order)
    {
        var plan = new GeneralPlan(scenario, dayPlan);
        return
        [
            .. from each in plan.Transfers()
               group each.Transfer.Offered by (each.Slot, each.Transfer.Offer, each.Transfer.Booking) into riders
               let asked = new Asked(riders.Key.Slot, riders.Key.Offer, riders.Key.Booking, riders.Sum())
               let place = order.With(plan.Slots[asked.Slot].Seconds).With(asked.Offer.Bus).With(asked.Offer.Station)
               orderby (asked.Booking is { } booking ? place.With(booking) : place).Bits
               select asked,
        ];
    }

    private double Doubt(ChoiceEstimate belief) => levels.Select(belief.ShareInterval)
        .Sum(interval => Math.Max(0, Math.Pow((interval.High - interval.Low) / 2, 2) - (Precision * Precision)));

    /// <summary>Those who share one incentive: all who leave a slot's bus at a station, or one party of a whole day.</summary>
    private sealed record Asked(int Slot, Offer Offer, int? Booking, int Riders)
    {
        public int Answers => Booking is null ? Riders : 1;
    }
}
