namespace ModularBus.Twin.Studies;

/// <summary>What a calibration takes as known.</summary>
public sealed record CalibrationOptions
{
    /// <summary>
    /// The standard deviation of the constant among riders, held fixed. By default that of the prior, or else 0.
    /// </summary>
    public double? ConstantSd { get; init; }

    /// <summary>The standard deviation of the response to money among riders, held fixed, with the same default.</summary>
    public double? PerIncentiveSd { get; init; }

    /// <summary>
    /// With a prior the estimate is the posterior mode, which always exists. Without, it is the maximum likelihood.
    /// </summary>
    public ChoiceEstimate? Prior { get; init; }
}
