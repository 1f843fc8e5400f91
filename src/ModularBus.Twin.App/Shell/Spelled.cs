using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.App;

/// <summary>Counts, differences and estimates as the terminal shows them.</summary>
internal static class Spelled
{
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Signed(double value) => $"{value:+#,0.00;-#,0.00;0.00}";

    /// <summary>The mean, and half the width of its 95% interval where it has one. That never shows as 0.</summary>
    public static string Signed(Estimate estimate) => Signed(estimate.Mean) + Margin(estimate);

    /// <summary>A command line of this tool, quoted for the shell.</summary>
    public static string Command(params IEnumerable<string> words) => string.Join(' ', words.Prepend("bustwin").Select(Quote));

    private static string Quote(string word) =>
        word.All(character => char.IsLetterOrDigit(character) || "-_./=:,+".Contains(character)) ? word
        : OperatingSystem.IsWindows() ? $"\"{word.Replace("\"", "\\\"", StringComparison.Ordinal)}\""
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static string Margin(Estimate estimate) =>
        estimate.High - estimate.Mean is > 1e-9 and var margin ? $" ± {Math.Max(0.01, margin):N2}" : "";
}
