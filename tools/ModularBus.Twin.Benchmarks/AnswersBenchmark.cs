using System.Diagnostics;
using ModularBus.Twin.Formats;

namespace ModularBus.Twin.Benchmarks;

/// <summary>
/// Times the answers of a service that plans a whole day. All the scenario's bookings are made first, before the day, so that none
/// has left the plan. More of the same then come at a steady rate, whether or not the last is answered, and each is timed from
/// when it was due to be sent until its answer, which is on disk, has been read.
/// </summary>
internal sealed class AnswersBenchmark : IBenchmark
{
    private const int PerSecond = 100;
    private const int Seconds = 10;

    public string Name => "answers";

    public string Summary => "The time to answer a booking of a whole day, at 100 a second. SCENARIO [KEY=VALUE ...]";

    public async Task RunAsync(IReadOnlyList<string> arguments)
    {
        if (arguments.Count == 0)
        {
            Console.Error.WriteLine(Summary);
            return;
        }

        string[] settings = [.. arguments.Skip(1)];
        var scenario = ScenarioFile.Load(arguments[0], settings, 1).Scenario;
        var data = Directory.CreateDirectory(Path.Combine("out", $"answers-{Guid.NewGuid():N}"));
        try
        {
            using var server = await ServerProcess.StartAsync(
                [arguments[0], "--clock", "00:00", "--speed", "0", "--data", data.FullName, .. settings.SelectMany(each => new[] { "--set", each })]);
            await Parallel.ForEachAsync(
                scenario.Bookings.Index(),
                new ParallelOptions { MaxDegreeOfParallelism = 8 },
                async (each, _) => await server.BookAsync(scenario, each.Item, $"first {each.Index}"));

            var (random, watch) = (new Random(1), Stopwatch.StartNew());
            var answers = new List<Task<(double Milliseconds, bool IsRefused)>>();
            async Task<(double, bool)> TimeAsync(int number, double due)
            {
                var reply = await server.BookAsync(scenario, scenario.Bookings[random.Next(scenario.Bookings.Count)], $"then {number}");
                return (watch.Elapsed.TotalMilliseconds - due, (string?)reply["status"] == "unserved");
            }

            for (var number = 0; number < PerSecond * Seconds; number++)
            {
                var due = 1000.0 * number / PerSecond;
                await Task.Delay(TimeSpan.FromMilliseconds(Math.Max(0, Math.Ceiling(due - watch.Elapsed.TotalMilliseconds))));
                answers.Add(TimeAsync(number, due));
            }

            var timed = (await Task.WhenAll(answers)).Order().ToList();
            Console.WriteLine("| Bookings before | Timed | Refused | Median ms | p90 ms | p99 ms | Worst ms |");
            Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");
            string At(double share) => $"{timed[Math.Min(timed.Count - 1, (int)(share * timed.Count))].Milliseconds:0.0}";
            Console.WriteLine($"| {scenario.Bookings.Count:N0} | {timed.Count:N0} | {timed.Count(each => each.IsRefused)} "
                + $"| {At(0.5)} | {At(0.9)} | {At(0.99)} | {At(1)} |");
        }
        finally
        {
            data.Delete(recursive: true);
        }
    }
}
