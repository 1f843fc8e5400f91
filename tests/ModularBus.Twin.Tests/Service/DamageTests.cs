using System.Net;
using ModularBus.Twin.Core;
using ModularBus.Twin.Service;

namespace ModularBus.Twin.Tests;

/// <summary>Each kind of damage is named, and the way back that is named works.</summary>
public sealed class DamageTests : IDisposable
{
    private const int PageBytes = 4096;
    private const string Later = "/api/slots/2026-03-02/10:00";

    private static readonly ServiceSetup Usual = Served.Setup(Served.At(Served.Passing, "08:15", "10:00"));

    private readonly ScratchFolder folder = new();
    private readonly ScratchFolder spare = new();
    private readonly Dictionary<string, string> replies = [];
    private string party;

    private string Stored => folder[Database.FileName];

    public void Dispose()
    {
        folder.Dispose();
        spare.Dispose();
    }

    [Fact]
    public async Task Whichever_page_is_zeroed_the_start_is_refused_and_its_advice_brings_every_booking_back()
    {
        await FillAsync();
        var sound = File.ReadAllBytes(Stored);
        var indexes = Query("SELECT rootpage, tbl_name FROM sqlite_schema WHERE type = 'index'");
        for (var page = 1; page <= sound.Length / PageBytes; page++)
        {
            File.WriteAllBytes(Stored, sound);
            Zero(page);
            var damaged = File.ReadAllBytes(Stored);

            var refusal = await RefusalAsync(Usual);

            Assert.Contains("is damaged", refusal.Cause, StringComparison.Ordinal);
            Assert.Equal(damaged, File.ReadAllBytes(Stored));
            if (indexes.TryGetValue(page, out var table))
            {
                Assert.EndsWith($"an index of its {table} is broken.", refusal.Cause, StringComparison.Ordinal);
            }

            if (refusal.Remedy.Contains("--repair", StringComparison.Ordinal))
            {
                await using var repaired = await Served.StartAsync(Usual with { Repair = true }, folder);
                Assert.Equal(damaged, File.ReadAllBytes(repaired.Warnings[0].Split("kept as ")[1].TrimEnd('.')));
                await HasEverythingAsync(repaired);
            }
            else
            {
                Assert.Equal(Damage.ByBackup, (await RefusalAsync(Usual with { Repair = true })).Remedy);
                Assert.Equal(damaged, File.ReadAllBytes(Stored));
            }
        }
    }

    [Fact]
    public async Task Damage_that_is_met_while_serving_is_named_and_fails_the_health_check_for_good()
    {
        await FillAsync();
        var page = Query("SELECT rootpage, name FROM sqlite_schema WHERE name = 'sqlite_autoindex_bookings_1'").Keys.Single();
        await using (var served = await Served.StartAsync(Usual, folder))
        {
            Zero(page);

            // A commit from elsewhere makes each of the service's connections read its pages again.
            Change("INSERT INTO facts VALUES ('touched', '')");
            (await served.TryBookAsync("10:00")).Refused(503, "store-unavailable", "--repair");
            for (var asked = 0; asked < 2; asked++)
            {
                var health = await served.SendAsync(HttpMethod.Get, "/healthz");
                Assert.Equal(HttpStatusCode.ServiceUnavailable, health.Status);
                Assert.Matches("^Unhealthy\nThe database is damaged.*--repair", health.Text);
            }
        }

        await using var repaired = await Served.StartAsync(Usual with { Repair = true }, folder);
        await HasEverythingAsync(repaired);
    }

    [Theory]
    [InlineData(0, "it has 0 bytes")]
    [InlineData(1, "cut short")]
    [InlineData(3 * PageBytes, "is damaged")]
    [InlineData(null, "is missing")]
    public async Task A_database_that_has_lost_its_contents_is_not_taken_for_a_new_one(int? bytesLeft, string phrase)
    {
        await FillAsync();
        var sound = File.ReadAllBytes(Stored);
        File.Delete(Stored);
        if (bytesLeft is { } length)
        {
            File.WriteAllBytes(Stored, sound[..length]);
        }

        var log = bytesLeft > PageBytes ? null : folder.Write($"{Database.FileName}-wal", "the latest bookings");
        foreach (var repair in new[] { false, true })
        {
            var refusal = await RefusalAsync(Usual with { Repair = repair });
            Assert.Contains(phrase, refusal.Cause, StringComparison.Ordinal);
            Assert.StartsWith(Damage.ByBackup, refusal.Remedy, StringComparison.Ordinal);
        }

        Assert.True(log is null || File.ReadAllText(log) == "the latest bookings");
        await using var restored = await Served.StartAsync(Usual, spare);
        await HasEverythingAsync(restored);
    }

