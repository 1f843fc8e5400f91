namespace ModularBus.Twin.Simulation;

/// <summary>Reads a result out of the moments of a ledger.</summary>
internal static class Summary
{
    public static SimulationResult Of(
        Schedule schedule, Moments moments, SimulationOptions options, IReadOnlyList<Replication> days)
    {
        Figures<Estimate> FiguresOf(Tally<Measure> tally) =>
            new([.. Enum.GetValues<Measure>().Select(measure => moments[tally.PlaceOf(measure)])]);

        return new SimulationResult(
            options.Seed,
            options.Replications,
            FiguresOf(schedule.Tally),
            [
                .. schedule.Slots.Select(slot => new SlotResult(
                    slot.Seconds,
                    FiguresOf(slot.Tally),
                    [.. slot.Transfers.Select(transfer => Of(transfer, moments))],
                    [.. slot.Buses.Select(trip => Of(trip, moments))])),
            ],
            days);
    }

    private static TransferResult Of(Transfer transfer, Moments moments)
    {
        Estimate Read(TransferCount count) => moments[transfer.Tally.PlaceOf(count)];
        return new TransferResult(
            transfer.Planned,
            Read(TransferCount.Offered),
            Read(TransferCount.Accepted),
            Read(TransferCount.Completed),
            Read(TransferCount.Missed),
            Read(TransferCount.Lost),
            Read(TransferCount.FellShort));
    }

    private static BusResult Of(Trip trip, Moments moments)
    {
        Estimate Read(BusCount count) => moments[trip.Tally.PlaceOf(count)];
        return new BusResult(
            trip.Bus,
            Read(BusCount.StartDelayMinutes),
            Read(BusCount.EndDelayMinutes),
            Read(BusCount.Unfinished),
            Read(BusCount.Denied),
            Read(BusCount.Failed),
            Read(BusCount.Lost));
    }
}
