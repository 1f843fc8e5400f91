using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>Who was served, why the rest were not, and how long riders waited.</summary>
internal static class RidersSection
{
    private const int MostPairs = 10;

    public static Section? Of(RunFacts facts)
    {
        var (riders, served) = (facts.Mean(Measure.Riders), facts.Mean(Measure.Served));
        if (riders == 0)
        {
            return null;
        }

        var unplanned = facts.Slots.SelectMany(slot => UnplannedRiders.In(facts.Scenario, slot.Plan)).ToList();
        var causes = UnservedCause.In(facts, unplanned);
        var late = facts.Mean(Measure.LateBookings) is > 0 and var bookings
            ? $", of whom {Show.Mean(bookings)} booked late,"
            : ",";
        var summary = causes.Count == 0
            ? $"Every rider was delivered: {Show.Mean(riders)} a day."
            : $"Of {Show.Mean(riders)} riders a day{late} {Show.Mean(served)} were delivered and {Show.Mean(riders - served)} were not.";
        return new Section("riders", "Riders", Html.Join(
            Blocks.Paragraph(summary),
            facts.Slots.Count > 1 ? BySlot(facts) : Html.Empty,
            causes.Count > 0 ? Causes(causes, riders) : Html.Empty,
            unplanned.Count > 0 ? Pairs(facts, unplanned) : Html.Empty,
            served > 0 ? Waiting(facts) : Html.Empty));
    }

    private static Html BySlot(RunFacts facts) => Blocks.Figure(
        "What became of each slot's riders",
        SlotBars.Stacked(
            facts,
            "Riders in each slot, by outcome",
            "Riders",
            ("Delivered", Palette.Blue, [Measure.Served]),
            ("No seat planned", Palette.Grey, [Measure.NotPlanned]),
            ("Declined a transfer", Palette.Purple, [Measure.Declined]),
            ("No-show", Palette.Sky, [Measure.NoShow]),
            ("Lost on the way", Palette.Red, [Measure.DeniedBoarding, Measure.MissedConnection, Measure.Stranded])));

    private static Html Causes(List<UnservedCause> causes, double riders) => Blocks.Figure(
        "Why riders went unserved",
        Table.Of("Why riders went unserved", causes)
            .Text("Reason", cause => Html.Of($"{cause.Name}<small>{cause.Meaning}</small>"))
            .Number("Riders a day", cause => Html.Of(
                $"{(cause.Riders < 0.05 ? "<0.1" : Show.Number(cause.Riders, 1))}{Blocks.Meter(cause.Riders / causes[0].Riders)}"))
            .Number("Of all riders", cause => cause.Riders / riders < 0.0005 ? "<0.1%" : Show.Percent(cause.Riders / riders))
            .ToHtml());

    private static Html Pairs(RunFacts facts, List<UnplannedRiders> unplanned)
    {
        var pairs = unplanned.GroupBy(group => (group.Origin, group.Destination))
            .OrderByDescending(pair => pair.Sum(group => group.Riders)).ToList();
        var booked = facts.Slots.SelectMany(slot => facts.Scenario.FindSlot(slot.Plan.SlotSeconds)!.Groups)
            .ToLookup(group => (group.Origin, group.Destination), group => group.Riders);
        return Blocks.Details(
            pairs.Count > MostPairs
                ? $"The {MostPairs} journeys with the most riders left out of the plan"
                : "The journeys left out of the plan",
            Table.Of("Journeys left out of the plan", pairs.Take(MostPairs))
                .Text("Journey", pair => $"{facts.NameOf(pair.Key.Origin)} → {facts.NameOf(pair.Key.Destination)}")
                .Text("Main reason", pair => UnservedCause.Describe(
                    pair.GroupBy(group => group.Reason).MaxBy(reason => reason.Sum(group => group.Riders))!.Key).Name)
                .Number("Booked", pair => Show.Number(booked[pair.Key].Sum()))
                .Number("Left out", pair => Show.Number(pair.Sum(group => group.Riders)))
                .ToHtml());
    }

    private static Html Waiting(RunFacts facts)
    {
        var (plan, served) = (facts.Day.Predicted, facts.Mean(Measure.Served));
        (string Name, string Per, double Predicted, double Realized)[] rows =
        [
            ("Wait for the first bus", "From the slot time, for each rider served", plan.StartWaitMinutes / plan.Served,
                facts.Mean(Measure.StartWaitMinutes) / served),
            ("Wait between buses", "For each transfer", plan.TransferWaitMinutes / plan.Transfers,
                facts.Mean(Measure.TransferWaitMinutes) / facts.Mean(Measure.Transfers)),
            ("In-vehicle time", "On links, for each rider served", plan.RidingMinutes / plan.Served, facts.Mean(Measure.RidingMinutes) / served),
            ("Late at the destination", "Behind the timetable, for each rider served", 0, facts.Mean(Measure.LateMinutes) / served),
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
}
