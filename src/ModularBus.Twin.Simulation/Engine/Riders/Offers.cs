using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>Puts offers to the true riders. A party draws one pair of Gumbel errors for each offer.</summary>
internal sealed class Offers(SimulatedDay day)
{
    private readonly ChoiceModel riders = day.Scenario.TrueRiders;

    /// <summary>A party's first offer has the same errors in every plan, wherever it is made; so has the second.</summary>
    public bool Ask(Party party, Transfer transfer, int seconds)
    {
        var accepts = riders.WithExtraMinutes(transfer.Planned.ExtraMinutes).Accepts(
            transfer.Planned.Offer.Incentive,
            day.Key(Purpose.Tastes).With(party.Identity),
            day.Key(Purpose.Answer).With(party.Identity).With(party.Today.Offers++));
        var (slot, accepted) = (party.Slot.Tally, accepts ? party.Riders : 0);
        slot[Measure.Offers] += party.Riders;
        slot[Measure.Accepted] += accepted;
        transfer.Tally[TransferCount.Offered] += party.Riders;
        transfer.Tally[TransferCount.Accepted] += accepted;
        day.Journal?.NoteAnswer(seconds, party, transfer, accepts);
        return accepts;
    }
}
