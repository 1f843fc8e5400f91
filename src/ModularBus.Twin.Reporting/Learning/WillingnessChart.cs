using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>The share of riders who accept, against the incentive: curves of models, and the answers seen.</summary>
internal sealed class WillingnessChart(double lowest, double highest)
{
    private const int Steps = 40;

    private readonly Chart chart = new(
        "The share of riders who accept a transfer at each incentive", Axis.Numbers("Incentive", fromZero: false), Axis.Percent("Riders who accept"));

    private IEnumerable<double> Incentives =>
        Enumerable.Range(0, Steps + 1).Select(step => lowest + ((highest - lowest) * step / Steps));

    public WillingnessChart Estimate(string name, ChoiceEstimate estimate)
    {
        Curve(name, Palette.Predicted, estimate.Model, dashed: false);
        chart.Band(
            "Its 95% interval",
            Palette.Predicted,
            Incentives.Select(x => (x, estimate.ShareInterval(x).Low, estimate.ShareInterval(x).High)));
        return this;
    }

    public WillingnessChart Curve(string name, string colour, ChoiceModel model, bool dashed = true)
    {
        chart.Line(name, colour, Incentives.Select(x => (x, model.Probability(x))), dashed);
        return this;
    }

    public Html WithAnswers(IEnumerable<AnswerCount> levels) => chart.Intervals(
        "Answers, with 95% intervals",
        Palette.Realized,
        levels.Select(level => (level.Incentive, level.Share, level.ShareInterval().Low, level.ShareInterval().High))).ToHtml();
}
