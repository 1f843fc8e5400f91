namespace ModularBus.Twin.Reporting;

/// <summary>Colours that colour-blind readers can tell apart, after Okabe and Ito. Each has one meaning on all pages.</summary>
internal static class Palette
{
    public const string Blue = "#0072b2";
    public const string Orange = "#e69f00";
    public const string Green = "#009e73";
    public const string Red = "#d55e00";
    public const string Purple = "#cc79a7";
    public const string Sky = "#56b4e9";
    public const string Lime = "#c3d94e";
    public const string Plum = "#8c2d66";
    public const string Ink = "#1c2733";
    public const string Grey = "#8794a1";
    public const string Pale = "#dbe2e9";
    public const string White = "#ffffff";

    /// <summary>What the planner expects.</summary>
    public const string Predicted = Orange;

    /// <summary>The same, as a ground for other marks.</summary>
    public const string PredictedPale = "#f5d590";

    /// <summary>What the simulation finds.</summary>
    public const string Realized = Blue;

    public static IReadOnlyList<string> Cycle { get; } = [Blue, Orange, Green, Purple, Sky, Red, "#4b3f8f", "#8a7a1e"];

    /// <summary>The colour of a series counted from 0. They repeat after eight, so label the series as well.</summary>
    public static string Series(int index) => Cycle[index % Cycle.Count];
}
