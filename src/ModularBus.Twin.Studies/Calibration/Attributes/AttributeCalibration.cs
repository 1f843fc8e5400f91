using System.Globalization;
using ModularBus.Twin.Core;
using static System.FormattableString;

namespace ModularBus.Twin.Studies;

/// <summary>What each attribute of an offer does to riders' answers, and what that is worth in money.</summary>
internal sealed class AttributeCalibration
{
    private const int Bands = 10;

    // The usual rule for a logit: this many of the rarer answer for each coefficient.
    private const int AnswersForEach = 10;

    private static readonly string[] MoneyNames = [AttributeAnswers.Incentive, "price", "fare", "cost"];

    private readonly AttributeLogit logit;
    private readonly int money;

    /// <param name="price">
    /// The attribute that riders pay. By default money is the incentive, or else a price, fare or cost.
    /// </param>
    /// <exception cref="InputException">The answers have no single, finite estimate.</exception>
    public AttributeCalibration(AttributeAnswers answers, string? price = null, CancellationToken cancellation = default)
    {
        (Answers, logit) = (answers, new AttributeLogit(answers, cancellation));
        money = (price is null ? MoneyNames : [price]).Select(answers.IndexOf).FirstOrDefault(index => index >= 0, -1);
        Effects = [.. answers.Names.Prepend("constant").Select((name, term) => new Effect(
            name,
            new ParameterEstimate(logit.Coefficients[term], Math.Sqrt(logit.Covariance[term, term])),
            Math.Sqrt(logit.IndependentCovariance[term, term]),
            money < 0 || term == 0 || term == money + 1 ? null : ValueOf(term)))];
    }

    public AttributeAnswers Answers { get; }

    /// <summary>The constant's, and then those of the attributes.</summary>
    public IReadOnlyList<Effect> Effects { get; }

    /// <summary>The attribute in whose unit values are given, or null.</summary>
    public string? Money => money < 0 ? null : Answers.Names[money];

    public int? Clusters => logit.Clusters;

    public double LogLikelihood => logit.LogLikelihood;

    public Effect? Incentive => EffectOf(AttributeAnswers.Incentive);

    /// <summary>
    /// The belief that a scenario can hold; null without an incentive. What it has no key for is held at its mean, in the
    /// constant.
    /// </summary>
    public ChoiceModel? Belief
    {
        get
        {
            var minutes = EffectOf(AttributeAnswers.ExtraMinutes) is { Utility.Estimate: < 0 } minded ? minded : null;
            var held = Effects.Skip(1).Index().Where(each => each.Item != Incentive && each.Item != minutes)
                .Sum(each => each.Item.Utility.Estimate * Answers.Mean(each.Index));
            return Incentive is null ? null : new ChoiceModel(Effects[0].Utility.Estimate + held, Incentive.Utility.Estimate)
            {
                PerExtraMinute = minutes?.Utility.Estimate ?? 0,
            };
        }
    }

    // One unit of money, gained, has this utility.
    private double Sign => Money == AttributeAnswers.Incentive ? 1 : -1;

    /// <summary>With four significant digits, or more where it is a larger whole number.</summary>
    public static string Spell(double value) => value.ToString(
        $"N{(value == 0 ? 0 : (int)Math.Clamp(3 - Math.Floor(Math.Log10(Math.Abs(value))), 0, 15))}",
            CultureInfo.InvariantCulture);

    /// <summary>The answers in tenths by their fitted chance, each with the mean of that chance.</summary>
    public IEnumerable<(double Fitted, AnswerCount Answers)> ByChance()
    {
        var (before, byChance) = (0L, Answers.Rows.GroupBy(Chance).OrderBy(alike => alike.Key));
        return
            from alike in byChance
            let offered = alike.Sum(row => row.Offered)
            group (Expected: alike.Key * offered, offered, Accepted: alike.Sum(row => row.Accepted))
                by Bands * ((before += offered) - offered) / Answers.Offered into band
            let offers = band.Sum(each => each.offered)
            select (band.Sum(each => each.Expected) / offers, new AnswerCount(0, offers, band.Sum(each => each.Accepted)));
    }

