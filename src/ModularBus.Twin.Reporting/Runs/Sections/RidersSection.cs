using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>Who was served, why the rest were not, and how long riders waited.</summary>
internal static class RidersSection
{
    private const int MostPairs = 10;
    private const double Rounding = 1e-7;

    public static Section? Of(RunFacts facts, int replayedDay)
    {
        var (riders, served) = (facts.Mean(Measure.Riders), facts.Mean(Measure.Served));
        if (riders == 0)
        {
            return null;
        }

        var unplanned = Unplanned(facts);
        var causes = UnservedCause.In(facts, unplanned);
        var late = facts.Mean(Measure.LateBookings) is > 0 and var bookings
            ? $", of whom {Show.Mean(bookings)} booked late,"
            : ",";
        var summary = causes.Count == 0
            ? $"Every rider was served: {Show.Mean(riders)} a day."
            : $"Of {Show.Mean(riders)} riders a day{late} {Show.Mean(served)} were served and {Show.Mean(riders - served)} were not.";
        var outside = facts.IsWholeDay ? served - facts.Mean(Measure.PromiseKept) : 0;
        var promises = !facts.IsWholeDay || served == 0 ? ""
            : outside > Rounding ? $" Of those served, {Show.Mean(outside)} were outside their promise."
            : " All who were served were within their promise.";
        return new Section("riders", facts.IsWholeDay ? "Riders and promises" : "Riders", Html.Join(
            Blocks.Paragraph(summary + promises),
            facts.Slots.Count > 1 ? BySlot(facts) : Html.Empty,
            causes.Count > 0 ? Causes(causes, riders) : Html.Empty,
            unplanned.Count > 0 && !facts.IsWholeDay ? Pairs(facts, unplanned) : Html.Empty,
            served > 0 && facts.IsWholeDay ? RiderTimes.Spread(facts, replayedDay) : Html.Empty,
            served > 0 ? Waiting(facts) : Html.Empty));
    }

    private static List<UnplannedRiders> Unplanned(RunFacts facts) => facts.IsWholeDay
        ?
        [
            .. from refused in facts.Refused
               let party = facts.Plan.Bookings[refused.Booking]
               select new UnplannedRiders(party.Origin, party.Destination, party.Riders, refused.Reason),
        ]
        : [.. facts.Run.Plan.Slots.SelectMany(slot => UnplannedRiders.In(facts.Scenario, slot))];

    private static Html BySlot(RunFacts facts)
    {
        (string, string, Sum)[] delivered = facts.IsWholeDay
            ?
            [
                ("Within their promise", Palette.Blue, new(Measure.PromiseKept)),
                ("Served outside it", Palette.Orange, new(Measure.Served) { Less = [Measure.PromiseKept] }),
            ]
            : [("Served", Palette.Blue, new(Measure.Served))];
        return Blocks.Figure(
            facts.IsWholeDay ? "Promises kept through the day" : "What became of each slot's riders",
            SlotBars.Stacked(
                facts,
                $"Riders in each {facts.SlotWord}, by outcome",
                "Riders",
                [
                    .. delivered,
                    ("Refused", Palette.Grey, new(Measure.NotPlanned)),
                    ("Declined a transfer", Palette.Purple, new(Measure.Declined)),
                    ("No-show", Palette.Sky, new(Measure.NoShow)),
                    ("Lost on the way", Palette.Red, new(Measure.DeniedBoarding, Measure.MissedConnection, Measure.Stranded)),
                ]));
    }

    private static Html Causes(List<UnservedCause> causes, double riders) => Blocks.Figure(
        "Why riders went unserved",
        Table.Of("Why riders went unserved", causes)
            .Text("Reason", cause => Html.Of($"{cause.Name}<small>{cause.Meaning} {cause.Remedy}</small>"))
            .Number("Riders a day", cause => Html.Of(
                $"{(cause.Riders < 0.05 ? "<0.1" : Show.Number(cause.Riders, 1))}{Blocks.Meter(cause.Riders / causes[0].Riders)}"))
            .Number("Of all riders", cause => cause.Riders / riders < 0.0005 ? "<0.1%" : Show.Percent(cause.Riders / riders))
            .ToHtml());

    private static Html Pairs(RunFacts facts, List<UnplannedRiders> unplanned)
    {
        var pairs = unplanned.GroupBy(group => (group.Origin, group.Destination))
            .OrderByDescending(pair => pair.Sum(group => group.Riders)).ToList();
        var booked = facts.Plan.Bookings.ToLookup(group => (group.Origin, group.Destination), group => group.Riders);
        return Blocks.Details(
            pairs.Count > MostPairs
                ? $"The {MostPairs} journeys with the most riders left out of the plan"
                : "The journeys left out of the plan",
            Table.Of("Journeys left out of the plan", pairs.Take(MostPairs))
                .Text("Journey", pair => $"{facts.NameOf(pair.Key.Origin)} → {facts.NameOf(pair.Key.Destination)}")
                .Text("Main reason", pair => UnplannedWords.Of(
                    pair.GroupBy(group => group.Reason).MaxBy(reason => reason.Sum(group => group.Riders))!.Key).Name)
                .Number("Booked", pair => Show.Number(booked[pair.Key].Sum()))
                .Number("Left out", pair => Show.Number(pair.Sum(group => group.Riders)))
                .ToHtml());
    }

    private static Html Waiting(RunFacts facts)
    {
        var (plan, served) = (facts.Day.Predicted, facts.Mean(Measure.Served));
        Time PerRider(string name, string per, double predicted, Measure measure) =>
            new(name, $"{per}, for each rider served", predicted / plan.Served, facts.Mean(measure) / served);
        var between = new Time(
            "Wait between buses",
            "For each transfer",
            plan.TransferWaitMinutes / plan.Transfers,
            facts.Mean(Measure.TransferWaitMinutes) / facts.Mean(Measure.Transfers));
        var late = PerRider("Late at the destination", "Behind the timetable", 0, Measure.LateMinutes) with { Predicted = 0 };
        Time[] rows = facts.IsWholeDay
            ?
            [
                PerRider("Wait", "From the time asked", plan.StartWaitMinutes, Measure.StartWaitMinutes),
                .. facts.HasTransfers ? [between] : Array.Empty<Time>(),
                PerRider("Time aboard", "From boarding to alighting", plan.RidingMinutes, Measure.RidingMinutes),
                PerRider("Detour", "Beyond the direct ride", RiderTimes.DetourMinutes(facts.Plan), Measure.DetourMinutes),
                late,
            ]
            :
            [
                PerRider("Wait for the first bus", "From the slot time", plan.StartWaitMinutes, Measure.StartWaitMinutes),
                between,
                PerRider("In-vehicle time", "On links", plan.RidingMinutes, Measure.RidingMinutes),
                late,
            ];
        return Blocks.Figure(
            "Waiting and riding",
            Table.Of("Waiting and riding", rows)
                .Text("Mean time", row => Html.Of($"{row.Name}<small>{row.Per}</small>"))
                .Number("Predicted, min", row => Show.Number(row.Predicted, 1))
                .Number("Realized, min", row => Show.Number(row.Realized, 1))
                .ToHtml(),
            facts.Mean(Measure.Rebooked) is > 0 and var rebooked
                ? $"Realized times include those of riders who lost a seat and took one on a later bus: {Show.Mean(rebooked)} a day."
                : "");
    }

    private sealed record Time(string Name, string Per, double Predicted, double Realized);
}
