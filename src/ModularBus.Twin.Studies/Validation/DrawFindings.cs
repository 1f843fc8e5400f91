using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>What planning with one number of draws comes to. Every interval has a set of draws as its unit.</summary>
/// <param name="Trials">One for each set.</param>
public sealed record DrawFindings(Draws Draws, IReadOnlyList<Trial> Trials, Luck Luck)
{
    /// <summary>The mean draw error, in transfers.</summary>
    public Estimate Bias => Mean(trial => trial.Split.DrawError);

    /// <summary>How far the draws put a single plan's predicted transfers off, by bias and noise together.</summary>
    public RootMeanSquare Rmse => RootMeanSquare.Of(Trials.Select(trial => trial.Split.DrawError));

    /// <summary>Predicted minus realized transfers, from all four causes.</summary>
    public Estimate Error => Mean(trial => trial.Split.Total.Mean);

    public RootMeanSquare ErrorRmse => RootMeanSquare.Of(Trials.Select(trial => trial.Split.Total.Mean));

    public Estimate PredictedTransfers => Mean(trial => trial.Split.Expected.Predicted);

    public Estimate RealizedTransfers => Mean(trial => trial.Split.Realized.Mean);

    public Estimate PromisedCost => Mean(trial => trial.Cost.Predicted);

    public Estimate RealizedCost => Mean(trial => trial.Cost.Realized.Mean);

    /// <summary>Realized less promised cost.</summary>
    public Estimate Overrun => Mean(trial => trial.Cost.Realized.Mean - trial.Cost.Predicted);

    public Estimate Regret => Mean(trial => trial.Regret);

    public Proportion PlansChanged => Proportion.Of(Trials.Sum(trial => trial.PlansChanged), Trials.Count);

    public Proportion RoutesChanged => Proportion.Of(Trials.Sum(trial => trial.RoutesChanged), Trials.Count);

    /// <summary>The mean of any figure over the sets.</summary>
    public Estimate Mean(Func<Trial, double> figure) => Estimate.Of(Trials.Select(figure));
}

/// <summary>The root of a mean square, between the roots of the ends of that mean's 95% interval.</summary>
public readonly record struct RootMeanSquare(double Mean, double Low, double High)
{
    internal static RootMeanSquare Of(IEnumerable<double> errors)
    {
        var squares = Estimate.Of(errors.Select(error => error * error));
        return new(Math.Sqrt(squares.Mean), Math.Sqrt(Math.Max(0, squares.Low)), Math.Sqrt(squares.High));
    }
}
