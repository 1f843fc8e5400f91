namespace ModularBus.Twin.Tests;

public class ImportingPageTests
{
    [Fact]
    public void The_walk_from_a_feed_to_a_report_runs_as_written()
    {
        using var scratch = new ScratchFolder();
        var page = File.ReadAllText(Folders.InRepository("docs", "importing.md")).ReplaceLineEndings("\n");
        string Place(string word) => word.StartsWith("docs/", StringComparison.Ordinal) ? Folders.InRepository(word)
            : word.StartsWith("out/", StringComparison.Ordinal) ? scratch[word] : word;

        var outputs = page.Split('\n').Where(line => line.StartsWith("bustwin ", StringComparison.Ordinal))
            .Select(line => line.Split(' ')[1..])
            .Select(words => Bustwin.Run([.. words.Select(Place), .. words[0] == "run" ? ["--effort", "0.02", "--replications", "2"] : Array.Empty<string>()]))
            .Select(ended => ended.Succeeded().Output.ReplaceLineEndings("\n")).ToList();

        Assert.Contains(outputs[0].Split("Scenario:")[0], page, StringComparison.Ordinal);
        Assert.True(File.Exists(scratch["out/lakeside/run/report.html"]));
        Assert.True(File.Exists(scratch["out/lakeside/two-buses/gtfs.zip"]));
    }
}
