using System.Globalization;
using CsvHelper;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

/// <summary>A whole day planned by hand, with a coupling, a transfer, a station called at twice and a refused booking.</summary>
internal static class ForkDay
{
    public static string Folder { get; } = Folders.InRepository("tests", "ModularBus.Twin.Tests", "Formats", "Samples", "day-2");

    public static string ByHand { get; } = Path.Combine(Folder, "by-hand.json");

    public static Scenario Scenario { get; } = ScenarioFile.Load(Folder, [], 1).Scenario;

    public static DayPlan Plan => PlanFile.Load(ByHand, Scenario, 1).Plan;

    /// <summary>12 km single, 4 coupled and 16 empty; three modules; two riders refused, and one offered 3 to change.</summary>
    public static double Cost => (12 * 0.6) + (4 * 0.9) + (16 * 0.5) + 30 + 24 + (Accepts * 3) + ((1 - Accepts) * 12);

    public static double Accepts => 1 / (1 + Math.Exp(-2));

    /// <summary>The rows of a table, each as its cells in these columns.</summary>
    public static List<string> Rows(string path, params string[] columns)
    {
        using var csv = new CsvReader(new StreamReader(path), CultureInfo.InvariantCulture);
        return [.. csv.GetRecords<dynamic>().Cast<IDictionary<string, object>>()
            .Select(row => string.Join(',', columns.Select(column => row[column])))];
    }
}
