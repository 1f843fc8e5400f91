using System.Text;
using System.Xml;
using System.Xml.Linq;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>
/// A gate as JUnit XML: a suite for each stress, and a test for each limit. An undecided limit is a failure too.
/// </summary>
public static class JUnitFile
{
    public const string Name = "junit.xml";

    public static void Write(string path, StressFindings findings)
    {
        var gate = findings.Gate;
        Save(path, new XElement(
            "testsuites",
            Counts(findings.Scenario.Name, [.. gate.Stresses.SelectMany(stress => stress.Limits)]),
            gate.Stresses.Select(stress =>
                new XElement(
                    "testsuite", Counts(stress.Name, stress.Limits), stress.Limits.Select(check => Test(stress, check))))));
    }

    /// <summary>One failed test, for a plan that breaks the plan check and so never reaches the gate.</summary>
    public static void WriteInvalidPlan(string path, string scenarioName)
    {
        var failure = new XElement(
            "failure", new XAttribute("type", "failed"), new XAttribute("message", "The plan fails the plan check."));
        var test = new XElement("testcase", new XAttribute("classname", "plan"), new XAttribute("name", "plan check"), failure);
        Save(path, new XElement("testsuites", Counts(scenarioName, 1, 1), new XElement("testsuite", Counts("plan", 1, 1), test)));
    }

    private static void Save(string path, XElement suites) => AtomicFile.Write(path, stream =>
    {
        using var writer = XmlWriter.Create(
            stream, new() { Indent = true, Encoding = new UTF8Encoding(false), NewLineChars = "\n" });
        suites.Save(writer);
    });

    private static XAttribute[] Counts(string name, IReadOnlyList<LimitCheck> checks) =>
        Counts(name, checks.Count, checks.Count(check => check.Status != GateStatus.Passed));

    private static XAttribute[] Counts(string name, int tests, int failures) =>
        [new("name", Text(name)), new("tests", tests), new("failures", failures), new("errors", 0)];

    private static XElement Test(StressResult stress, LimitCheck check) => new(
        "testcase",
        new XAttribute("classname", Text($"gate.{stress.Name}")),
        new XAttribute("name", check.Name),
        check.Status == GateStatus.Passed
            ? new XElement("system-out", $"{check}.")
            : new XElement(
                "failure",
                new XAttribute("type", check.Status.ToString().ToLowerInvariant()),
                new XAttribute("message", $"{check.Status}: {check}."),
                Text($"{check.Status}: {check}. Stress: {stress.Description}. "
                    + $"The worst day is replication {check.WorstReplication}.")));

    // XML 1.0 cannot hold most control characters, even escaped.
    private static string Text(string text) =>
        string.Concat(
            text.EnumerateRunes().Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : " "));
}
