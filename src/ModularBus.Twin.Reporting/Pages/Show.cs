using System.Globalization;
using ModularBus.Twin.Core;
using NodaTime.Text;

namespace ModularBus.Twin.Reporting;

/// <summary>Numbers as pages write them. What is undefined, such as a mean over no riders, is a dash.</summary>
internal static class Show
{
    public const string Nothing = "–";

    public static string Number(double value, int decimals = 0) => double.IsFinite(value)
        ? (Math.Round(value, decimals, MidpointRounding.AwayFromZero) + 0.0)
            .ToString($"N{decimals}", CultureInfo.InvariantCulture).Replace('-', '−')
        : Nothing;

    /// <summary>With no more decimals than it needs, as for a setting.</summary>
    public static string Short(double value) =>
        (value + 0.0).ToString("#,0.######", CultureInfo.InvariantCulture).Replace('-', '−');

    /// <summary>A mean count: whole where it is whole, and never a rare event rounded to none.</summary>
    public static string Mean(double count) =>
        Math.Abs(count - Math.Round(count)) < 1e-7 ? Number(count) : count < 0.005 ? "<0.01" : Number(count, count < 1 ? 2 : 1);

    /// <summary>The minute that the clock shows.</summary>
    public static string Minute(ServiceDay day, int seconds) => day.Label(seconds - (seconds % 60));

    public static string Date(ServiceDay day) => LocalDatePattern.CreateWithInvariantCulture("dddd d MMMM uuuu").Format(day.Date);

    /// <summary>To the nearest minute: "12 min", "2 h 5 min".</summary>
    public static string Duration(int seconds) => Math.DivRem((seconds + 30) / 60, 60) switch
    {
        (0, var minutes) => $"{minutes} min",
        (var hours, 0) => $"{hours} h",
        var (hours, minutes) => $"{hours} h {minutes} min",
    };

    public static string Signed(double value, int decimals = 0) =>
        (Math.Round(value, decimals, MidpointRounding.AwayFromZero) > 0 ? "+" : "") + Number(value, decimals);

    /// <param name="share">From 0 to 1.</param>
    public static string Percent(double share, int decimals = 1) =>
        double.IsFinite(share) ? Number(100 * share, decimals) + "%" : Nothing;

    public static string Range(double low, double high, int decimals = 0) =>
        double.IsFinite(low) && double.IsFinite(high) ? $"{Number(low, decimals)} to {Number(high, decimals)}" : Nothing;

    /// <summary>"1 rider", "2 riders".</summary>
    public static string Count(long count, string one, string? many = null) =>
        $"{Number(count)} {(count == 1 ? one : many ?? one + "s")}";
}
