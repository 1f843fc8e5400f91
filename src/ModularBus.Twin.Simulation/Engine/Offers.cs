using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Puts offers to the true riders, each of whom draws a pair of Gumbel errors for each offer.</summary>
internal sealed class Offers(SimulatedDay day)
{
    private readonly ChoiceModel riders = day.Scenario.TrueRiders;

    /// <summary>A rider's first offer has the same errors in every plan, wherever it is made; so has the second.</summary>
    public bool Ask(Rider rider, Transfer transfer, int seconds)
    {
        var accepts = riders.Accepts(
            transfer.Planned.Offer.Incentive,
            day.Key(Purpose.Tastes).With(rider.Identity),
            day.Key(Purpose.Answer).With(rider.Identity).With(rider.Today.Offers++));
        var slot = rider.Slot.Tally;
        slot[Measure.Offers]++;
        slot[Measure.Accepted] += accepts ? 1 : 0;
        transfer.Tally[TransferCount.Offered]++;
        transfer.Tally[TransferCount.Accepted] += accepts ? 1 : 0;
        day.Journal?.NoteAnswer(seconds, rider, transfer, accepts);
        return accepts;
    }

    /// <summary>
    /// Asks all of each group aboard. Volunteers change while onward seats last, and the rest keep their seats.
    /// </summary>
    public void MakeOnBoard(Call call)
    {
        foreach (var transfer in call.OffersOnBoard)
        {
            ref var aboard = ref call.Towards(transfer.Group.Destination).Alighting;
            var changed = 0;
            foreach (var rider in aboard.Drain())
            {
                if (rider.Group == transfer.Group && !rider.Today.OnSpareSeat)
                {
                    rider.Today.Transfer = transfer;
                    if (Ask(rider, transfer, day.Now) && changed < transfer.OnwardSeats.Count)
                    {
                        day.Platforms.Change(rider, transfer, transfer.OnwardSeats[changed++]);
                        continue;
                    }
                }

                aboard.Add(rider);
            }
        }
    }
}
