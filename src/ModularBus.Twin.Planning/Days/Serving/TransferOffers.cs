using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>The best incentive for asking one party to change at one place.</summary>
/// <param name="Share">P̂.</param>
/// <param name="Fee">The expected cost of the incentive, and of the party declining.</param>
internal readonly record struct TransferOffer(int Place, double Incentive, double Share, double Fee);

/// <summary>Works out where each party could change, and for what incentive. It belongs to one thread.</summary>
internal sealed class TransferOffers(DayProblem problem)
{
    private const int MostPlaces = 16;

    private readonly TransferSettings settings = problem.Scenario.Transfers;
    private readonly Dictionary<(int Slot, int Place, int ExtraMinutes), double[]> shares = [];
    private readonly TransferOffer[]?[] known = new TransferOffer[]?[problem.Requests.Length];

    /// <summary>The seconds from the start of alighting to the start of boarding.</summary>
    public (int Least, int Most) Wait(Request request)
    {
        var least = Math.Max(RunningTimes.WholeSeconds(settings.MinTransferMinutes), request.Dropoff.ServiceSeconds);
        var most = Math.Max(least, RunningTimes.WholeSeconds(settings.MaxTransferWaitMinutes));
        return (Math.Min(most, least + RunningTimes.WholeSeconds(settings.SlackMinutes)), most);
    }

    /// <summary>
    /// Where riders mind the wait, an offer holds only up to some wait. This draws one, short ones most often, and prices it.
    /// </summary>
    public (TransferOffer Offer, int LongestWait) WithLongestWait(Request request, TransferOffer offer, Dice dice)
    {
        var (least, most) = Wait(request);
        if (settings.PerExtraMinute == 0)
        {
            return (offer, most);
        }

        var choices = 2 + ((most - least) / 60);
        var wait = Math.Min(most, least + (60 * Math.Min(dice.Below(choices), dice.Below(choices))));
        return (At(request, offer.Place, wait), wait);
    }

    /// <summary>The places at which a change fits the promise and is better than no ride, by their fee and their detour.</summary>
    public TransferOffer[] For(Request request) => known[problem.RequestOfLeg[request.Pickup.Id / 2]] ??= Find(request);

    /// <summary>The level with the least expected cost, for a party that waits this long at the change.</summary>
    public TransferOffer At(Request request, int place, int waitSeconds)
    {
        var (scenario, places) = (problem.Scenario, problem.Places);
        var booking = scenario.Bookings[request.Booking];
        var extra = settings.PerExtraMinute == 0
            ? 0
            : ExtraMinutes.Of(scenario.Network, booking, places.Stations[place], waitSeconds);
        var key = settings.Draws.Count is null ? (0, 0, extra) : (booking.SlotSeconds, place, extra);
        if (!shares.TryGetValue(key, out var byLevel))
        {
            var station = scenario.Network.Stations[places.Stations[place]];
            shares[key] = byLevel =
                problem.Belief!.WithExtraMinutes(extra).WillingnessByLevel(booking.SlotSeconds, 0, station, [.. settings.Incentives]);
        }

        var riding = request.Dropoff.CostPerSecond * (double)(Via(request, place).Seconds + Wait(request).Least);
        return byLevel.Zip(settings.Incentives, (share, level) => new TransferOffer(
                place, level, share, (share * scenario.Costs.Weigh(0, level * booking.Riders, 0, 0).Incentives) + ((1 - share) * request.Penalty)))
            .MinBy(offer => offer.Fee + (offer.Share * riding));
    }

    private TransferOffer[] Find(Request request)
    {
        var (pickup, dropoff, places) = (request.Pickup, request.Dropoff, problem.Places);
        var standing = (2 * pickup.ServiceSeconds) + Wait(request).Least;
        var latest = Math.Min(dropoff.Closes - pickup.Opens, request.MaxRideSeconds);
        return
        [
            .. Enumerable.Range(1, places.Stations.Length - 1)
                .Where(place => place != pickup.Place && place != dropoff.Place
                    && places.Arrival(pickup.Opens + standing, Via(request, place).Seconds) - pickup.Opens <= latest
                    && problem.Scenario.Network.Stations[places.Stations[place]].AllowsTransfers)
                .OrderBy(place => Via(request, place).Km).Take(2 * MostPlaces)
                .Select(place => At(request, place, Wait(request).Least))
                .Where(offer => offer.Fee < request.Penalty)
                .OrderBy(offer => offer.Fee + (Via(request, offer.Place).Km * problem.CostPerKm)).Take(MostPlaces),
        ];
    }

    private Gap Via(Request request, int place)
    {
        var (there, onward) = (problem.Places.From[request.Pickup.Place][place], problem.Places.To[request.Dropoff.Place][place]);
        return new Gap(there.Seconds + onward.Seconds, there.Km + onward.Km);
    }
}
