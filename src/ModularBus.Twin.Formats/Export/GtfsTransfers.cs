using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>The ways in which a plan's riders get from one trip of a feed to another.</summary>
internal static class GtfsTransfers
{
    private const int Timed = 1;
    private const int InSeat = 4;

    /// <param name="notes">Is told of transfers that the timetable does not make, which are left out.</param>
    public static IEnumerable<(int Station, Run From, Run To, int Type)> In(GeneralPlan plan, Notes notes)
    {
        var changes = (
            from change in plan.Journeys.SelectMany(journey => journey.Connections)
            let alight = change.Feeder.Alight
            where alight.Run != change.Onward.Board.Run
            select (Link: (plan[alight].Station, From: alight.Run, To: change.Onward.Board.Run),
                Connects: change.SpareSeconds(plan.Scenario.Transfers) >= 0)).Distinct().ToList();
        if (changes.Count(change => !change.Connects) is > 0 and var missed)
        {
            notes.Add("The plan is not synchronized. Left out of transfers.txt: "
                + $"{Spelling.Count(missed, "transfer")} with too little time to change.");
        }

        var stays =
            from ride in plan.Journeys.SelectMany(journey => journey.Rides)
            let runs = plan.Along(ride).Select(visit => visit.Run).Distinct().ToList()
            from pair in runs.Zip(runs.Skip(1))
            select (Link: (plan.Runs[pair.Second].Stops[0].Station, From: pair.First, To: pair.Second), Type: InSeat);

        // A feed has one row for two trips at a stop. Where some riders stay seated and others change module, it says the first.
        return stays.Concat(changes.Where(change => change.Connects).Select(change => (change.Link, Type: Timed)))
            .DistinctBy(row => row.Link)
            .Select(row => (row.Link.Station, From: plan.Runs[row.Link.From], To: plan.Runs[row.Link.To], row.Type))
            .OrderBy(row => (row.From.SlotSeconds, row.From.Bus, row.To.SlotSeconds, row.To.Bus, row.Station));
    }
}