    [Theory]
    [InlineData("UPDATE plans SET plan = substr(plan, 1, 200)")]
    [InlineData("UPDATE plans SET plan = zeroblob(length(plan))")]
    [InlineData("DELETE FROM plans")]
    [InlineData("UPDATE slots SET summary = x'00' WHERE summary IS NOT NULL")]
    public async Task A_damaged_plan_is_named_and_made_again_from_its_bookings(string damage)
    {
        await FillAsync();
        Change(damage);

        Assert.Matches("stored plan for 2026-03-02 08:15 .*--repair", (await RefusalAsync(Usual)).Message);

        await using var repaired = await Served.StartAsync(Usual with { Repair = true }, folder);
        Assert.Contains(repaired.Warnings, warning => warning.Contains("08:15") && warning.Contains("Tell its riders"));
        await HasEverythingAsync(repaired);
        Assert.Equal(2, (int)(await repaired.GetAsync(Served.Slot))["revision"]);
    }

    [Fact]
    public async Task No_plan_is_made_up_for_a_slot_that_is_over_and_the_day_goes_on()
    {
        await FillAsync();
        await using (var served = await Served.StartAsync(Usual with { Repair = true }, folder))
        {
            Assert.Contains("changed nothing", served.Warnings[0], StringComparison.Ordinal);
            await served.AdvanceAsync("09:00", "completed");
        }

        Change("UPDATE plans SET plan = x'00'");
        await RefusalAsync(Usual);

        await using var repaired = await Served.StartAsync(Usual with { Repair = true }, folder);
        var over = await repaired.GetAsync(Served.Slot);
        Assert.Equal(("completed", 10, null), ((string)over["state"], (int)over["riders"], over["plan"]));
        Assert.Equal(10, (int)(await repaired.GetAsync(party))["riders"]);
        await repaired.GetAsync("/api/buses");
        await repaired.AdvanceAsync("09:30", "released", Later);
    }

    /// <summary>Leaves a released slot and an open one in the folder, and a backup of them in the spare one.</summary>
    private async Task FillAsync()
    {
        await using var served = await Served.StartAsync(Usual, folder);
        party = await served.BookAsync(riders: 10);
        var waiting = (await served.TryBookAsync("10:00", 10, ("Idempotency-Key", "once"))).Succeeded();
        await served.AdvanceAsync("07:45", "released");
        foreach (var path in new[] { party, $"/api/bookings/{waiting["id"]}", $"{Served.Slot}/plan" })
        {
            replies[path] = await served.Http.GetStringAsync(path);
        }

        await File.WriteAllBytesAsync(spare[Database.FileName], await served.Http.GetByteArrayAsync("/api/backup"));
    }

    private async Task HasEverythingAsync(Served served)
    {
        await served.UntilAsync(Served.Slot, slot => (string)slot["state"] == "released");
        foreach (var (path, reply) in replies)
        {
            Assert.Equal(reply, await served.Http.GetStringAsync(path));
        }

        (await served.TryBookAsync("10:00", 10, ("Idempotency-Key", "once"))).Succeeded();
        await served.BookAsync("10:00");
        Assert.Equal(11, (int)(await served.GetAsync(Later))["riders"]);
        Assert.Equal("Healthy", await served.Http.GetStringAsync("/healthz"));
    }

    private Task<InputException> RefusalAsync(ServiceSetup setup) =>
        Assert.ThrowsAsync<InputException>(() => Served.StartAsync(setup, folder));

    private Dictionary<int, string> Query(string sql)
    {
        using var session = new Session(Stored);
        return session.Rows(sql, row => (row.GetInt32(0), row.GetString(1))).ToDictionary();
    }

    private void Change(string sql)
    {
        using var session = new Session(Stored);
        session.Run(sql);
    }

    private void Zero(int page)
    {
        using var handle = File.OpenHandle(Stored, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.Write(handle, new byte[PageBytes], (page - 1L) * PageBytes);
    }
}
