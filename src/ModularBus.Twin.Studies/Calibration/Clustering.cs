namespace ModularBus.Twin.Studies;

/// <summary>Standard errors that hold when one rider's answers resemble each other: the sandwich estimator.</summary>
internal static class Clustering
{
    public static ChoiceEstimate ByRider(
        ChoiceEstimate plain, ChoiceEstimate? prior, IReadOnlyCollection<IReadOnlyList<AnswerCount>> riders)
    {
        var responses = riders.SelectMany(answers => answers).Select(count => count.Incentive).Distinct()
            .ToDictionary(incentive => incentive, incentive => Response.Of(plain.Model, incentive));
        var covariance = default(Symmetric);
        foreach (var answers in riders)
        {
            var (constant, perIncentive) = plain.Covariance.Times(
                answers.Sum(count => responses[count.Incentive].Score(count)),
                answers.Sum(count => responses[count.Incentive].Score(count) * count.Incentive));
            covariance += Symmetric.Outer(constant, perIncentive, riders.Count / (riders.Count - 1.0));
        }

        return ChoiceEstimate.Of(
            plain.Model, prior is null ? covariance : covariance + Sandwich(plain.Covariance, prior.Covariance.Inverse()));
    }

    private static Symmetric Sandwich(Symmetric bread, Symmetric filling)
    {
        var (first, second) = (filling.Times(bread.First, bread.Cross), filling.Times(bread.Cross, bread.Second));
        var (top, cross) = bread.Times(first.First, first.Second);
        return new Symmetric(top, cross, bread.Times(second.First, second.Second).Second);
    }
}
