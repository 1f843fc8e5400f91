namespace ModularBus.Twin.Simulation;

/// <summary>A bus at a station, as riders and the journal know it.</summary>
internal interface IStop
{
    int Station { get; }

    int SlotSeconds { get; }

    int Bus { get; }

    /// <summary>The bus's minutes on links so far, by which a slot counts riding time.</summary>
    double RunMinutes { get; }
}
