namespace ModularBus.Twin.Formats;

/// <summary>The time and the length of the way from every station to every other.</summary>
internal sealed class TravelTimes(int stations)
{
    private readonly double[][] minutes = [.. Enumerable.Range(0, stations).Select(_ => NoWays(stations))];
    private readonly float[] km = new float[stations * stations];

    public int Stations => stations;

    /// <summary>The minutes are infinite where there is no way, and from a station to itself.</summary>
    public (double Minutes, double Km) this[int from, int to]
    {
        get => (minutes[from][to], km[(from * stations) + to]);
        set => (minutes[from][to], km[(from * stations) + to]) = (value.Minutes, (float)value.Km);
    }

    public static double[] NoWays(int count) => [.. Enumerable.Repeat(double.PositiveInfinity, count)];

    public bool Leads(int from, int to) => double.IsFinite(minutes[from][to]);

    /// <summary>The pairs that have a way.</summary>
    public IEnumerable<(int From, int To)> Pairs()
    {
        for (var from = 0; from < stations; from++)
        {
            for (var to = 0; to < stations; to++)
            {
                if (Leads(from, to))
                {
                    yield return (from, to);
                }
            }
        }
    }

    /// <summary>The stations outside the largest group within which ways lead there and back.</summary>
    public int[] CutOff()
    {
        var all = Enumerable.Range(0, stations).ToArray();
        bool Joined(int one, int other) => one == other || (Leads(one, other) && Leads(other, one));
        var hub = all.MaxBy(one => all.Count(other => Joined(one, other)));
        return Array.FindAll(all, station => !Joined(hub, station));
    }
}
