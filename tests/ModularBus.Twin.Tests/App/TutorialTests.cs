namespace ModularBus.Twin.Tests;

public class TutorialTests
{
    [Fact]
    public void The_tutorial_runs_as_written()
    {
        using var scratch = new ScratchFolder();
        var page = File.ReadAllText(Folders.InRepository("docs", "tutorial.md")).ReplaceLineEndings("\n");
        string Place(string word) => word.StartsWith("docs/", StringComparison.Ordinal) ? Folders.InRepository(word)
            : word.StartsWith("out/", StringComparison.Ordinal) ? scratch[word]
            : word;
        string[] quickly = ["--effort", "0.02", "--replications", "4"];

        var outputs = page.Split('\n').Where(line => line.StartsWith("bustwin ", StringComparison.Ordinal)).Select(line =>
        {
            var words = line.Split('#')[0].Trim().Split(' ')[1..];
            var ended = Bustwin.Run([.. words.Select(Place), .. words[0] is "run" or "stress" ? quickly : []]);
            Assert.Equal((line, line.Contains("exits with 1", StringComparison.Ordinal) ? 1 : 0), (line, ended.ExitCode));
            return ended.Output.ReplaceLineEndings("\n");
        }).ToList();

        Assert.Contains(outputs[0].Split("Scenario:")[0], page, StringComparison.Ordinal);
        Assert.All(
            ["first/report.html", "second/run-sheets.html", "second/rides.csv", "second/gtfs.zip"],
            file => Assert.True(File.Exists(scratch[$"out/{file}"])));
    }
}
