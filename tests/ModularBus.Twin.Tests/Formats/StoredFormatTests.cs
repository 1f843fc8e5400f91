using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CsCheck;
using MessagePack;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Reporting;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests;

/// <summary>
/// The files in <c>Samples/run-1</c> were written in format 1, and those in <c>Samples/day-2</c> in format 2. Every later
/// release must read them as they are.
/// </summary>
public sealed class StoredFormatTests
{
    private static readonly string Samples = Folders.InRepository(
        "tests", "ModularBus.Twin.Tests", "Formats", "Samples", "run-1");

    [Fact]
    public void A_stored_run_gives_every_figure_that_it_gave_when_it_was_written()
    {
        var run = RunArchive.Load(Samples);

        Assert.Equal(10 / (1 + Math.Exp(-1)), run.CompareSlots()[0].Transfers.Predicted, 6);
        AssertHolds(Stored("summary.json"), SummaryDocument.Of(run));
        AssertHolds(Stored("plan.json"), PlanDocument.Of(run.Scenario, run.Plan));
        Assert.Contains(run.Scenario.Name, RunReport.Render(run));
    }

    [Fact]
    public void A_stored_plan_passes_its_check_and_keeps_its_proof()
    {
        var scenario = RunArchive.Load(Samples).Scenario;

        var (plan, violations, warnings) = PlanFile.Load(Samples, scenario, seed: 99);

        Assert.Empty(violations);
        Assert.Empty(warnings);
        AssertHolds(Stored("plan.json"), PlanDocument.Of(scenario, plan));
    }

    [Fact]
    public void Measures_that_a_stored_run_lacks_are_not_shown_as_zeros()
    {
        var run = RunArchive.Load(Samples);

        var day = SummaryDocument.Of(run)["day"];

        Assert.All(
            [day["occupancy"], day["detourMinutesPerRider"], day["use"]["seatKm"], day["moduleCost"]["realized"]], Assert.Null);
        Assert.True(JsonNode.DeepEquals(day["served"], day["promiseKept"]));
        Assert.DoesNotMatch(@"\bNaN\b", Regex.Replace(RunReport.Render(run), "(?s)<script.*?</script>", ""));
    }

    [Fact]
    public void A_stored_whole_day_opens_whole()
    {
        var run = RunArchive.Load(ForkDay.Folder);

        var (plan, violations, warnings) = PlanFile.Load(ForkDay.Folder, run.Scenario, seed: 99);

        Assert.Equal((0, 0), (violations.Count, warnings.Count));
        Assert.Equal(ForkDay.Cost, run.CompareDay().Cost.Predicted, 6);
        Assert.Equal(ForkDay.Scenario.Bookings, run.Scenario.Bookings);
        AssertHolds(Stored("summary.json", ForkDay.Folder), SummaryDocument.Of(run));
        AssertHolds(Stored("plan.json", ForkDay.Folder), PlanDocument.Of(run.Scenario, run.Plan));
        AssertHolds(Stored("plan.json", ForkDay.Folder), PlanDocument.Of(run.Scenario, plan));
    }

    [Fact]
    public void Keys_and_enumerations_only_grow_at_their_end()
    {
        var now = Layouts(typeof((DayRun, Measure)), []).ToList();

        Assert.All(
            new[] { Samples, ForkDay.Folder }.SelectMany(folder => File.ReadLines(Path.Combine(folder, "keys.txt"))),
            stored => Assert.True(
                now.Exists(layout => $"{layout} ".StartsWith($"{stored} ", StringComparison.Ordinal)),
                $"Stored runs rely on the order \"{stored}\". Add new members at the end, and remove none."));
    }

    [Fact]
    public void Every_number_comes_back_bit_for_bit() =>
        Gen.OneOf(
            Gen.Double,
            Gen.Int.Select(whole => (double)whole),
            Gen.Int[0, 3].Select(index => new[] { -0.0, double.NaN, double.NegativeInfinity, 2147483648.0 }[index]))
            .Array.Sample(
                numbers => Assert.Equal(
                    numbers.Select(BitConverter.DoubleToInt64Bits),
                    Packed.FromBytes<double[]>(Packed.ToBytes(numbers)).Select(BitConverter.DoubleToInt64Bits)),
                seed: "0000000000001",
                threads: 1);

    [Fact]
    public void Damage_anywhere_in_an_archive_is_bad_input_and_never_a_wrong_figure()
    {
        var whole = File.ReadAllBytes(Path.Combine(Samples, RunArchive.Name));
        for (var place = 30; place < whole.Length; place += 37)
        {
            var flipped = whole.ToArray();
            flipped[place] ^= 0x55;
            Assert.Contains("damaged", Assert.Throws<InputException>(() => Packed.FromBytes<DayRun>(flipped)).Message);
            Assert.Contains(
                "cut short", Assert.Throws<InputException>(() => Packed.FromBytes<DayRun>(whole.AsMemory(0, place))).Message);
        }
    }

    [Fact]
    public void An_archive_from_a_newer_release_asks_for_an_update() => Assert.Contains(
        "Update bustwin",
        Assert.Throws<InputException>(
            () => Packed.FromBytes<DayRun>(MessagePackSerializer.ConvertFromJson("""["bustwin DayRun", 3, {}]"""))).Message);

    private static JsonNode Stored(string name, string folder = null) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(folder ?? Samples, name)));

    // Later releases may add fields and reword sentences.
    private static void AssertHolds(JsonNode stored, JsonNode now)
    {
        switch (stored)
        {
            case JsonObject fields:
                Assert.All(
                    fields.Where(field => field.Key is not ("verdict" or "cause")),
                    field => AssertHolds(field.Value, now[field.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now.AsArray().Count);
                Assert.All(items, (item, index) => AssertHolds(item, now[index]));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(stored, now), $"{stored?.GetPath()} was {stored}, and is {now}.");
                break;
        }
    }

    // A scenario's settings are stored by name, so only its tables have keys.
    private static IEnumerable<string> Layouts(Type type, HashSet<Type> seen)
    {
        type = type == typeof(Scenario) ? typeof(ScenarioFormatter.StoredScenario) : type;
        if (type.IsGenericType || type.IsArray)
        {
            return type.GenericTypeArguments.DefaultIfEmpty(type.GetElementType()).SelectMany(inner => Layouts(inner, seen));
        }

        if (!type.Namespace.StartsWith("ModularBus", StringComparison.Ordinal) || !seen.Add(type))
        {
            return [];
        }

        var fields = type.IsEnum ? [] : new RecordLayout(type).Fields;
        return fields.SelectMany(field => Layouts(field.PropertyType, seen))
            .Prepend($"{type.Name}: {string.Join(' ', type.IsEnum ? Enum.GetNames(type) : fields.Select(field => field.Name))}");
    }
}
