using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using ModularBus.Twin.App;

namespace ModularBus.Twin.Tests;

public sealed class UsageTests
{
    public static TheoryData<string> Commands => [.. Names(CommandList.Create())];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Help_ends_with_an_example_that_the_command_accepts(string command)
    {
        var help = Bustwin.Run([.. command.Split(' '), "--help"]).Succeeded().Output;

        var example = help.TrimEnd().Split('\n')[^1].Trim();
        Assert.StartsWith($"bustwin {command}", example);
        AssertAccepted(example);
    }

    [Fact]
    public void The_manual_names_every_command_and_shows_only_lines_that_are_accepted()
    {
        var pages = Directory.GetFiles(Folders.InRepository("docs"), "*.md")
            .Concat(Directory.GetFiles(Folders.InRepository(), "README.md"));
        var shown = pages
            .SelectMany(page => Regex.Matches(File.ReadAllText(page), @"(?sm)^```(?:sh|bash)\n(.*?)^```"))
            .SelectMany(block => block.Groups[1].Value.Replace("\\\n", " ").Split('\n'))
            .Where(line => line.StartsWith("bustwin ", StringComparison.Ordinal))
            .ToList();

        Assert.NotEmpty(shown);
        Assert.All(shown, AssertAccepted);
        var reference = File.ReadAllText(Folders.InRepository("docs", "commands.md"));
        Assert.All(Names(CommandList.Create()), command => Assert.Contains($"`{command}", reference));
    }

    [Theory]
    [InlineData("rnu", "\"rnu\" is not a command")]
    [InlineData("run", "See `bustwin run --help`")]
    [InlineData("run --sede 3", "run has no option --sede")]
    [InlineData("run RELAY --seed one", "--seed takes a whole number")]
    [InlineData("run RELAY --threads 0", "from 1 to 1024")]
    [InlineData("run RELAY --replications 1.5", "--replications takes a whole number")]
    [InlineData("run RELAY --time-limit NaN", "--time-limit takes a number")]
    [InlineData("run RELAY --method fast", "auto or published")]
    [InlineData("run RELAY --set fleet.busses=2", "buses")]
    [InlineData("run RELAY --out RELAY/links.csv", "This is a file, where a folder is needed")]
    [InlineData("run RELAY --settings RELAY/links.csv", "not valid JSON")]
    [InlineData("run RELAY/missing", "missing")]
    [InlineData("plan RELAY --export-model model.txt", "End it in .mps or .lp")]
    [InlineData("simulate RELAY", "--plan")]
    [InlineData("simulate RELAY --plan RELAY/links.csv", "links.csv, line 1")]
    [InlineData("report RELAY", "holds no run")]
    [InlineData("report RELAY/links.csv", "not a stored run")]
    public void A_mistake_gets_exit_code_2_and_one_error_document(string line, string phrase)
    {
        var relay = Folders.InRepository("tests", "cases", "relay");

        var ended = Bustwin.Run([.. line.Split(' ').Select(word => word.Replace("RELAY", relay)), "--json"]);

        ended.Refused(phrase);
        Assert.Contains(phrase, (string)ended.Json["error"]["message"]);
    }

    [Fact]
    public void The_version_names_the_solver_and_the_time_zones() =>
        Assert.Matches(
            @"^bustwin \d+\.\d+\.\d+, OR-Tools \d+\.\d+\.\d+, time zones 20\d\d[a-z]\s$",
            Bustwin.Run("--version").Succeeded().Output);

    private static void AssertAccepted(string line)
    {
        var words = CommandLineParser.SplitCommandLine(
            Regex.Replace(line, "'([^']*)'", quoted => $"\"{quoted.Groups[1].Value.Replace("\"", "")}\"")).Skip(1);
        var parsed = Cli.Parse([.. words.TakeWhile(word => word is not ['>' or '|' or '&' or '#', ..])]);
        Assert.Null(parsed is { Errors.Count: 0, Action: not null } ? null : Usage.Fault(parsed)?.Message);
    }

    private static IEnumerable<string> Names(IEnumerable<Command> commands) =>
        commands.SelectMany(
            command => Names(command.Subcommands).Select(inner => $"{command.Name} {inner}").Prepend(command.Name));
}
