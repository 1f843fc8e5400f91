namespace ModularBus.Twin.Planning;

/// <summary>
/// The Lagrangian bound of one fleet. With a price on each seat in place of the limit (9), riders choose their pathways and
/// buses their sizes one by one. Any prices give a valid bound; subgradient steps raise it.
/// </summary>
internal sealed class SeatPrices(SlotProblem problem, PathwayGraph graph)
{
    private const double FirstStride = 1.5;
    private const double ShrinkOnMiss = 0.8;
    private const double Momentum = 0.3;

    private double[] worth = [];
    private double[] riders = [];
    private (int Stretch, double Share)[] changing = [];

    /// <summary>The stretches valued so far, as a measure of work.</summary>
    public long Work { get; private set; }

    /// <summary>The best bound found. It stops at <paramref name="cutoff"/>.</summary>
    /// <param name="sizes">Modules by bus; 0 for any number up to <paramref name="largest"/>.</param>
    /// <param name="prices">By the fleet's stop from which a link leaves: where to start, and then the best found.</param>
    public double Raise(FleetBus[] fleet, int[] sizes, int largest, Span<double> prices, double cutoff, int steps)
    {
        if (worth.Length < graph.Stretches.Length)
        {
            var room = 2 * graph.Stretches.Length;
            (worth, riders, changing) = (new double[room], new double[room], new (int, double)[room]);
        }

        Span<double> trial = stackalloc double[prices.Length];
        Span<double> excess = stackalloc double[prices.Length];
        Span<double> direction = stackalloc double[prices.Length];
        prices.CopyTo(trial);
        var (best, stride) = (double.NegativeInfinity, FirstStride);
        for (var step = 0; step < steps; step++)
        {
            var bound = problem.CostOfNoService - RidersSaving(trial, excess) + BusesCost(fleet, sizes, largest, trial, excess);
            if (bound > best)
            {
                best = bound;
                trial.CopyTo(prices);
            }
            else
            {
                stride *= ShrinkOnMiss;
            }

            var length = 0.0;
            for (var stop = 0; stop < trial.Length; stop++)
            {
                var heading = excess[stop] + (Momentum * direction[stop]);
                direction[stop] = trial[stop] > 0 ? heading : Math.Max(0, heading);
                length += direction[stop] * direction[stop];
            }

            if (best >= cutoff || length < 1e-9)
            {
                break;
            }

            // Polyak's step, aimed a little past the cutoff so that it is reached and not only approached.
            var size = stride * (cutoff + (0.1 * problem.UnservedCost) - bound) / length;
            for (var stop = 0; stop < trial.Length; stop++)
            {
                trial[stop] = Math.Max(0, trial[stop] + (size * direction[stop]));
            }
        }

        return best;
    }

    /// <param name="load">Receives the riders who leave each stop.</param>
    private double RidersSaving(ReadOnlySpan<double> prices, Span<double> load)
    {
        Span<double> fare = stackalloc double[prices.Length];
        for (var stop = 1; stop < prices.Length; stop++)
        {
            fare[stop] = fare[stop - 1] + prices[stop - 1];
        }

        var stretches = graph.Stretches;
        Work += stretches.Length;
        worth[PathwayGraph.Stranded] = -1e18;
        for (var index = PathwayGraph.Stranded + 1; index < stretches.Length; index++)
        {
            ref readonly var stretch = ref stretches[index];
            worth[index] = stretch.Saving - fare[stretch.To] + fare[stretch.From] + (stretch.Shares is null ? worth[stretch.Next] : WorthWithOffer(stretch, index));
            riders[index] = 0;
        }

        var saving = 0.0;
        foreach (var (count, firstStretches) in graph.Groups)
        {
            if (Best(firstStretches) is var first && worth[first] > 0)
            {
                saving += count * worth[first];
                riders[first] += count;
            }
        }

        CountLoad(load);
        return saving;
    }

    private double WorthWithOffer(in Stretch stretch, int index)
    {
        var (onward, staying) = (Best(stretch.Changes), worth[stretch.Next]);
        var (best, bestShare) = (staying, 0.0);
        for (var level = 0; level < stretch.Shares!.Length; level++)
        {
            var share = stretch.Shares[level];
            var mixed = ((1 - share) * staying) + (share * (worth[onward] - problem.IncentiveCosts[level] - SlotProblem.TransferTieBreak));
            (best, bestShare) = mixed > best ? (mixed, share) : (best, bestShare);
        }

        changing[index] = (onward, bestShare);
        return best;
    }

    private int Best(StretchSet choice)
    {
        var best = PathwayGraph.Stranded;
        foreach (var option in graph.Options.Slice(choice.First, choice.Count))
        {
            best = worth[option] > worth[best] ? option : best;
        }

        return best;
    }

    private void CountLoad(Span<double> load)
    {
        load.Clear();
        var stretches = graph.Stretches;
        for (var index = stretches.Length - 1; index > PathwayGraph.Stranded; index--)
        {
            if (riders[index] is > 0 and var count)
            {
                ref readonly var stretch = ref stretches[index];
                var (onward, share) = stretch.Shares is null ? default : changing[index];
                load[stretch.From] += count;
                load[stretch.To] -= count;
                riders[stretch.Next] += count * (1 - share);
                riders[onward] += count * share;
            }
        }

        for (var stop = 1; stop < load.Length; stop++)
        {
            load[stop] += load[stop - 1];
        }
    }

    /// <summary>Running costs less the seats' worth, at each bus's best size. The seats are taken off the load.</summary>
    private double BusesCost(FleetBus[] fleet, int[] sizes, int largest, ReadOnlySpan<double> prices, Span<double> load)
    {
        var total = 0.0;
        for (var bus = 0; bus < fleet.Length; bus++)
        {
            var (route, _, first, _) = fleet[bus];
            var seatWorth = 0.0;
            foreach (var price in prices.Slice(first, route.LinkCount))
            {
                seatWorth += price;
            }

            var (least, seats) = (double.PositiveInfinity, 0);
            for (var size = Math.Max(1, sizes[bus]); size <= (sizes[bus] > 0 ? sizes[bus] : largest); size++)
            {
                var cost = (route.Km * problem.CostPerKm[size]) - (size * problem.SeatsPerModule * seatWorth);
                (least, seats) = cost < least ? (cost, size * problem.SeatsPerModule) : (least, seats);
            }

            total += least;
            foreach (ref var held in load.Slice(first, route.LinkCount))
            {
                held -= seats;
            }
        }

        return total;
    }
}
