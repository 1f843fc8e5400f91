namespace ModularBus.Twin.Reporting;

/// <summary>The duties of a whole-day plan, on a timeline and in figures.</summary>
internal static class DutiesSection
{
    private const int MostUnfolded = 8;

    public static Section? Of(RunFacts facts)
    {
        var days = facts.ModuleDays;
        if (days.Count == 0)
        {
            return null;
        }

        var lengths = days.Select(day => day.Duty.EndSeconds - day.Duty.StartSeconds).ToList();
        var coupled = days.Sum(day => day.Halts.Where(halt => halt.After?.Modules.Count > 1).Sum(halt => halt.Onward!.Value.Km));
        var table = DutyTable.Of(facts.Plan, days, RunSheets.FileName);
        return new Section("duties", "Duties", Html.Join(
            Blocks.Paragraph(
                $"From depot to depot, {(days.Count == 1 ? "the one duty lasts" : "duties last")} "
                + string.Join(" to ", new[] { lengths.Min(), lengths.Max() }.Select(Show.Duration).Distinct()) + "."
                + (coupled > 0
                    ? $" Modules run {Show.Percent(coupled / days.Sum(day => day.ServiceKm + day.EmptyKm))} of their km coupled."
                    : "")),
            Timeline.Of(facts.Plan, days),
            days.Count > MostUnfolded
                ? Blocks.Details($"All {Show.Number(days.Count)} duties, with their run sheets", table)
                : table));
    }
}
