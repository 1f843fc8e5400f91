namespace ModularBus.Twin.Core;

/// <summary>
/// Running times through a whole day under <c>operations.traffic.byHour</c>. A module changes its speed as the hour changes, so
/// one that leaves later never arrives earlier (Ichoua, Gendreau and Potvin).
/// </summary>
internal sealed class TrafficClock
{
    // Clock hours begin on a quarter of an hour of the service day in every zone.
    private const int StepSeconds = 900;
    private const int Steps = 400;
    private const double Rounding = 1e-6;

    // For each step, its factor, and the seconds of free running that fit in the day before it. The last step never ends.
    private readonly double[] factors = [];
    private readonly double[] covered = [];

    public TrafficClock(Scenario scenario)
    {
        if (scenario.Operations.Traffic.ByHour is not { } byHour)
        {
            return;
        }

        factors = [.. Enumerable.Range(0, Steps).Select(step => byHour[scenario.Day.ClockHour(step * StepSeconds)])];
        covered = new double[Steps];
        for (var step = 1; step < Steps; step++)
        {
            covered[step] = covered[step - 1] + (StepSeconds / factors[step - 1]);
        }
    }

    /// <summary>Whether a drive takes as long at any time of day.</summary>
    public bool IsSteady => factors.Length == 0;

    /// <summary>When a drive ends that would take <paramref name="freeSeconds"/> with no hourly factor.</summary>
    public int Arrival(int departSeconds, int freeSeconds) =>
        IsSteady ? departSeconds + freeSeconds : (int)Math.Ceiling(Shift(departSeconds, freeSeconds) - Rounding);

    /// <summary>The latest start of such a drive that ends by this time.</summary>
    public int Departure(int arriveSeconds, int freeSeconds) =>
        IsSteady ? arriveSeconds - freeSeconds : (int)Math.Floor(Shift(arriveSeconds, -freeSeconds) + (Rounding / 1000));

    private double Shift(int seconds, int freeSeconds)
    {
        var step = Math.Clamp(seconds / StepSeconds, 0, Steps - 1);
        var target = covered[step] + ((seconds - (step * StepSeconds)) / factors[step]) + freeSeconds;
        while (step < Steps - 1 && covered[step + 1] <= target)
        {
            step++;
        }

        while (step > 0 && covered[step] > target)
        {
            step--;
        }

        return Math.Clamp((step * StepSeconds) + ((target - covered[step]) * factors[step]), -1e9, 1e9);
    }
}
