using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>What is known of riders' willingness: the likeliest model, and how uncertain its two means are.</summary>
/// <param name="Model">Its spreads of tastes are given, never estimated.</param>
/// <param name="ConstantError">The standard error of the constant.</param>
/// <param name="PerIncentiveError">The standard error of the response to money.</param>
/// <param name="Correlation">Between the two errors.</param>
public sealed record ChoiceEstimate(ChoiceModel Model, double ConstantError, double PerIncentiveError, double Correlation = 0)
{
    internal const double Z95 = 1.959963984540054;

    // In utility, at the highest incentive. A prior stated this way means the same in any currency.
    private const double PriorIncentiveEffectError = 3;

    public ParameterEstimate Constant => new(Model.Constant, ConstantError);

    public ParameterEstimate PerIncentive => new(Model.PerIncentive, PerIncentiveError);

    internal Symmetric Covariance =>
        new(
            ConstantError * ConstantError,
            Correlation * ConstantError * PerIncentiveError,
            PerIncentiveError * PerIncentiveError);

    /// <summary>
    /// The scenario's belief as a weak normal prior: a standard error of 1 on the constant, and of 3 on the utility that the
    /// highest incentive adds. A few dozen answers outweigh it.
    /// </summary>
    public static ChoiceEstimate PriorOf(Scenario scenario) =>
        new(
            scenario.BelievedRiders,
            1,
            PriorIncentiveEffectError / (scenario.Transfers.Incentives.Max() is > 0 and var most ? most : 1));

    /// <summary>
    /// The posterior mode and its standard errors, with this estimate as the prior. It exists whatever the answers are.
    /// Pass all answers so far to the first prior: that is exact, where a chain of updates only approximates it.
    /// </summary>
    public ChoiceEstimate After(IEnumerable<AnswerCount> answers) =>
        AnswerCount.ByTerms(answers) is { Count: > 0 } levels ? new Likelihood(levels, this).Maximize(Model) : this;

    /// <summary>The 95% interval of the share that accepts an incentive.</summary>
    public (double Low, double High) ShareInterval(double incentive)
    {
        var margin = Z95 * Math.Sqrt(Covariance.VarianceAt(incentive));
        double Share(double shift) => (Model with { Constant = Model.Constant + shift }).Probability(incentive);
        return (Share(-margin), Share(margin));
    }

    /// <summary>The scenario with this as the planner's belief. Its true riders stay as they were.</summary>
    public Scenario ApplyTo(Scenario scenario) => scenario.Believing(Model);

    internal static ChoiceEstimate Of(ChoiceModel model, Symmetric covariance)
    {
        var (constant, perIncentive) = (Math.Sqrt(covariance.First), Math.Sqrt(covariance.Second));
        return new(model, constant, perIncentive, covariance.Cross == 0 ? 0 : covariance.Cross / (constant * perIncentive));
    }
}

/// <summary>One estimated parameter, with its 95% interval.</summary>
public readonly record struct ParameterEstimate(double Estimate, double StandardError)
{
    public double Low => Estimate - (ChoiceEstimate.Z95 * StandardError);

    public double High => Estimate + (ChoiceEstimate.Z95 * StandardError);

    /// <summary>How many decimals show two digits of the standard error, and at least two.</summary>
    public int Decimals() => (int)Math.Clamp(1 - Math.Floor(Math.Log10(StandardError)), 2, 12);
}