    /// <summary>Reasons to use the estimate with care.</summary>
    public IEnumerable<string> Cautions()
    {
        if (Math.Min(Answers.Accepted, Answers.Offered - Answers.Accepted) is var rarer && rarer < AnswersForEach * Effects.Count)
        {
            yield return Invariant(
                $"With only {rarer:N0} of the rarer answer for {Effects.Count} coefficients, the intervals are rough.");
        }

        if (money < 0)
        {
            yield return "Nothing is valued in money, since no column is an incentive. If one is a price, name it with --money.";
        }
        else if (Effects[money + 1].Utility is { Low: <= 0, High: >= 0 })
        {
            yield return $"The answers do not show that {Money} has any effect, so values in money have no interval.";
        }
        else if (Sign * Effects[money + 1].Utility.Estimate < 0)
        {
            yield return $"Riders accepted less often where {Money} left them more money, so the values mean nothing. Add what "
                + "else made those offers worse to --attributes.";
        }

        if (Incentive is not null && EffectOf(AttributeAnswers.ExtraMinutes) is { Utility.Estimate: >= 0 })
        {
            yield return "Riders did not accept less often with more extra minutes, so leave transfers.perExtraMinute at 0.";
        }
    }

    /// <summary>What was found, in a few sentences.</summary>
    public override string ToString()
    {
        var clear = Effects.Skip(1).ToLookup(effect => effect.Utility.Low > 0 ? 1 : effect.Utility.High < 0 ? -1 : 0);
        string Names(int sign) => string.Join(", ", clear[sign].Select(effect => effect.Name));
        var values = Effects.Where(effect => effect.Value is { Low: > 0 } or { High: < 0 })
            .Select(effect => $"{effect.Name} {Spell(effect.Value!.Estimate)}").ToList();
        string?[] sentences =
        [
            Invariant($"Estimated from {Answers.Offered:N0} answers")
                + (Clusters is { } riders ? Invariant($" by {riders:N0} riders.") : "."),
            clear.Contains(1) ? $"Offers are accepted more often with more of: {Names(1)}." : null,
            clear.Contains(-1) ? $"Offers are accepted less often with more of: {Names(-1)}." : null,
            clear.Contains(0) ? $"No effect is shown for: {Names(0)}." : null,
            values.Count > 0 ? $"In the money of {Money}, one more unit costs a rider: {string.Join(", ", values)}." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private Effect? EffectOf(string name) => Answers.IndexOf(name) is >= 0 and var index ? Effects[index + 1] : null;

    private double Chance(AttributeAnswer row) =>
        new ChoiceModel(
            logit.Coefficients[0] + row.Values.Select((value, index) => value * logit.Coefficients[index + 1]).Sum(), 0)
            .Probability(0);

    // Fieller's interval of a ratio: every value that the answers do not reject. It has no ends where money may have no effect.
    private MoneyValue ValueOf(int term)
    {
        const double Z2 = ChoiceEstimate.Z95 * ChoiceEstimate.Z95;
        var (top, bottom, covariance) = (-Sign * logit.Coefficients[term], logit.Coefficients[money + 1], logit.Covariance);
        var square = (bottom * bottom) - (Z2 * covariance[money + 1, money + 1]);
        var cross = (top * bottom) + (Z2 * Sign * covariance[term, money + 1]);
        var root = Math.Sqrt((cross * cross) - (square * ((top * top) - (Z2 * covariance[term, term]))));
        return square > 0 ? new(top / bottom, (cross - root) / square, (cross + root) / square) : new(top / bottom, null, null);
    }
}

/// <summary>The utility of one unit of an attribute.</summary>
/// <param name="IndependentError">The standard error were all answers independent.</param>
/// <param name="Value">Null for the constant and for money itself, and where no attribute is money.</param>
internal sealed record Effect(string Name, ParameterEstimate Utility, double IndependentError, MoneyValue? Value);

/// <summary>The money that makes up for one more unit of an attribute, with its 95% interval where that has ends.</summary>
internal sealed record MoneyValue(double Estimate, double? Low, double? High);
