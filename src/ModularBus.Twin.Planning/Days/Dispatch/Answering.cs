using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Answers bookings, and takes the parties' own answers.</summary>
internal sealed class Answering(LiveDay day, LiveSeating seating, Mending mending)
{
    private const long WorkToMakeRoom = 400_000;
    private const long WorkToImprove = 60_000;
    private const int ShiftSeconds = 300;
    private const int FarthestShiftSeconds = 3 * 3600;
    private const int TriesForAgreedChange = 8;

    private readonly DayProblem problem = day.Problem;
    private readonly LiveParties parties = day.Parties;
    private readonly Workbench bench = day.Bench;
    private readonly bool hasFallback = day.Problem.Scenario.Transfers.OnDecline == OnDecline.Direct;

    public Reservation Book(int number, Booking booking)
    {
        var (scenario, index) = (problem.Scenario, 2 * number);
        var asked = parties[number] = new(booking, Promise.Of(scenario, problem.Traffic, booking), Standing.Promised);
        var whole = parties.Whole(number);
        day.Recent.Add(new Asked(day.Now, whole.Pickup.Place, whole.Pickup.Closes - day.Now, whole.Penalty));
        if (Request.Of(problem, number) is null)
        {
            return Refuse(number);
        }

        // With a fallback the direct ride comes first, and a change is offered only where it would then save something.
        var direct = problem.Requests[index];
        var isDirect = hasFallback && seating.Seat(index, direct.Penalty, WorkToMakeRoom);
        if (isDirect)
        {
            parties[number] = whole.Legs == 2 && whole.Modules == 1 && CheaperChange(number, whole) is { } cheaper
                ? asked with { Standing = Standing.Offered, Change = cheaper }
                : asked;
        }
        else
        {
            problem.Requests[index] = whole;
            if ((hasFallback && whole.Legs == direct.Legs) || !seating.Seat(index, whole.Penalty, WorkToMakeRoom))
            {
                return Refuse(number);
            }

            var changes = whole.Modules == 1 && day.Nodes[whole.Pickup.Id + 2].Tour != Node.None;
            Hold(number, changes ? asked with { Standing = Standing.Offered, Change = ChangeOf(whole, hasFallback: false) } : asked);
        }

        seating.Improve(index, WorkToImprove);
        return parties[number];
    }

    public void Reply(int number, bool accepts)
    {
        var (offered, index) = (parties[number], 2 * number);
        var direct = offered with { Standing = Standing.Promised, Change = null };
        if (offered is not { Standing: Standing.Offered, Change: { } change })
        {
            return;
        }

        if (change.HasFallback)
        {
            // Where the change no longer fits, the party keeps its direct ride.
            Hold(number, accepts && Agree(number, change) is { } agreed ? direct with { Change = agreed } : direct);
        }
        else if (accepts)
        {
            parties[number] = offered with { Standing = Standing.Promised };
        }
        else
        {
            Release(number);
            parties[number] = direct;
            if (!hasFallback || !seating.Seat(index, problem.Requests[index].Penalty, WorkToMakeRoom))
            {
                parties[number] = offered with { Standing = Standing.Declined };
            }
        }
    }

    public void Cancel(int number)
    {
        if (parties[number].Standing is Standing.Offered or Standing.Promised && seating.IsWaiting(2 * number))
        {
            Release(number);
            parties[number] = parties[number] with { Standing = Standing.Cancelled };
            seating.Improve(2 * number, WorkToImprove / 4);
            mending.RetryLost();
        }
    }

    /// <summary>Only places that are free as the plan stands are tried, so a time that is named will work if it is booked now.</summary>
    public IReadOnlyList<int> ShiftsThatWork(int number)
    {
        var (refused, start) = (parties[number], bench.Here);
        bool Works(int shift)
        {
            var booking = refused.Booking;
            booking = booking with
            {
                TimeSeconds = booking.TimeSeconds + shift,
                EarliestSeconds = booking.EarliestSeconds + shift,
                LatestSeconds = booking.LatestSeconds + shift,
                ArriveAfterSeconds = booking.ArriveAfterSeconds + shift,
                ArriveBySeconds = booking.ArriveBySeconds + shift,
            };
            if (refused.Promise.BoardFrom + shift < day.Now)
            {
                return false;
            }

            parties[number] = refused with { Booking = booking, Promise = Promise.Of(problem.Scenario, problem.Traffic, booking) };
            var request = problem.Requests[2 * number];
            var works = Request.Of(problem, number) is not null
                && day.Stepper.Serving.Try(request, request.Penalty + problem.ModuleCost, day.Dice);
            bench.Undo(start);
            return works;
        }

        var steps = Enumerable.Range(1, refused.Standing == Standing.Refused ? FarthestShiftSeconds / ShiftSeconds : 0);
        int[] shifts = [.. ((int[])[-1, 1]).SelectMany(sign => steps.Select(step => sign * step * ShiftSeconds).Where(Works).Take(1))];
        if (refused.Standing == Standing.Refused)
        {
            parties[number] = refused;
        }

        return shifts;
    }

