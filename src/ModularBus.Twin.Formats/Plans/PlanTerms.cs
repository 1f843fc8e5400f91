using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Reads the values of a plan file that take their meaning from its scenario.</summary>
internal static class PlanTerms
{
    public static int Station(this PlanValue id, Scenario scenario)
    {
        var (text, stations) = (id.Text().Trim(), scenario.Network.Stations);
        return scenario.Network.FindStation(text) ?? throw id.Fault(
            $"The scenario has no station with the id \"{text}\".",
            stations.FirstOrDefault(station => string.Equals(station.Name, text, StringComparison.OrdinalIgnoreCase)) is { } named
                ? $"Write its id, \"{named.Id}\"."
                : $"Use one of its ids, such as \"{stations[0].Id}\", or give the scenario that the plan was made for.");
    }

    public static int Time(this PlanValue time, Scenario scenario)
    {
        var text = time.Text();
        try
        {
            return scenario.Day.Parse(text);
        }
        catch (InputException mistake)
        {
            throw time.Fault(mistake.Cause, mistake.Remedy);
        }
    }

    /// <summary>A stop as it is written: a station with its times, or just a station's id.</summary>
    public static (int Station, int? Arrive, int? Depart) Stop(this PlanValue stop, Scenario scenario) => (
        (stop.IsObject ? stop.WithKeys("station", "arrive", "depart").Get("station") : stop).Station(scenario),
        stop.Find("arrive")?.Time(scenario),
        stop.Find("depart")?.Time(scenario));

    /// <summary>What is left out is the scenario's.</summary>
    /// <param name="seed">Fixes the draws where the belief states no seed.</param>
    public static Belief Belief(this PlanValue? belief, Scenario scenario, long seed)
    {
        belief?.WithKeys("constant", "perIncentive", "constantSd", "perIncentiveSd", "perExtraMinute", "draws", "seed");
        var usual = scenario.BelievedRiders;
        return new Belief(
            new ChoiceModel(
                belief?.Find("constant")?.Number(-100, 100) ?? usual.Constant,
                belief?.Find("perIncentive")?.Number(-100, 100) ?? usual.PerIncentive,
                belief?.Find("constantSd")?.Number(0, 100) ?? usual.ConstantSd,
                belief?.Find("perIncentiveSd")?.Number(0, 100) ?? usual.PerIncentiveSd)
            {
                PerExtraMinute = belief?.Find("perExtraMinute")?.Number(-100, 0) ?? usual.PerExtraMinute,
            },
            belief?.Find("draws") is not { } draws ? scenario.Transfers.Draws
                : draws.Text() == Draws.Exact.ToString() ? Draws.Exact
                : new Draws((int)draws.Whole(1, Draws.Most)),
            belief?.Find("seed")?.Whole(long.MinValue, long.MaxValue) ?? seed);
    }
}
