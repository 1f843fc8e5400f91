namespace ModularBus.Twin.Tests.Validating;

public sealed class ValidateCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void It_writes_the_same_files_on_any_number_of_threads_and_resumes()
    {
        string[] small = ["--draws", "10,exact,100", "--sets", "6", "--tolerance", "50%", "--json"];

        var first = Validate([.. small, "--threads", "1"]).Succeeded();
        var resumed = Validate([.. small, "--threads", "2"]).Succeeded();
        Directory.Delete(folder["checkpoint"], recursive: true);
        var afresh = Validate([.. small, "--threads", "2"]).Succeeded();

        Assert.Equal(["10", "100", "\"exact\""], first.Json["draws"].AsArray().Select(entry => entry["d"].ToJsonString()));
        Assert.True((double)first.Json["draws"][0]["bias"]["high"] > (double)first.Json["draws"][0]["bias"]["mean"]);
        Assert.Equal(7.310586 / 2, (double)first.Json["tolerance"], 1e-6);
        Assert.Contains("18 of 18", resumed.Error, StringComparison.Ordinal);
        Assert.All([resumed.Output, afresh.Output, File.ReadAllText(folder["validation.json"])],
            text => Assert.Equal(first.Output, text));
        Assert.Equal((4, 19), (File.ReadAllLines(folder["draws.csv"]).Length, File.ReadAllLines(folder["sets.csv"]).Length));
        Assert.Contains((string)first.Json["verdict"], File.ReadAllText(folder["validation.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_scenario_where_no_transfer_pays_says_that_draws_do_not_matter() => Assert.Contains(
        "No plan has a transfer",
        Validate("--draws", "10", "--sets", "2", "--set", "costs.unservedRider=0").Succeeded().Output,
        StringComparison.Ordinal);

    [Fact]
    public void The_document_has_one_entry_for_each_D_asked_for_and_the_yardstick_apart()
    {
        var document = Validate("--draws", "10", "--sets", "2", "--json").Succeeded().Json;

        Assert.Equal(10, (int)Assert.Single(document["draws"].AsArray())["d"]);
        Assert.Equal(0, (double)document["exact"]["bias"]["high"]);
    }

    [Fact]
    public void Slots_can_be_picked() => Assert.Equal(
        1,
        (int)Validate("--draws", "10", "--sets", "2", "--set", "timetable.slots=08:00,09:00", "--slots", "9:00", "--json")
            .Succeeded().Json["slots"]);

    [Theory]
    [InlineData("--draws", "10,ten", "\"ten\" is not a number of draws")]
    [InlineData("--draws", "1,000", "no thousands separator")]
    [InlineData("--draws", "", "is not a number of draws")]
    [InlineData("--sets", "1", "from 2 to")]
    [InlineData("--tolerance", "NaN", "is not a tolerance")]
    [InlineData("--slots", "09:00", "Choose among 08:15")]
    [InlineData("--set", "transfers.offers=none", "uses no draws")]
    [InlineData("--set", "demand.scale=0", "No riders are booked")]
    public void Bad_usage_is_refused_with_a_remedy(string option, string value, string message) =>
        Validate(option, value).Refused(message);

    private Bustwin.Ended Validate(params string[] options) =>
        Bustwin.Run(
            ["validate", Folders.InRepository("tests", "cases", "relay"), "--effort", "0.05", "--out", folder.Root, .. options]);
}
