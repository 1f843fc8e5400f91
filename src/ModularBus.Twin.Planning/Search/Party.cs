namespace ModularBus.Twin.Planning;

/// <summary>
/// Riders of one group who board one bus together in the search. Some stay on it to their destination, and some change to
/// one other bus. With onboard offers a party has both, since those who stay make up the group that (12) draws on.
/// </summary>
internal sealed class Party(int group, int bus, int staying, int changing = 0, int station = -1, int onwardBus = -1)
{
    public int Group { get; } = group;

    public int Bus { get; } = bus;

    public int Staying { get; } = staying;

    public int Changing { get; } = changing;

    public int Station { get; } = station;

    public int OnwardBus { get; } = onwardBus;

    public int Riders => Staying + Changing;

    /// <summary>For the whole party, on the routes as they now are.</summary>
    public double Saving { get; set; }

    /// <summary>The ride of those who stay.</summary>
    public Hop Through { get; set; }

    /// <summary>The first ride of those who change.</summary>
    public Hop Feeder { get; set; }

    /// <summary>The second ride of those who change.</summary>
    public Hop Onward { get; set; }

    public Party Copy() => new(Group, Bus, Staying, Changing, Station, OnwardBus)
    {
        Saving = Saving,
        Through = Through,
        Feeder = Feeder,
        Onward = Onward,
    };

    /// <summary>
    /// Whether it holds a seat on every link of a bus from <paramref name="first"/> to <paramref name="last"/>.
    /// </summary>
    public bool Covers(int bus, int first, int last)
    {
        var hop = bus != Bus ? Onward : Staying > 0 ? Through : Feeder;
        return (hop.Board <= first && last < hop.Alight)
            || (bus == Bus && Changing > 0 && Feeder.Board <= first && last < Feeder.Alight);
    }
}
