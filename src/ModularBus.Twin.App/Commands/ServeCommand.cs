using System.CommandLine;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using ModularBus.Twin.Service;

namespace ModularBus.Twin.App;

/// <summary><c>bustwin serve</c>.</summary>
internal static class ServeCommand
{
    private static readonly Option<string?> Urls = new("--urls")
    {
        Description = "Where to listen; any address but loopback needs an API key. Default: http://127.0.0.1:5080.",
        HelpName = "URL",
    };

    private static readonly Option<string?> Data =
        OptionKinds.Path(
            "--data", "DIR", "The folder of the database. Default: data, and under --demo one that is removed at the end.");

    private static readonly Option<string?> Clock = new("--clock")
    {
        Description = "Starts a simulated clock here: 2026-03-03T06:00:00Z, or 06:00 on the scenario's date. Default: the real clock.",
        HelpName = "INSTANT",
    };

    private static readonly Option<double?> Speed =
        OptionKinds.Number(
            "--speed", "FACTOR", "Simulated seconds for each real one; 0 starts the clock paused. Default: 1.", 0.0, 100_000.0);

    private static readonly Option<bool> Demo = new("--demo")
    {
        Description = "Books the scenario's demand and simulates what happens, so that a day unfolds in about two minutes.",
        Arity = ArgumentArity.Zero,
    };

    private static readonly Option<bool> Repair = new("--repair")
    {
        Description = "First mends a database with a damaged index or stored plan. The damaged file is kept.",
        Arity = ArgumentArity.Zero,
    };

    public static Command Create() => new TwinCommand(
        "serve",
        "Takes bookings and runs the day, with a dashboard: slot by slot, or answering each booking at once.",
        "bustwin serve scenarios/town-day --demo",
        RunAsync)
    {
        SharedOptions.Scenario,
        Urls,
        Data,
        Clock,
        Speed,
        Demo,
        Repair,
        SharedOptions.Set,
        SharedOptions.Seed,
        SharedOptions.Replications,
        SharedOptions.Threads,
        PlanningOptions.All,
    };

    private static async Task<ExitCode> RunAsync(Invocation call)
    {
        var settings = ServiceSettings.Read(call.Configuration);
        var scenario = call.LoadScenario();
        var planning = PlanningOptions.Read(call);
        var scratch = call.Get(Demo) && call.Get(Data) is null ? Directory.CreateTempSubdirectory("bustwin-demo-") : null;
        try
        {
            settings = settings with
            {
                Urls = call.Get(Urls) ?? settings.Urls,
                DataFolder = scratch?.FullName ?? call.Get(Data) ?? settings.DataFolder,
            };
            await using var service = await TwinService.StartAsync(new ServiceSetup(scenario, settings)
            {
                // Unless told otherwise, the planner leaves one core to the requests.
                Planning = call.Get(SharedOptions.Threads) is null
                    ? planning with { Threads = Math.Min(planning.Threads, Math.Max(1, Environment.ProcessorCount - 1)) }
                    : planning,
                Replications = call.Get(SharedOptions.Replications) ?? 1000,
                Demo = call.Get(Demo),
                Repair = call.Get(Repair),
                ClockStart = call.Get(Clock),
                Speed = call.Get(Speed),
                Logging = logging => AddLog(logging, call),
            });
            service.Warnings.ToList().ForEach(call.Warn);
            call.Terminal.Say($"Serving {scenario.Name}{(call.Get(Demo) ? ", with simulated riders" : "")}. Ctrl-C stops it.");
            call.Terminal.Say($"Dashboard: {string.Join(' ', service.Urls)}");
            call.Terminal.Say(
                $"Data: {(scratch is null ? Path.GetFullPath(settings.DataFolder) : "not kept; name a folder with --data to keep them")}");
            call.Terminal.PrintJson(new { service.Urls, Data = Path.GetFullPath(settings.DataFolder) });
            await Task.Delay(Timeout.Infinite, call.Interruption).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            scratch?.Delete(recursive: true);
        }

        // Being told to stop is how a service ends.
        return ExitCode.Done;
    }

    /// <summary>
    /// On standard error: plain lines for a person at a terminal, and JSON lines for whatever else collects them.
    /// </summary>
    private static void AddLog(ILoggingBuilder logging, Invocation call)
    {
        logging.AddConfiguration(call.Configuration.GetSection("Logging"));

        // A failure to start is told once, as an error with its remedy.
        logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
        _ = Console.IsErrorRedirected
            ? logging.AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = ("O", true))
            : logging.AddSimpleConsole(plain => plain.SingleLine = true);

        // A log that nobody reads must not stop the buses.
        logging.AddConsole(console =>
            (console.LogToStandardErrorThreshold, console.QueueFullMode) =
                (LogLevel.Trace, ConsoleLoggerQueueFullMode.DropWrite));
    }
}
