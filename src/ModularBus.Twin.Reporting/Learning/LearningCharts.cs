using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>Charts over the days of a feedback loop.</summary>
internal static class LearningCharts
{
    private const int Height = 220;

    public static Html Parameter(
        LearningHistory history, string title, Func<ChoiceEstimate, ParameterEstimate> read, double truth)
    {
        var beliefs = history.Days.Select(day => day.Belief).Append(history.Estimate)
            .Select((belief, day) => (Day: (double)day, Value: read(belief))).ToList();
        var points = beliefs.Select(belief => (belief.Day, belief.Value.Estimate)).ToList();

        // The prior's interval is so wide that it would flatten all the rest.
        return new Chart(
            $"{title}, as believed after each day",
            Axis.Numbers("After day", whole: true),
            Axis.Numbers(title, fromZero: false),
            Height)
            .Line("Belief", Palette.Predicted, points)
            .Band(
                "Its 95% interval",
                Palette.Predicted,
                beliefs.Skip(1).Select(belief => (belief.Day, belief.Value.Low, belief.Value.High)))
            .Dots(null, Palette.Predicted, points, DotSize(history))
            .Rule("Truth", Palette.Ink, truth)
            .ToHtml();
    }

    public static Html Errors(LearningHistory history) =>
        ByDay(history, "Predicted minus realized transfers of each day's plan", Axis.Numbers("Transfers a day"))
            .Bars(
                "Behaviour error",
                Palette.Purple,
                history.Days.Select(day => (X(day), 0.0, day.Plan.Transfers.BehaviourError)),
                Width(history))
            .Line(null, Palette.Ink, history.Days.Select(day => (X(day), day.Plan.Transfers.Total.Mean)), width: 1)
            .Intervals("Predicted − realized", Palette.Ink, Means(history, day => day.Plan.Transfers.Total), DotSize(history))
            .ToHtml();

    public static Html Costs(LearningHistory history)
    {
        var exploring = history.Days.Where(day => day.Explored > 0)
            .Select(day => (X(day), day.Plan.Cost.Realized.Mean + day.ExplorationCost.Mean)).ToList();
        var promised = history.Days.Select(day => (X(day), day.Plan.Cost.Predicted)).ToList();
        return ByDay(
            history, "The predicted and realized cost of each day's plan", Axis.Numbers("System cost a day", fromZero: false))
            .Line("Predicted", Palette.Predicted, promised)
            .Dots(null, Palette.Predicted, promised, DotSize(history))
            .Line("Realized", Palette.Realized, history.Days.Select(day => (X(day), day.Plan.Cost.Realized.Mean)))
            .Intervals(null, Palette.Realized, Means(history, day => day.Plan.Cost.Realized), DotSize(history))
            .Dots(exploring.Count > 0 ? "With exploring" : null, Palette.Red, exploring, 10, hollow: true)
            .Rule("Knowing the truth", Palette.Ink, history.Informed!.Cost.Realized.Mean)
            .ToHtml();
    }

    public static Html Transfers(LearningHistory history) =>
        ByDay(history, "The transfers made on each day, against the prediction", Axis.Numbers("Transfers", whole: true))
            .Bars(
                "Made",
                Palette.Realized,
                history.Days.Select(day => (X(day), 0.0, day.Operated[Measure.Transfers])),
                Width(history))
            .Rule("Predicted", Palette.Predicted, history.Days[0].Plan.Transfers.Expected.Predicted)
            .ToHtml();

    private static Chart ByDay(LearningHistory history, string description, Axis y) =>
        new(description, Axis.Categories("Day", [.. history.Days.Select(day => Show.Number(day.Number))]), y, Height);

    private static IEnumerable<(double, double, double, double)> Means(LearningHistory history, Func<LearningDay, Estimate> read) =>
        history.Days.Select(day => (X(day), read(day).Mean, read(day).Low, read(day).High));

    private static double X(LearningDay day) => day.Number - 1;

    private static double Width(LearningHistory history) => Chart.BarWidth(history.Days.Count);

    private static double DotSize(LearningHistory history) => history.Days.Count > 30 ? 3 : 7;
}
