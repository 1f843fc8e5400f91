using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Data.Sqlite;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Service;

/// <summary>The running service. Disposing of it ends its requests and its planning, and closes its store.</summary>
public sealed class TwinService : IAsyncDisposable
{
    private readonly WebApplication app;
    private readonly Database database;

    private TwinService(WebApplication app, Database database, IReadOnlyList<string> warnings) =>
        (this.app, this.database, Warnings) = (app, database, warnings);

    /// <summary>Where it listens, with the port that was chosen for each port 0.</summary>
    public IReadOnlyList<string> Urls => [.. app.Urls];

    /// <summary>What whoever started it should know.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Every route that is mapped.</summary>
    internal IEnumerable<RouteEndpoint> Routes =>
        ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints).OfType<RouteEndpoint>();

    /// <summary>Ends once the service takes requests.</summary>
    /// <exception cref="InputException">An address, the clock or the data folder is refused.</exception>
    public static async Task<TwinService> StartAsync(ServiceSetup setup)
    {
        setup.Settings.RefuseUnsafeKeys();
        var addresses = ListenAddresses.Of(setup.Settings);
        var start = StartOf(setup);
        Gate.RefuseTooMany(setup.Replications);
        Twin.StressesOf(setup.Scenario, setup.Settings);
        var (folder, calendar) = (setup.Settings.DataFolder, new SlotCalendar(setup.Scenario, setup.Settings));
        var warnings = new List<string>();
        var database = Database.Open(folder, Schema.Migrations, setup.Repair ? warnings.Add : null);
        WebApplication? app = null;
        try
        {
            var clock = ClockOf(setup, start, database.Read(session => session.LatestChange()), calendar, warnings);
            var today = calendar.Today(clock.GetCurrentInstant());
            if (await database.WriteAsync(
                session => ScenarioFit.Adopt(session, setup.Scenario, calendar, setup.Source, folder, today)) is { } warning)
            {
                warnings.Add(warning);
            }

            app = ServiceApplication.Build(setup, addresses, database, calendar, clock);
            await app.StartAsync();

            // Only now, so that a fast clock does not run past slots while the service starts.
            (clock as SimulatedClock)?.Set(null, setup.Speed ?? (setup.Demo ? Demo.SpeedFor(setup.Scenario, setup.Settings) : 1));
            return new TwinService(app, database, warnings);
        }
        catch (Exception failure)
        {
            await CloseAsync(app, database);
            if (failure is SqliteException)
            {
                throw Database.Unusable(failure, Path.Combine(folder, Database.FileName));
            }

            if (failure.GetBaseException() is SocketException socket)
            {
                throw new InputException(
                    $"The service cannot listen on {setup.Settings.Urls}: {socket.Message}.",
                    "Give another port, or 0 for any.",
                    "--urls");
            }

            throw;
        }
    }

    public ValueTask DisposeAsync() => CloseAsync(app, database);

    private static async ValueTask CloseAsync(WebApplication? app, Database database)
    {
        using (database)
        {
            if (app is not null)
            {
                await app.StopAsync();
                await app.DisposeAsync();
            }
        }
    }

    private static Instant? StartOf(ServiceSetup setup)
    {
        try
        {
            return setup.ClockStart is null ? null : TimeText.Moment(setup.ClockStart, setup.Scenario.Day);
        }
        catch (InputException error)
        {
            throw new InputException(error.Cause, error.Remedy, "--clock");
        }
    }

    /// <summary>A simulated clock goes on from where the stored slots left off, since a closed slot never opens again.</summary>
    private static IClock ClockOf(
        ServiceSetup setup, Instant? asked, Instant? latest, SlotCalendar calendar, List<string> warnings)
    {
        var real = SystemClock.Instance.GetCurrentInstant();
        var isReal = setup is { Demo: false, ClockStart: null, Speed: null };
        var usual = setup.Demo ? Demo.StartFor(setup.Scenario, setup.Settings) : real;
        if (latest > (isReal ? real : asked))
        {
            warnings.Add($"The stored {(setup.Scenario.Planning.Horizon == Horizon.Day ? "days" : "slots")} have already run "
                + $"until {calendar.Show(latest.Value):yyyy-MM-dd HH:mm}, "
                + (isReal ? "which is in the future, and they stay closed." : "so the clock goes on from there.")
                + " Name a new folder with --data to start afresh.");
        }

        return isReal
            ? SystemClock.Instance
            : new SimulatedClock(Instant.Max(asked ?? latest ?? usual, latest ?? Instant.MinValue));
    }
}
