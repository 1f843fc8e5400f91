using System.Text.Json.Nodes;
using CsCheck;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Tests;

public sealed class OutputTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_no_draft()
    {
        var path = folder.Write("plan.json", "old");

        Assert.Throws<InputException>(() => AtomicFile.Write(path, stream =>
        {
            stream.WriteByte(1);
            throw new IOException("No space left on device");
        }));

        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void A_file_in_the_way_of_a_folder_is_named()
    {
        var file = folder.Write("taken", "");

        Assert.Equal(file, Assert.Throws<InputException>(() => AtomicFile.PrepareFolder(Path.Combine(file, "out"))).File);
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("\t+1", "\"'\t+1\"")]
    [InlineData("a;=1+1", "\"a;=1+1\"")]
    [InlineData("say \"hi\", twice", "\"say \"\"hi\"\", twice\"")]
    [InlineData("007", "007")]
    [InlineData(-1.5, "-1.5")]
    [InlineData(-1e-9, "0")]
    [InlineData(1e-5, "0.00001")]
    [InlineData(double.NaN, "")]
    [InlineData(true, "1")]
    [InlineData(UnplannedReason.NoSeat, "noSeat")]
    public void A_cell_is_written_so_that_a_spreadsheet_shows_it_as_it_is(object cell, string expected)
    {
        CsvOutput.Write(folder["table.csv"], ["a", "b"], [[cell, 1]]);

        Assert.Equal($"a,b\r\n{expected},1\r\n", File.ReadAllText(folder["table.csv"]));
    }

    [Theory]
    [InlineData("Sakae", false)]
    [InlineData("栄", true)]
    public void Only_a_table_beyond_ascii_has_a_byte_order_mark(string name, bool marked)
    {
        CsvOutput.Write(folder["table.csv"], ["name"], [[name]]);

        Assert.Equal(marked, File.ReadAllBytes(folder["table.csv"]) is [0xEF, 0xBB, 0xBF, ..]);
    }

    [Fact]
    public void Laying_out_json_changes_none_of_its_values()
    {
        var text = Gen.String[Gen.Char["a\"\\\n{}[],: é栄<"], 0, 60];
        Gen.Select(text, Gen.Int.Array[0, 40].Array[0, 4]).Sample(
            (key, rows) =>
            {
                var document = new Dictionary<string, object> { [key] = new { Text = key, Rows = rows, Empty = new { } } };
                return JsonNode.DeepEquals(JsonOutput.ToNode(document), JsonNode.Parse(JsonOutput.ToText(document)));
            },
            seed: "0000000000a1",
            threads: 1);
    }
}
