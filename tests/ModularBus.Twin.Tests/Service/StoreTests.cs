using Microsoft.Data.Sqlite;
using ModularBus.Twin.Core;
using ModularBus.Twin.Formats;
using ModularBus.Twin.Service;
using NodaTime;

namespace ModularBus.Twin.Tests;

public sealed class StoreTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    // The sample holds the relay case: 08:15 released and observed on 2 March, held on 3 March, and open on 4 March.
    [Fact]
    public async Task A_database_of_version_1_is_served_and_carried_on()
    {
        File.Copy(
            Folders.InRepository("tests", "ModularBus.Twin.Tests", "Service", "Samples", "service-v1.db"),
            folder[Database.FileName]);
        var relay = ScenarioFile.Load(Folders.InRepository("tests", "cases", "relay"), [], 1).Scenario;
        await using var served = await Served.StartAsync(Served.Setup(relay), folder);
        Assert.Contains("2026-03-03 07:45", Assert.Single(served.Warnings), StringComparison.Ordinal);

        var booking = (await served.TryBookAsync("08:15", 10, ("Idempotency-Key", "sample"))).Succeeded();
        Assert.Equal(("confirmed", 2.0), ((string)booking["status"], (double)booking["answer"]["offer"]["incentive"]));
        var slot = await served.GetAsync(Served.Slot);
        Assert.Equal(
            ("completed", "operator", 7), ((string)slot["state"], (string)slot["decidedBy"], (int)slot["realized"]["transfers"]));
        Assert.Equal(15.3070, (double)slot["plan"]["cost"], 3);
        Assert.Equal(15.3070, (double)(await served.GetAsync($"{Served.Slot}/plan"))["cost"], 3);
        Assert.Contains(relay.Name, await served.Http.GetStringAsync($"{Served.Slot}/report"), StringComparison.Ordinal);
        Assert.Equal("failed", (string)(await served.GetAsync("/api/status"))["held"][0]["gate"]["status"]);
        await served.AdvanceAsync("2026-03-04T09:00", "completed", "/api/slots/2026-03-04/08:15");
    }

    [Fact]
    public async Task An_upgrade_keeps_a_copy_and_applies_all_its_migrations_or_none()
    {
        using (var first = Database.Open(folder.Root, Schema.Migrations))
        {
            await first.WriteAsync(session => session.Run("INSERT INTO facts VALUES ('kept', 'yes')"));
        }

        string[] newer = [.. Schema.Migrations, "ALTER TABLE facts ADD COLUMN added INTEGER DEFAULT 7"];
        Assert.Throws<InputException>(() => Database.Open(folder.Root, [.. newer, "ALTER TABLE missing ADD COLUMN added"]));
        using (var upgraded = Database.Open(folder.Root, newer))
        {
            Assert.Equal(7, upgraded.Read(session => session.Number("SELECT added FROM facts")));
        }

        Assert.Contains(
            "newer bustwin",
            Assert.Throws<InputException>(() => Database.Open(folder.Root, Schema.Migrations)).Message,
            StringComparison.Ordinal);
        File.Move(folder[$"{Database.FileName}.v{Schema.Migrations.Count}"], folder[Database.FileName], overwrite: true);
        using var restored = Database.Open(folder.Root, Schema.Migrations);
        Assert.Equal(1, restored.Read(session => session.Number("SELECT count(*) FROM facts")));
    }

    [Fact]
    public void A_file_that_is_not_ours_is_refused_and_left_alone()
    {
        var file = folder.Write(Database.FileName, "origin,destination\n1,3\n");
        Assert.Contains(
            "restore a backup",
            Assert.Throws<InputException>(() => Database.Open(folder.Root, Schema.Migrations)).Message,
            StringComparison.Ordinal);
        Assert.Equal("origin,destination\n1,3\n", File.ReadAllText(file));

        File.Delete(file);
        using (var foreign = new Session(file))
        {
            foreign.Run("CREATE TABLE notes (text)");
        }

        var before = File.ReadAllBytes(file);
        Assert.Contains(
            "not written by bustwin",
            Assert.Throws<InputException>(() => Database.Open(folder.Root, Schema.Migrations)).Message,
            StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(file));
    }

    [Fact]
    public async Task A_change_that_fails_is_undone_alone_and_a_full_disk_acknowledges_nothing()
    {
        using var database = Database.Open(folder.Root, Schema.Migrations);
        var changes = Enumerable.Range(0, 200).Select(number => database.WriteAsync(session =>
            session.Run("INSERT INTO facts VALUES ($1, '')", $"{number}") == number % 2
                ? throw new InvalidOperationException()
                : number)).ToList();
        await Assert.ThrowsAsync<InvalidOperationException>(() => Task.WhenAll(changes));
        Assert.Equal(100, changes.Count(change => change.IsCompletedSuccessfully));
        Assert.Equal(100, database.Read(session => session.Number("SELECT count(*) FROM facts")));

        await database.WriteAsync(session => session.Number("PRAGMA max_page_count = 1"));
        await Assert.ThrowsAsync<SqliteException>(
            () => database.WriteAsync(session => session.Run("INSERT INTO facts VALUES ('big', $1)", new string('x', 1 << 20))));
        Assert.Contains("full", database.WriteFault, StringComparison.Ordinal);
        await database.WriteAsync(session => session.Run("DELETE FROM facts"));
        Assert.Null(database.WriteFault);
    }

    [Fact]
    public async Task A_scenario_that_no_longer_fits_is_refused_while_new_settings_are_welcome()
    {
        var usual = Served.At(Served.Passing, "08:15", "10:00");
        string plan;
        await using (var served = await Served.StartAsync(Served.Setup(usual), folder))
        {
            await served.BookAsync(riders: 10);
            await served.BookAsync("10:00", 10);
            await served.AdvanceAsync("07:45", "released");
            plan = await served.Http.GetStringAsync($"{Served.Slot}/plan");
            Assert.Contains(
                "in use",
                (await Assert.ThrowsAsync<InputException>(() => Served.StartAsync(null, folder))).Message,
                StringComparison.Ordinal);
        }

        var (stations, links) = (usual.Network.Stations, usual.Network.Links);
        foreach (var (setup, phrase) in new[]
        {
            (Served.Setup(Served.At(usual, "08:15")), "10:00, which is no longer in the timetable"),
            (Served.Setup(usual with { Network = new([stations[0], stations[1], new("C", "3")], links) }), "station \"3\", which is gone"),
            (Served.Setup(usual with { Network = new(stations, [.. links.Skip(1)]) }), "link from \"1\" to \"2\", which is gone"),
            (Served.Setup(usual with { Name = "Other", Network = new(stations, [.. links, new(0, 2, 1, 1)]) }), "belong to \"Relay\""),
            (Served.Setup(usual with { Day = usual.Day with { Zone = DateTimeZone.Utc } }), "timed in Asia/Tokyo"),
            (Served.Setup(usual) with { Demo = true }, "holds observed figures"),
        })
        {
            Assert.Contains(
                phrase,
                (await Assert.ThrowsAsync<InputException>(() => Served.StartAsync(setup, folder))).Message,
                StringComparison.Ordinal);
        }

        var reordered = new Network([.. stations.Reverse()], links);
        await using var again = await Served.StartAsync(
            Served.Setup(usual with { Network = reordered, Costs = new() { UnservedRider = 50 } }), folder);
        Assert.Equal(2, (int)(await again.AdvanceAsync("09:30", "released", "/api/slots/2026-03-02/10:00"))["plan"]["buses"]);
        Assert.Equal(plan, await again.Http.GetStringAsync($"{Served.Slot}/plan"));
    }

    [Fact]
    public async Task A_backup_taken_while_serving_starts_a_service_with_every_booking()
    {
        await using var served = await Served.StartAsync();
        await served.Http.GetByteArrayAsync("/api/backup");
        var booking = await served.BookAsync(riders: 4);
        await File.WriteAllBytesAsync(folder[Database.FileName], await served.Http.GetByteArrayAsync("/api/backup"));
        await using var restored = await Served.StartAsync(null, folder);
        Assert.Equal(4, (int)(await restored.GetAsync(booking))["riders"]);
    }
}
