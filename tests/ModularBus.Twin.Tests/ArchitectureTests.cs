using System.Reflection;

namespace ModularBus.Twin.Tests;

/// <summary>
/// Holds the compiled projects to the table in docs/architecture.md, so that a use through another project counts too.
/// </summary>
public class ArchitectureTests
{
    private const string Prefix = "ModularBus.Twin.";

    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Core"] = ["NodaTime"],
        ["Planning"] = ["Core", "NodaTime", "Google"],
        ["Simulation"] = ["Core", "NodaTime"],
        ["Studies"] = ["Core", "Planning", "Simulation", "NodaTime", "MathNet"],
        ["Formats"] =
            ["Core", "Planning", "Simulation", "Studies", "NodaTime", "CsvHelper", "ExcelDataReader", "MessagePack", "Google"],
        ["Reporting"] = ["Core", "Planning", "Simulation", "Studies", "NodaTime", "ScottPlot", "SkiaSharp", "MathNet"],
        ["Service"] =
        [
            "Core", "Planning", "Simulation", "Studies", "Formats", "Reporting", "NodaTime", "Microsoft", "SQLitePCLRaw",
            "Prometheus", "Google",
        ],
        ["Cluster"] = ["Core", "Studies", "Formats", "Microsoft", "Orleans", "StackExchange"],
    };

    public static TheoryData<string> Libraries => [.. MayUse.Keys];

    [Theory]
    [MemberData(nameof(Libraries))]
    public void A_library_uses_only_what_it_may(string project)
    {
        var used = Assembly.Load(Prefix + project)
            .GetReferencedAssemblies()
            .Select(assembly => assembly.Name.Replace(Prefix, "").Split('.')[0]);

        Assert.Empty(used.Except(["System", .. MayUse[project]]));
    }

    [Fact]
    public void Every_project_but_the_app_has_a_rule()
    {
        var projects = Directory.GetDirectories(Folders.InRepository("src"))
            .Select(folder => Path.GetFileName(folder).Replace(Prefix, ""));

        Assert.Equal(MayUse.Keys.Append("App").Order(), projects.Order());
    }
}
