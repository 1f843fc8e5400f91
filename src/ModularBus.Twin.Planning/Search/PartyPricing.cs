using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>Follows a party along the buses as they now run, and values it.</summary>
internal sealed class PartyPricing(SlotProblem problem, BusState[] buses)
{
    /// <summary>
    /// Sets the party's rides and saving. Each party takes the incentive level that suits it best; the draft settles on one
    /// level for each stop.
    /// </summary>
    /// <returns>False, with the party unchanged, where the buses no longer make its pathway.</returns>
    public bool Follow(Party party)
    {
        var (origin, destination, _) = problem.Groups[party.Group];
        var bus = buses[party.Bus];
        var through = new Hop(party.Bus, bus.StopAt[origin], bus.StopAt[destination]);
        if (through.Board < 0 || (party.Staying > 0 && through.Alight <= through.Board))
        {
            return false;
        }

        var saving = party.Staying == 0
            ? 0
            : party.Staying * (problem.UnservedCost - bus.RideCost(through.Board, through.Alight));
        if (party.Changing > 0)
        {
            var next = buses[party.OnwardBus];
            var feeder = through with { Alight = bus.StopAt[party.Station] };
            var onward = new Hop(party.OnwardBus, next.StopAt[party.Station], next.StopAt[destination]);
            if (!IsPathway(party.Group, feeder, onward) || !problem.Timing.Allows(Gap(feeder, onward)))
            {
                return false;
            }

            saving += ChangeSaving(feeder, onward, party.Staying, party.Changing);
            (party.Feeder, party.Onward) = (feeder, onward);
        }

        (party.Through, party.Saving) = (through, saving);
        return true;
    }

    /// <summary>
    /// Whether two rides run forwards, meet where riders may change, and pass neither the group's origin nor its destination.
    /// </summary>
    public bool IsPathway(int group, Hop feeder, Hop onward)
    {
        var (origin, destination, _) = problem.Groups[group];
        var (early, back) = (buses[feeder.Bus].StopAt[destination], buses[onward.Bus].StopAt[origin]);
        return feeder.Board < feeder.Alight && onward.Board >= 0 && onward.Board < onward.Alight
            && problem.Roads.AllowsTransfers[buses[feeder.Bus].Calls[feeder.Alight].Station]
            && (early < feeder.Board || early > feeder.Alight)
            && (back < onward.Board || back > onward.Alight);
    }

    /// <summary>The seconds from the feeder's arrival to the onward departure.</summary>
    public int Gap(Hop feeder, Hop onward) =>
        buses[onward.Bus].Working!.Depart(onward.Board) - buses[feeder.Bus].Working!.Arrive(feeder.Alight);

    /// <summary>What those who change save together. On board, some level must find enough volunteers.</summary>
    public double ChangeSaving(Hop feeder, Hop onward, int staying, int changing)
    {
        var rideCost =
            buses[feeder.Bus].RideCost(feeder.Board, feeder.Alight) + buses[onward.Bus].RideCost(onward.Board, onward.Alight);
        var willingness = problem.Willingness.At(feeder.Bus, buses[feeder.Bus].Calls[feeder.Alight].Station);
        if (problem.Offers == OfferKind.Advance)
        {
            return changing * problem.BestAdvanceSaving(willingness, rideCost);
        }

        var level = 0;
        while (problem.Willingness.Quota(staying + changing, willingness[level]) < changing)
        {
            level++;
        }

        return changing * (problem.UnservedCost - rideCost - problem.IncentiveCosts[level] - SlotProblem.TransferTieBreak);
    }
}
