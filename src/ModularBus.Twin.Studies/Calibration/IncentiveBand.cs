using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>The answers to one incentive level, or to some neighbouring ones.</summary>
/// <param name="Answers">At their mean incentive.</param>
/// <param name="Fitted">The share that the estimate expects to accept; null without an estimate.</param>
public sealed record IncentiveBand(double Lowest, double Highest, AnswerCount Answers, double? Fitted)
{
    internal static IncentiveBand Of(IReadOnlyList<AnswerCount> levels, ChoiceModel? model)
    {
        var offered = levels.Sum(level => level.Offered);
        double Mean(Func<double, double> value) => levels.Sum(level => (double)level.Offered / offered * value(level.Incentive));
        var answers = new AnswerCount(Mean(incentive => incentive), offered, levels.Sum(level => level.Accepted));
        return new IncentiveBand(
            levels[0].Incentive, levels[^1].Incentive, answers, model is null ? null : Mean(model.Probability));
    }
}
