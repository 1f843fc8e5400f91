namespace ModularBus.Twin.Studies;

/// <summary>Holm's step-down rule: however many tests are made together, the chance of any false alarm is at most 5%.</summary>
internal static class Holm
{
    private const double FalseAlarm = 0.05;

    /// <summary>For each p-value, whether it is beyond chance.</summary>
    public static bool[] Rejects(IReadOnlyList<double> chances)
    {
        var rejected = new bool[chances.Count];
        var rising = chances.Index().OrderBy(test => test.Item);
        foreach (var (index, _) in rising.TakeWhile((test, rank) => test.Item < FalseAlarm / (chances.Count - rank)))
        {
            rejected[index] = true;
        }

        return rejected;
    }
}
