namespace ModularBus.Twin.Studies;

/// <summary>
/// A symmetric matrix over the constant and the response to money: their covariance, or the information on them.
/// </summary>
internal readonly record struct Symmetric(double First, double Cross, double Second)
{
    public static Symmetric operator +(Symmetric left, Symmetric right) =>
        new(left.First + right.First, left.Cross + right.Cross, left.Second + right.Second);

    /// <summary>A multiple of the product of a vector with its own transpose.</summary>
    public static Symmetric Outer(double first, double second, double weight = 1) =>
        new(weight * first * first, weight * first * second, weight * second * second);

    public Symmetric Inverse()
    {
        var determinant = (First * Second) - (Cross * Cross);
        return new(Second / determinant, -Cross / determinant, First / determinant);
    }

    public (double First, double Second) Times(double first, double second) =>
        ((First * first) + (Cross * second), (Cross * first) + (Second * second));

    /// <summary>As a covariance, the variance of constant + perIncentive × incentive.</summary>
    public double VarianceAt(double incentive) => Math.Max(0, First + (2 * incentive * Cross) + (incentive * incentive * Second));

    /// <summary>As a covariance, that of the utility at this incentive in place of the constant.</summary>
    public Symmetric MovedTo(double incentive) => new(VarianceAt(incentive), Cross + (incentive * Second), Second);
}
