using System.IO.Compression;
using System.Security;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

/// <summary>A scenario of three stations in a scratch folder, whose files a test replaces.</summary>
internal sealed class TinyTown : IDisposable
{
    public TinyTown()
    {
        Folder.Write("links.csv", "from,to,km\n007,12,2\n12,B,3\n");
        Folder.Write("demand.csv", "origin,destination,riders\n007,B,4\n");
        Folder.Write("scenario.json", """
            {
              "network": { "links": "links.csv" },
              "demand": { "file": "demand.csv" },
              "timetable": { "date": "2026-03-02", "zone": "Europe/Oslo", "first": "08:00", "last": "09:30" }
            }
            """);
    }

    public ScratchFolder Folder { get; } = new();

    /// <summary>Every group of riders, as "08:00 007>B 4".</summary>
    public static IEnumerable<string> Bookings(Scenario scenario) =>
        from slot in scenario.Slots
        from riders in slot.Groups
        let stations = scenario.Network.Stations
        select $"{scenario.Day.Label(slot.Seconds)} {stations[riders.Origin].Id}>{stations[riders.Destination].Id} "
            + $"{riders.Riders}";

    /// <summary>The groups of riders on one line, and those skipped on another, as "3 cancelled".</summary>
    public static (string Riders, string Skipped) Riders(Scenario scenario) =>
        (string.Join("; ", Bookings(scenario)),
            string.Join("; ", scenario.Skipped.Select(left => $"{left.Riders} {left.Reason}")));

    /// <summary>Asserts a warning with a phrase; or, for null, no warning at all.</summary>
    public static void Warned(IReadOnlyList<string> warnings, string phrase) => Assert.True(
        phrase is null ? warnings.Count == 0 : warnings.Any(warning => warning.Contains(phrase, StringComparison.Ordinal)),
        $"The warnings are: {string.Join('\n', warnings)}");

    /// <summary>Every link, as "007>12 2 km 4 min".</summary>
    public static IEnumerable<string> Links(Network network) => network.Links.Select(
        link => $"{network.Stations[link.From].Id}>{network.Stations[link.To].Id} {link.Km:0.###} km {link.Minutes:0.###} min");

    /// <summary>A workbook of one sheet. A cell that starts with &lt; is written as it is, and any other as text.</summary>
    public static byte[] Workbook(params string[][] rows)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string cell) =>
            cell.StartsWith('<') ? cell : $"<c t='inlineStr'><is><t>{SecurityElement.Escape(cell)}</t></is></c>";
        var data = string.Concat(rows.Select((row, line) =>
            $"<row r='{line + 1}'>{string.Concat(row.Select((cell, column) => Cell(cell).Insert(2, $" r='{(char)('A' + column)}{line + 1}'")))}</row>"));
        return Zip(new()
        {
            ["xl/workbook.xml"] = $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets><sheet name='Day' sheetId='1' "
                + "r:id='a'/></sheets></workbook>",
            ["xl/_rels/workbook.xml.rels"] = "<Relationships "
                + "xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='a' Type='{Relations}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>",
            ["xl/styles.xml"] = $"<styleSheet xmlns='{Main}'><numFmts><numFmt numFmtId='164' formatCode='000'/></numFmts>"
                + "<cellXfs><xf numFmtId='0'/><xf numFmtId='164' applyNumberFormat='1'/><xf numFmtId='20' applyNumberFormat='1'/>"
                + "<xf numFmtId='22' applyNumberFormat='1'/></cellXfs></styleSheet>",
            ["xl/worksheets/sheet1.xml"] = $"<worksheet xmlns='{Main}'><sheetData>{data}</sheetData></worksheet>",
        });
    }

    public static byte[] Zip(Dictionary<string, string> files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(text);
            }
        }

        return bytes.ToArray();
    }

    public TinyTown With(string name, string text) => With(name, System.Text.Encoding.UTF8.GetBytes(text));

    public TinyTown With(string name, byte[] bytes)
    {
        File.WriteAllBytes(Folder[name], bytes);
        return this;
    }

    public LoadedScenario Load(params string[] overrides) => ScenarioFile.Load(Folder.Root, overrides, 1);

    public Bustwin.Ended Check(params string[] overrides) =>
        Bustwin.Run(["check", Folder.Root, .. overrides.SelectMany(key => new[] { "--set", key })]);

    public void Dispose() => Folder.Dispose();
}
