using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>
/// How likely each answer to one incentive is, and how fast the logarithm of each chance moves with the mean utility.
/// </summary>
/// <param name="YesRate">The rise in <paramref name="LogYes"/> for each unit of utility.</param>
/// <param name="NoRate">The fall in <paramref name="LogNo"/> for each unit of utility.</param>
internal readonly record struct Response(double LogYes, double LogNo, double YesRate, double NoRate)
{
    private const double Step = 1e-4;

    /// <summary>What one answer tells of the utility: its Fisher information.</summary>
    public double Information => YesRate * NoRate;

    public static Response Of(ChoiceModel model, double incentive)
    {
        var utility = model.Constant + (model.PerIncentive * incentive);
        var spread = double.Hypot(model.ConstantSd, model.PerIncentiveSd * incentive);
        if (spread == 0)
        {
            var (yes, no) = (LogLogit(utility), LogLogit(-utility));
            return new Response(yes, no, Math.Exp(no), Math.Exp(yes));
        }

        // Tastes are symmetric, so declining at one utility is as likely as accepting at its negative.
        double Log(double mean) => Math.Log(Math.Max(double.Epsilon, new ChoiceModel(mean, 0, spread).Probability(0)));
        double Rate(double mean) => (Log(mean + Step) - Log(mean - Step)) / (2 * Step);
        return new Response(Log(utility), Log(-utility), Rate(utility), Rate(-utility));
    }

    public double LogLikelihood(AnswerCount count) => (count.Accepted * LogYes) + (count.Declined * LogNo);

    /// <summary>The derivative of the log-likelihood by the utility.</summary>
    public double Score(AnswerCount count) => (count.Accepted * YesRate) - (count.Declined * NoRate);

    private static double LogLogit(double utility) => Math.Min(0, utility) - Math.Log(1 + Math.Exp(-Math.Abs(utility)));
}
