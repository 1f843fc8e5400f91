using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>A transfer of one group, from the call at which its riders leave the feeder.</summary>
internal sealed class Transfer(PlannedTransfer planned, Group group, IStop stop, Tally<TransferCount> tally)
{
    public PlannedTransfer Planned => planned;

    public Group Group => group;

    public IStop Stop => stop;

    /// <summary>That call, for a transfer that is in the timetable.</summary>
    public Call At => (Call)stop;

    public Tally<TransferCount> Tally => tally;

    /// <summary>With offers on board, the passage that each volunteer in turn is given.</summary>
    public List<Passage> OnwardSeats { get; } = [];
}
