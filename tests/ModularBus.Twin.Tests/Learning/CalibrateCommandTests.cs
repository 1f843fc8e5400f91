using System.Globalization;
using System.Text.Json.Nodes;

namespace ModularBus.Twin.Tests;

public sealed class CalibrateCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    // In each, one of four accepts for nothing and three of four for 2.5: log odds of -ln 3 and ln 3.
    [Theory]
    [InlineData("incentive,accepted\n0,1\n0,0\n0,0\n0,0\n2.5,1\n2.5,1\n2.5,1\n2.5,0\n")]
    [InlineData("Answer;Reward\nyes;0\nno;0\nNo;0\ndeclined;0\nAccepted;2,5\nTRUE;2,5\n1;2,50 €\nrefused;2,5\n")]
    [InlineData("incentive,offered,accepted\n0,4,1\n2.5,4,3\n7,0,0\n")]
    [InlineData("day,incentive,offers,accepted\n1,0,3,1\n1,2.5,4,3\n2,0,1,0\nTotal,,8,4\n")]
    [InlineData("day,incentive,offered,accepted\n1,0,4,1\n1,2.5,4,3\nTotal,2.5,8,4\n")]
    [InlineData("incentive,accepted,declined\n0,1,3\n2.5,3,1\n")]
    [InlineData("incentive,offered,accepted,declined\n0,4,1,3\n2.5,4,3,1\n")]
    [InlineData("incentive,accepted,count\n0,1,1\n0,0,3\n2.5,1,3\n2.5,0,1\n")]
    [InlineData("incentive,accepted,offers\n0,yes,1\n0,no,3\n2.5,yes,3\n2.5,no,1\n")]
    [InlineData("incentive,n,accepted\n0,4,1\n2.5,4,3\n")]
    [InlineData("incentive,accepted,count\n0,1,1\n0,NA,5\n0,0,3\n2.5,1,3\n2.5,0,1\n2.5,,2\n")]
    [InlineData("Versuch,Prämie,Ja\n4,0,1\n4,2.5,3\n", "--columns", "incentive=Prämie,accepted=Ja,offered=1")]
    public void Every_layout_gives_the_same_estimate(string table, params string[] options)
    {
        var json = Calibrate(table, options).Succeeded().Json;

        Assert.Equal(8, (int)json["offers"]!);
        Assert.Equal(-Math.Log(3), (double)json["constant"]!["estimate"]!, 1e-5);
        Assert.Equal(Math.Sqrt(4.0 / 3), (double)json["constant"]!["standardError"]!, 1e-5);
        Assert.Equal(2 * Math.Log(3) / 2.5, (double)json["perIncentive"]!["estimate"]!, 1e-5);
    }

    [Theory]
    [InlineData("incentive,accepted\n0,1\n1,2\n", "line 3", "neither yes nor no", "offered")]
    [InlineData("incentive,accepted\n0,1\n1,maybe\n", "line 3", "\"maybe\"")]
    [InlineData("incentive,accepted\n0,1\n1,-\n", "line 3", "neither yes nor no")]
    [InlineData("incentive,accepted\n0,1\n,0\n1,1\n", "line 3", "incentive is blank")]
    [InlineData("incentive,accepted\n-1,1\n", "line 2", "from 0 to")]
    [InlineData("incentive,accepted\nhigh,1\n", "line 2", "not a number")]
    [InlineData("incentive,offered,accepted\n0,4,5\n", "line 2", "out of 4")]
    [InlineData("incentive,offered,accepted\n0,40,0.25\n", "line 2", "not a count")]
    [InlineData("incentive,offered,accepted,declined\n0,9,2,3\n", "line 2", "do not add up")]
    [InlineData("price,accepted\n0,1\n", "--columns incentive=HEADING")]
    public void A_bad_table_is_refused_with_its_line_and_remedy(string table, params string[] phrases) =>
        Calibrate(table).Refused(phrases);

    [Theory]
    [InlineData("incentive,accepted\n", "noOffers")]
    [InlineData("incentive,accepted\n2,1\n2,0\n2,1\n", "oneLevel")]
    [InlineData("incentive,accepted\n0,1\n2,1\n", "allAccepted")]
    [InlineData("incentive,accepted\n0,0\n1,0\n1,1\n2,1\n", "separated")]
    public void Answers_that_identify_nothing_give_no_estimate_but_can_update_a_prior(string table, string reason)
    {
        var ended = Calibrate(table, "--out", folder["out"]);

        ended.Refused("cannot identify");
        Assert.Equal(reason, (string)ended.Json["unidentified"]!["reason"]);
        Assert.All(["constant", "perIncentive", "settings"], field => Assert.Null(ended.Json[field]));
        var updated = Calibrate(table, "--prior", Folders.InRepository("tests", "cases", "relay"), "--out", folder["out"])
            .Succeeded();
        Assert.Contains("leans on the prior", updated.Error, StringComparison.Ordinal);
        Assert.InRange((double)updated.Json["constant"]!["standardError"]!, 0.5, 1);
    }

    [Fact]
    public void Codes_of_answers_are_not_summed_as_counts()
    {
        var table = File.ReadAllText(Faults.At("answers-coded-one-two", "answers.csv"));
        foreach (var header in (string[])["choice,count", "accepted,n", "accepted,total", "answer,offered", "choice,weight"])
        {
            Calibrate(table.Replace("choice,count", header, StringComparison.Ordinal)).Refused("line 3", "neither yes nor no");
        }

        var json = Calibrate(table.Replace(",2,", ",0,", StringComparison.Ordinal)).Succeeded().Json;
        Assert.Equal((300, 150), ((int)json["offers"], (int)json["accepted"]));
        Assert.Equal(-1.695, (double)json["constant"]["estimate"], 3);
        Assert.Equal(0.847, (double)json["perIncentive"]["estimate"], 3);
        Assert.Equal(9, (int)Calibrate(table, "--columns", "offered=count").Json["accepted"]);
    }

    [Theory]
    [InlineData("obs_id,alt", true, true)]
    [InlineData("id,option", true, true)]
    [InlineData("wahl", false, true)]
    [InlineData("case", true, false)]
    public void A_row_for_each_alternative_is_refused_under_any_headings(string headings, bool withOffer, bool withAlternative)
    {
        var rows = File.ReadLines(Faults.At("answers-in-long-form", "answers.csv")).Skip(1).Select(line => line.Split(','))
            .ToList();
        string Table(IEnumerable<string[]> some) => $"{headings},incentive,choice\n" + string.Concat(some.Select(
            cells => string.Join(',', cells.Where((_, at) => at > 1 || (at == 0 ? withOffer : withAlternative))) + "\n"));

        Calibrate(Table(rows)).Refused("a row for each alternative");
        Calibrate(Table(rows.OrderBy(cells => cells[1]))).Refused("a row for each alternative");

        Assert.Equal(60, (int)Calibrate(Table(rows), "--columns", "alternative=").Json["offers"]);
        var json = Calibrate(Table(rows.Where(cells => cells[1] == "change"))).Succeeded().Json;
        Assert.Equal(30, (int)json["offers"]);
        Assert.Equal(-1.695, (double)json["constant"]["estimate"], 3);
    }

    [Fact]
    public void Survey_weights_add_no_precision()
    {
        var table = File.ReadAllText(Faults.At("survey-weights-as-counts", "answers.csv"));

        var json = Calibrate(table).Succeeded().Json;

        Assert.Equal(30, (int)json["offers"]);
        Assert.Equal(0.49, (double)json["perIncentive"]["standardError"], 2);
        Assert.Contains("survey weights", (string)json["cautions"][0], StringComparison.Ordinal);
        Assert.Equal(7500, (int)Calibrate(table, "--columns", "count=weight").Json["offers"]);

        var summary = Calibrate("incentive,accepted,weight\n0,1,10\n0,0,30\n2,1,30\n2,0,10\n").Succeeded().Json;
        Assert.Equal(80, (int)summary["offers"]);
        Assert.Contains("too narrow", (string)summary["cautions"][0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("incentive,offered,accepted,count,status\n0,4,1,9,ok\n2,4,3,9,void\n", "\"count\", \"status\".")]
    [InlineData("rider,,incentive,accepted,\na,x,0,1,\nb,x,0,0,\nc,x,2,1,\nd,x,2,0,\n", "column 2.")]
    [InlineData("4,0,1,x\n4,2.5,3,y\n", "column 4.", "--columns", "offered,incentive,accepted")]
    public void Columns_that_are_not_used_are_named(string table, string named, params string[] options) => Assert.Contains(
        $"not used: {named}", (string)Calibrate(table, options).Succeeded().Json["warnings"][0], StringComparison.Ordinal);

    [Fact]
    public void Rows_with_no_answer_are_left_out_aloud() => Assert.Contains(
        "left out 2 rows with no answer, the first on line 3",
        Calibrate("incentive,accepted\n0,1\n0,\n0,0\n1,NA\n1,1\n1,0\n").Succeeded().Error,
        StringComparison.Ordinal);

    [Fact]
    public void Copying_each_riders_answer_adds_no_precision()
    {
        string Table(int copies) => "respondent,incentive,accepted\n" + string.Concat(
            from rider in Enumerable.Range(0, 200)
            from copy in Enumerable.Range(0, copies)
            select $"r{rider},{rider % 2},{(rider / 2 % 10 < 3 + (4 * (rider % 2)) ? 1 : 0)}\n");
        double Error(JsonNode json) => (double)json["perIncentive"]!["standardError"]!;

        var once = Error(Calibrate(Table(1)).Json);
        Assert.Equal(once, Error(Calibrate(Table(4)).Json), 0.002);
        Assert.Equal(once / 2, Error(Calibrate(Table(4), "--columns", "rider=").Json), 1e-6);
    }

    [Fact]
    public void Many_different_incentives_are_shown_in_bands()
    {
        var rows = Enumerable.Range(0, 1000).Select(
            row => $"{(row / 250.0).ToString("0.0000", CultureInfo.InvariantCulture)},{(row * 37 % 1000 < row ? 1 : 0)}\n");

        var levels = Calibrate("incentive,accepted\n" + string.Concat(rows)).Succeeded().Json["levels"]!.AsArray();

        Assert.Equal(Enumerable.Repeat(50, 20), levels.Select(level => (int)level!["offered"]!));
    }

    [Fact]
    public void The_offers_of_runs_give_back_the_true_riders_as_settings_that_a_run_takes()
    {
        var relay = Folders.InRepository("tests", "cases", "relay");
        string Offers(int level)
        {
            Bustwin.Run(
                "run", relay, "--set", $"transfers.incentives=[{level}]", "--set", "riders.constant=-2", "--set", "costs.unservedRider=50",
                "--seed", $"{level}", "--replications", "300", "--out", folder["run"]).Succeeded();
            return File.ReadAllText(folder["run/offers.csv"]);
        }

        var joined = Offers(1) + Offers(3);
        Bustwin.Run("calibrate", folder["run"]).Refused("Only one incentive level, 3,");
        var json = Calibrate(joined).Succeeded().Json;

        Assert.All(joined.Split('\n', StringSplitOptions.RemoveEmptyEntries).Where(line => !line.StartsWith("id,", StringComparison.Ordinal)), line => Assert.Matches(@"^[\d.,]+\r?$", line));
        Assert.Equal(-2, (double)json["constant"]!["estimate"]!, 3 * (double)json["constant"]!["standardError"]!);
        Assert.Equal(1, (double)json["perIncentive"]!["estimate"]!, 3 * (double)json["perIncentive"]!["standardError"]!);
        var settings = Bustwin.Run("calibrate", folder["offers.csv"]).Output.Split("Settings to use: ")[1].Trim().Split(' ');
        var plan = Bustwin.Run(["plan", relay, .. settings, "--set", "transfers.incentives=[3]", "--set", "costs.unservedRider=50", "--json", "--out", folder["plan"]]);
        Assert.Equal(
            10 * (double)json["levels"]![1]!["fitted"]!, (double)plan.Succeeded().Json["slots"]![0]!["transfers"]!, 1e-3);
    }

    private Bustwin.Ended Calibrate(string table, params string[] options) =>
        Bustwin.Run(["calibrate", folder.Write("offers.csv", table), "--json", .. options]);
}
