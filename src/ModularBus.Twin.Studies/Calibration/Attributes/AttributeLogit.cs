using MathNet.Numerics.LinearAlgebra;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>
/// The maximum-likelihood logit of answers on a constant and their attributes, by Newton's method with step halving. Work is
/// done on standardized attributes, so that cents and minutes can stand side by side.
/// </summary>
internal sealed class AttributeLogit
{
    private const int MostSteps = 100;
    private const int MostHalvings = 40;
    private const double Converged = 1e-9;

    // The share of an attribute's variance that those before it must leave unexplained.
    private const double LeastOwnVariance = 1e-9;

    private readonly AttributeAnswers answers;
    private readonly int size;
    private readonly double[] means;
    private readonly double[] spreads;

    /// <exception cref="InputException">The answers have no single, finite estimate.</exception>
    public AttributeLogit(AttributeAnswers answers, CancellationToken cancellation = default)
    {
        if (Unidentified.Among([new AnswerCount(0, answers.Offered, answers.Accepted)]) is
            { Reason: not UnidentifiedReason.OneLevel } why)
        {
            throw new InputException(why.Cause, why.Remedy);
        }

        (this.answers, size) = (answers, answers.Names.Count + 1);
        means = [.. answers.Names.Select((_, attribute) => answers.Mean(attribute))];
        spreads = [.. answers.Names.Select((_, attribute) => SpreadOf(attribute))];
        var best = Maximize(cancellation);

        // From the coefficients of standardized attributes to those of the table's own.
        var back = Matrix<double>.Build.Dense(size, size, (row, column) =>
            column == 0 ? (row == 0 ? 1 : 0) : (row == 0 ? -means[column - 1] : row == column ? 1 : 0) / spreads[column - 1]);
        var plain = best.Information.Inverse();
        var riders = answers.Rows.Max(row => row.Rider + 1) ?? 0;
        Clusters = riders >= Calibration.FewestClusters && answers.Offered > riders ? riders : null;
        (Coefficients, LogLikelihood) = (back * best.Coefficients, best.Height);
        IndependentCovariance = back * plain * back.Transpose();
        Covariance = Clusters is null
            ? IndependentCovariance
            : back * plain * ScatterOfRiders(best.Coefficients, riders) * plain * back.Transpose();
    }

    /// <summary>The constant, and then one for each attribute.</summary>
    public Vector<double> Coefficients { get; }

    /// <summary>Clustered by rider where <see cref="Clusters"/> is not null.</summary>
    public Matrix<double> Covariance { get; }

    /// <summary>The inverse of the information, which takes every answer as independent.</summary>
    public Matrix<double> IndependentCovariance { get; }

    public int? Clusters { get; }

    public double LogLikelihood { get; }

    private double SpreadOf(int attribute) => answers.Rows.Any(row => row.Values[attribute] != answers.Rows[0].Values[attribute])
        ? Math.Sqrt(answers.Rows.Sum(row => row.Offered * Math.Pow(row.Values[attribute] - means[attribute], 2))
            / answers.Offered)
        : throw new InputException(
            $"\"{answers.Names[attribute]}\" is the same in every offer, so its effect cannot be told from the constant.",
            answers.Names[attribute] == AttributeAnswers.Incentive
                ? "Offer at least two levels, or add --columns incentive= to estimate the rest without it."
                : "Leave it out of --attributes, or add offers in which it differs.");

    private Point Maximize(CancellationToken cancellation)
    {
        var here = At(Vector<double>.Build.Dense(size));
        RequireIndependent(here.Information);
        for (var steps = 0; steps < MostSteps; steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            var step = here.Information.Solve(here.Score);
            if (step.All(part => Math.Abs(part) < Converged))
            {
                return here;
            }

            // Next to the maximum, the gain of a step is lost in rounding.
            var (start, floor) = (here.Coefficients, here.Height - (1e-12 * Math.Abs(here.Height)));
            if (Enumerable.Range(0, MostHalvings).Select(halvings => At(start + (step / Math.Pow(2, halvings))))
                .FirstOrDefault(point => point.Height >= floor) is not { } next)
            {
                break;
            }

            // Only answers that are certain leave so little information, and then the steps would never shrink.
            if ((here = next).Information.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real)
                < 1e-14 * answers.Offered)
            {
                break;
            }
        }

        var steepest = answers.Names[here.Coefficients.SubVector(1, size - 1).AbsoluteMaximumIndex()];
        throw new InputException(
            $"The answers are separated: the attributes, \"{steepest}\" above all, foretell some of them without fail, "
                + "so a steeper "
                + "response always fits better.",
            "Leave that one out of --attributes, or gather more answers.");
    }

    private void RequireIndependent(Matrix<double> information)
    {
        var correlation = information / information[0, 0];
        double Minor(int order) => correlation.SubMatrix(0, order, 0, order).Determinant();
        foreach (var term in Enumerable.Range(1, size - 1).Where(term => !(Minor(term + 1) / Minor(term) > LeastOwnVariance)))
        {
            throw new InputException(
                $"\"{answers.Names[term - 1]}\" follows from {string.Join(", ", answers.Names.Take(term - 1))}, so their effects "
                    + "cannot be told apart.",
                "Leave one of them out of --attributes.");
        }
    }

    private Point At(Vector<double> coefficients)
    {
        var (height, score, information, terms) = (0.0, new double[size], new double[size, size], new double[size]);
        foreach (var row in answers.Rows)
        {
            var (response, count) = Respond(row, coefficients, terms);
            height += response.LogLikelihood(count);
            for (var one = 0; one < size; one++)
            {
                score[one] += response.Score(count) * terms[one];
                for (var other = 0; other < size; other++)
                {
                    information[one, other] += row.Offered * response.Information * terms[one] * terms[other];
                }
            }
        }

        return new Point(coefficients, height, Vector<double>.Build.Dense(score), Matrix<double>.Build.DenseOfArray(information));
    }

    // The filling of the sandwich estimator.
    private Matrix<double> ScatterOfRiders(Vector<double> coefficients, int riders)
    {
        var (scores, terms) = (Matrix<double>.Build.Dense(riders, size), new double[size]);
        foreach (var row in answers.Rows)
        {
            var (response, count) = Respond(row, coefficients, terms);
            for (var term = 0; term < size; term++)
            {
                scores[row.Rider!.Value, term] += response.Score(count) * terms[term];
            }
        }

        return scores.TransposeThisAndMultiply(scores) * riders / (riders - 1.0);
    }

    /// <param name="terms">Receives 1 and the row's standardized attributes.</param>
    private (Response Response, AnswerCount Count) Respond(AttributeAnswer row, Vector<double> coefficients, double[] terms)
    {
        var utility = 0.0;
        for (var term = 0; term < size; term++)
        {
            terms[term] = term == 0 ? 1 : (row.Values[term - 1] - means[term - 1]) / spreads[term - 1];
            utility += coefficients[term] * terms[term];
        }

        return (Response.Of(new ChoiceModel(utility, 0), 0), new AnswerCount(0, row.Offered, row.Accepted));
    }

    private sealed record Point(Vector<double> Coefficients, double Height, Vector<double> Score, Matrix<double> Information);
}
