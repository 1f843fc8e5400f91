using ModularBus.Twin.Core;

namespace ModularBus.Twin.Simulation;

/// <summary>A planned transfer of one group, from the call at which its riders leave the feeder.</summary>
internal sealed class Transfer(PlannedTransfer planned, Group group, Call at, Tally<TransferCount> tally)
{
    public PlannedTransfer Planned => planned;

    public Group Group => group;

    public Call At => at;

    public Tally<TransferCount> Tally => tally;

    /// <summary>With offers on board, the passage that each volunteer in turn is given.</summary>
    public List<Passage> OnwardSeats { get; } = [];
}
