namespace ModularBus.Twin.Planning;

/// <summary>
/// Serves a request with one change of module. The two rides get windows at the change within which any times connect, so each
/// tour can then be changed with no regard to the other.
/// </summary>
internal sealed class Changing(DayProblem problem, Workbench bench, DutyRuleSet rules, Insertion insertion)
{
    private const int PlacesTried = 2;

    private readonly Places places = problem.Places;
    private readonly TransferOffers offers = new(problem);

    public bool MayBeat(Request request, double cost)
    {
        // Nearly always a direct ride costs next to nothing, and the places need not be looked up.
        return cost > problem.RideCost / 100 && offers.For(request) is [var first, ..] && first.Fee < cost;
    }

    public bool Try(Request request, double most, Dice dice)
    {
        var (start, all) = (bench.Here, offers.For(request));
        for (var tried = 0; tried < Math.Min(PlacesTried, all.Length); tried++)
        {
            var drawn = all[Math.Min(dice.Below(all.Length), dice.Below(all.Length))];
            var (offer, longest) = offers.WithLongestWait(request, drawn, dice);
            if (offer.Fee < most && Insert(request, offer, longest, start.Cost + most, dice) && bench.Cost < start.Cost + most)
            {
                return true;
            }

            bench.Undo(start);
        }

        return false;
    }

    /// <summary>Serves it by way of one offer, with a wait of at most <paramref name="longest"/> seconds.</summary>
    public bool Insert(Request request, TransferOffer offer, int longest, double limit, Dice dice)
    {
        var (share, least) = ((float)offer.Share, offers.Wait(request).Least);
        var (first, last) = (request.Pickup, request.Dropoff);
        (first.CostPerSecond, last.CostPerSecond, last.Fee, last.Id) = (share * first.CostPerSecond, share * last.CostPerSecond, share * last.Fee, first.Id + 3);
        var boardsBy = places.Departure(last.Closes, places.From[offer.Place][last.Place].Seconds) - first.ServiceSeconds;
        var alight = last with { Id = first.Id + 1, Place = offer.Place, Opens = 0, Closes = boardsBy - least, CostPerSecond = 0, Fee = (float)offer.Fee };

        // The cost of the party's time comes with the second ride. Where it counts from boarding, the first must not gain by it.
        var ahead = first.CostPerSecond * first.Opens;
        (first.Fee, last.Fee) = (-ahead, last.Fee + ahead);
        if (!insertion.Try(first, alight, request.MaxRideSeconds, limit - bench.Cost, dice))
        {
            return false;
        }

        var feeder = bench.Nodes[alight.Id];
        var board = first with
        {
            Id = first.Id + 2,
            Place = offer.Place,
            Opens = feeder.Early + least,
            Closes = Math.Min(boardsBy, feeder.Late + longest),
            CostPerSecond = 0,
            Fee = 0,
        };
        if (!insertion.Try(board, last, request.MaxRideSeconds, limit - bench.Cost, dice, notIn: feeder.Tour))
        {
            return false;
        }

        // The slack that both have is shared between them at random.
        var onward = bench.Nodes[board.Id];
        var alightsFrom = Math.Max(feeder.Early, onward.Early - longest);
        var alightsBy = alightsFrom + dice.Below(1 + Math.Max(0, Math.Min(longest - least, onward.Late - least - alightsFrom) / 2));
        var boards = bench.Nodes[first.Id].Early;
        return bench.Narrow(alight.Id, alightsFrom, alightsBy) && bench.Narrow(board.Id, alightsBy + least, alightsFrom + longest)
            && (request.MaxRideSeconds >= last.Closes - first.Opens
                || (bench.Narrow(first.Id, boards, first.Closes) && bench.Narrow(last.Id, 0, boards + request.MaxRideSeconds)))
            && rules.Allow(feeder.Tour, first.Id, alight.Id) && rules.Allow(onward.Tour, board.Id, last.Id);
    }
}