    private Reservation Refuse(int number)
    {
        var (booking, promise, _) = parties[number];
        var spare = Enumerable.Range(0, bench.TourCount).Count(bench.IsUnused) >= booking.ModulesIn(problem.Scenario.Fleet);
        var reason = BookingObstacles.Of(problem.Scenario, problem.Limits, problem.Traffic, booking, promise)
            ?? (spare ? UnplannedReason.NotWorthServing : UnplannedReason.FleetBusy);
        return parties[number] = new Reservation(booking, promise, Standing.Refused) { Reason = reason };
    }

    private void Release(int number)
    {
        foreach (var request in parties.RequestsOf(number).Reverse())
        {
            seating.Unseat(request);
        }

        mending.Forget(number);
    }

    /// <summary>Records a reservation whose rides are on the workbench, and lets the search move each of them.</summary>
    private void Hold(int number, Reservation reservation)
    {
        parties[number] = reservation;
        using var force = bench.Force();
        foreach (var index in parties.RequestsOf(number))
        {
            day.Stepper.Ruin.Allow(index, true);
            var request = problem.Requests[index];
            foreach (var door in LiveParties.HoldsChange(reservation) ? [request.Pickup, request.Dropoff] : Array.Empty<Node>())
            {
                // The incentive is now owed wherever the rides go.
                bench.SetFee(door.Id, door.Fee);
                bench.SetWindow(door.Id, door.Opens, door.Closes);
            }
        }
    }

    private Change ChangeOf(Request request, bool hasFallback)
    {
        var (id, booking) = (request.Pickup.Id, problem.Scenario.Bookings[request.Booking]);
        var (alight, onward) = (day.Nodes[id + 1], day.Nodes[id + 2]);
        var (station, wait) = (problem.Places.Stations[onward.Place], onward.Early - alight.Early);
        var incentive = parties.OfferAt(request, onward.Place, wait).Incentive;
        return new Change(station, incentive, hasFallback, day.Nodes[id].Early, alight.Early, onward.Early)
        {
            ExtraMinutes = ExtraMinutes.Of(problem.Scenario.Network, booking, station, wait),
        };
    }

    /// <summary>A change that is expected to cost less than the direct ride that the party has, and keeps if it declines.</summary>
    private Change? CheaperChange(int number, Request whole)
    {
        var start = bench.Here;
        var freed = bench.Remove(problem.Requests[2 * number]) && day.Stepper.Rules.AllowRuin();
        var (saving, changing) = (start.Cost - bench.Cost, day.Stepper.Serving.Changing);
        var request = whole with { Penalty = saving };
        var change = freed && saving > 0 && changing.MayBeat(request, saving) && changing.Try(request, saving, day.Dice)
            ? ChangeOf(request, hasFallback: true)
            : null;
        bench.Undo(start);
        return change;
    }

    private Change? Agree(int number, Change offered)
    {
        var (start, whole) = (bench.Here, parties.Whole(number));
        var offer = new TransferOffer(problem.Places.Of(offered.Station), offered.Incentive, 1, 0);
        var longest = parties.WaitAtChange(number).Most;
        for (var tried = 0; tried < TriesForAgreedChange && seating.IsSeated(2 * number); tried++)
        {
            if (bench.Remove(problem.Requests[2 * number]) && day.Stepper.Rules.AllowRuin()
                && day.Stepper.Serving.Changing.Insert(whole, offer, longest, start.Cost + whole.Penalty, day.Dice))
            {
                return ChangeOf(whole, hasFallback: true) with { Incentive = offered.Incentive, ExtraMinutes = offered.ExtraMinutes };
            }

            bench.Undo(start);
        }

        return null;
    }
}
