using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>
/// The log-likelihood of some answers, plus the log-density of a normal prior where there is one. It is concave, with spread
/// tastes too, so Fisher scoring with step halving finds its one maximum.
/// </summary>
internal sealed class Likelihood(IReadOnlyList<AnswerCount> levels, ChoiceEstimate? prior = null)
{
    private const int MostSteps = 1000;
    private const int MostHalvings = 60;

    // Twice the gain that a full step promises: the estimate is then within a millionth of a standard error.
    private const double Converged = 1e-12;

    // Work is done on the utility at the mean incentive, which keeps the information well conditioned.
    private readonly double centre = levels.Sum(level => level.Incentive * level.Offered) / levels.Sum(level => level.Offered);

    /// <summary>Without a prior, the answers must identify both parameters.</summary>
    public ChoiceEstimate Maximize(ChoiceModel start)
    {
        var here = At(start);
        for (var step = 0; step < MostSteps && Climb(here) is { } next; step++)
        {
            here = next;
        }

        return ChoiceEstimate.Of(here.Model, here.Information.Inverse().MovedTo(-centre));
    }

    private Point? Climb(Point from)
    {
        var (level, slope) = from.Information.Inverse().Times(from.LevelScore, from.SlopeScore);
        if (!((level * from.LevelScore) + (slope * from.SlopeScore) > Converged))
        {
            return null;
        }

        for (var halvings = 0; halvings < MostHalvings; halvings++, level /= 2, slope /= 2)
        {
            var next = At(from.Model with
            {
                Constant = from.Model.Constant + level - (slope * centre),
                PerIncentive = from.Model.PerIncentive + slope,
            });
            if (next.Height > from.Height)
            {
                return next;
            }
        }

        return null;
    }

    private Point At(ChoiceModel model)
    {
        double height = 0, levelScore = 0, slopeScore = 0;
        var information = default(Symmetric);
        if (prior is not null)
        {
            information = prior.Covariance.MovedTo(centre).Inverse();
            var slope = prior.Model.PerIncentive - model.PerIncentive;
            var level = prior.Model.Constant - model.Constant + (slope * centre);
            (levelScore, slopeScore) = information.Times(level, slope);
            height = -((level * levelScore) + (slope * slopeScore)) / 2;
        }

        foreach (var count in levels)
        {
            var response = Response.Of(model.WithExtraMinutes(count.ExtraMinutes), count.Incentive);
            height += response.LogLikelihood(count);
            levelScore += response.Score(count);
            slopeScore += response.Score(count) * (count.Incentive - centre);
            information += Symmetric.Outer(1, count.Incentive - centre, count.Offered * response.Information);
        }

        return new Point(model, height, levelScore, slopeScore, information);
    }

    private sealed record Point(ChoiceModel Model, double Height, double LevelScore, double SlopeScore, Symmetric Information);
}
