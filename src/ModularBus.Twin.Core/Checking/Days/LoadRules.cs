namespace ModularBus.Twin.Core;

/// <summary>The rules on getting riders into and out of the modules of a whole-day plan, and on the room there.</summary>
internal static class LoadRules
{
    public static void CheckBoardingTimes(DayReview review)
    {
        var (plan, dwell) = (review.Plan, review.Scenario.Operations.DwellSecondsPerStop);
        var uses =
            from journey in plan.Journeys
            let booking = plan.Bookings[journey.Booking]
            from ride in journey.Rides
            from use in new DoorUse[]
            {
                new(booking, "board", ride.Board, ride.BoardSeconds, ride.BoardSeconds + booking.BoardingSeconds),
                new(booking, "alight", ride.Alight, ride.AlightSeconds, ride.AlightSeconds + booking.AlightingSeconds),
            }
            orderby use.StartSeconds
            group use by ride.Module;
        foreach (var module in uses)
        {
            DoorUse? before = null;
            foreach (var use in module)
            {
                var (station, arrives, leaves) = plan.StayOf(module.Key!.Value, use.Visit);
                if (use.StartSeconds < arrives || use.EndSeconds + dwell > leaves)
                {
                    Report(
                        use,
                        $"and needs the module there until {review.Clock(use.EndSeconds + dwell)}, but it stands at "
                        + $"{review.Name(station)} from {review.Clock(arrives)} to {review.Clock(leaves)}.");
                }
                else if (use.EndSeconds > use.StartSeconds && before is not null && use.StartSeconds < before.EndSeconds)
                {
                    Report(use, $"but \"{before.Booking.Id}\" is at the door until {review.Clock(before.EndSeconds)}.");
                }

                before = use.EndSeconds > (before?.EndSeconds ?? 0) ? use : before;
            }
        }

        void Report(DoorUse use, string rest) =>
            review.Report(use.Booking, PlanRule.Timetable, $"is to {use.Action} at {review.Clock(use.StartSeconds)}, {rest}");
    }

    public static void CheckSeats(DayReview review)
    {
        var (plan, fleet) = (review.Plan, review.Scenario.Fleet);
        var held = new Dictionary<(int Module, Visit From), (int Seats, int Wheelchairs)>();
        foreach (var journey in plan.Journeys)
        {
            var seats = fleet.SeatsFor(journey.Riders, journey.Wheelchairs);
            foreach (var place in journey.Rides.SelectMany(plan.Along, (ride, visit) => (ride.Module!.Value, visit)))
            {
                var before = held.GetValueOrDefault(place);
                held[place] = (before.Seats + seats, before.Wheelchairs + journey.Wheelchairs);
            }
        }

        foreach (var ((module, from), (seats, wheelchairs)) in held)
        {
            if (seats > fleet.SeatsPerModule || wheelchairs > fleet.WheelchairPlaces)
            {
                var (station, _, leaves) = plan[from];
                review.Report(
                    leaves,
                    PlanRule.Seats,
                    $"Module {module} leaves {review.Name(station)} at {review.Clock(leaves)} with "
                    + (seats > fleet.SeatsPerModule
                        ? $"{seats} seats taken, but has {fleet.SeatsPerModule}."
                        : $"{wheelchairs} wheelchairs, but has places for {fleet.WheelchairPlaces}."));
            }
        }
    }

    private sealed record DoorUse(Booking Booking, string Action, Visit Visit, int StartSeconds, int EndSeconds);
}
