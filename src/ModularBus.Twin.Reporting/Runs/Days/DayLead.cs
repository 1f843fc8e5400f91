using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>The figures that the operator of a whole day looks for first.</summary>
internal static class DayLead
{
    public static Html Tiles(RunFacts facts)
    {
        var (kept, riders, fleet) = (facts.Mean(Measure.PromiseKept), facts.Mean(Measure.Riders), facts.Scenario.Fleet);
        var refused = facts.Refused.Sum(booking => facts.Plan.Bookings[booking.Booking].Riders);
        string Money(double cost) => Show.Number(cost, facts.Day.Cost.Predicted < 100_000 ? 2 : 0);

        // Rounded down, as in the verdict, so that 100% means all.
        var share = Math.Floor((1000 * kept / riders) + 1e-9) / 1000;
        return Blocks.Tiles(
            new Tile("Within their promise", Show.Percent(share), Detail: $"{Show.Mean(kept)} of {Show.Mean(riders)} riders"),
            new Tile(
                "Refused",
                Show.Number(facts.Refused.Count),
                Detail: $"of {Show.Count(facts.Plan.Bookings.Count, "booking")}"
                    + (refused > 0 ? $", with {Show.Count(refused, "rider")}" : "")),
            new Tile(
                "Modules used", Show.Number(facts.Plan.Duties.Count), Detail: $"of {Show.Number(fleet.Modules)} in the fleet"),
            new Tile(
                "Distance in service", Show.Number(facts.Mean(Measure.Km)), "km",
                $"and {Show.Number(facts.Mean(Measure.EmptyKm))} km empty"),
            new Tile("Cost", Money(facts.Mean(Measure.Cost)), Detail: $"predicted {Money(facts.Day.Cost.Predicted)}"));
    }

    public static Html SheetsLink => Html.Of($"""
        <p><a href="{RunSheets.FileName}">Open the run sheets</a>, one for each module, to print for its driver or attendant.</p>
        """);
}
