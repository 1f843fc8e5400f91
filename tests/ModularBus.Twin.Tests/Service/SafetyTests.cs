using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.Net;
using System.Text;
using Microsoft.Extensions.Configuration;
using ModularBus.Twin.Core;
using ModularBus.Twin.Planning;
using ModularBus.Twin.Service;

namespace ModularBus.Twin.Tests;

public class SafetyTests
{
    private const string Key = "a-key-for-this-test-only";

    // These only parse text: nothing is bound or contacted.
    [Theory]
    [InlineData("http://0.0.0.0:5080")]
    [InlineData("http://*:5080")]
    [InlineData("http://+:5080")]
    [InlineData("http://[::]:5080")]
    [InlineData("http://192.0.2.1:5080")]
    [InlineData("http://127.0.0.1:5080;http://[2001:db8::1]:5080")]
    public void An_address_beyond_loopback_needs_a_key(string urls)
    {
        Assert.Contains(
            "no API key",
            Assert.Throws<InputException>(() => ListenAddresses.Of(new() { Urls = urls })).Message,
            StringComparison.Ordinal);
        Assert.Throws<InputException>(() => ListenAddresses.Of(new() { Urls = urls, ApiKey = "" }));
        Assert.Contains(
            ListenAddresses.Of(new() { Urls = urls, ApiKey = Key }), address => !IPAddress.IsLoopback(address.Address));
    }

    [Theory]
    [InlineData("http://localhost.example:5080")]
    [InlineData("https://127.0.0.1:5080")]
    [InlineData("http://127.0.0.1:5080/twin")]
    [InlineData("5080")]
    [InlineData("")]
    public void An_address_that_is_unclear_is_refused_even_with_a_key(string urls) =>
        Assert.Throws<InputException>(() => ListenAddresses.Of(new() { Urls = urls, ApiKey = Key }));

    [Fact]
    public void Loopback_is_the_default_and_needs_no_key()
    {
        Assert.Equal("127.0.0.1:5080", Assert.Single(ListenAddresses.Of(new())).ToString());
        Assert.Equal(
            "127.0.0.1:1 [::1]:2", string.Join(' ', ListenAddresses.Of(new() { Urls = "http://localhost:1; http://[::1]:2/" })));
    }

    [Theory]
    [InlineData("CutOfMinutes", "30", "is not a setting")]
    [InlineData("CutOffMinutes", "soon", "Service:CutOffMinutes")]
    [InlineData("CutOffMinutes", "10", "CutOffMinutes > PlanDueMinutes")]
    [InlineData("BookingDays", "-1", "BookingDays")]
    [InlineData("HeldPlans", "wait", "Service:HeldPlans")]
    [InlineData("AllowedHosts", "twin.example", "is a list")]
    [InlineData("ApiKey", "short", "16 or more")]
    [InlineData("ApiKey", "", "Service:ApiKey is empty")]
    [InlineData("ApiKey", " \t", "Service:ApiKey is empty")]
    [InlineData("ModuleKey", "", "Service:ModuleKey is empty")]
    [InlineData("BookingKey", "0123456789abcdef", "Set ApiKey too")]
    [InlineData("RetentionDays", "-1", "RetentionDays")]
    [InlineData("AgencyUrl", "buses.example", "full web address")]
    [InlineData("ApiKey:0", "0123456789abcdef", "is a list")]
    public void A_wrong_setting_is_named(string key, string value, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<InputException>(() => Settings((key, value))).Message, StringComparison.Ordinal);

    [Fact]
    public async Task An_empty_key_is_refused_in_a_file_and_from_a_program()
    {
        using var folder = new ScratchFolder();
        var file = folder.Write("settings.json", """{ "Service": { "ApiKey": "" } }""");
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        string[] serve = ["serve", Folders.InRepository("tests", "cases", "relay"), "--urls", Served.AnyLoopbackPort];

        Bustwin.Run([.. serve, "--data", folder["data"], "--settings", file], patience.Token).Refused("ApiKey is empty");
        await Assert.ThrowsAsync<InputException>(() => Served.StartAsync(Served.Setup(settings: new() { ApiKey = "" })));
    }

    [Fact]
    public void Settings_are_read_from_their_section()
    {
        var settings = Settings(("heldPlans", "cancel"), ("Stresses:0", "surge"), ("CutOffMinutes", "45"));
        Assert.Equal(
            (HeldPlanPolicy.Cancel, "surge", 45.0), (settings.HeldPlans, settings.Stresses.Single(), settings.CutOffMinutes));
    }

    [Fact]
    public async Task Another_site_cannot_drive_the_service_from_a_browser()
    {
        await using var served = await Served.StartAsync(Served.Setup(settings: new() { AllowedHosts = ["twin.example"] }));
        (await served.TryBookAsync(headers: ("Host", "other.example"))).Refused(400, "host");
        foreach (var origin in new[] { "http://other.example", "null", "http://127.0.0.1" })
        {
            (await served.TryBookAsync(headers: ("Origin", origin))).Refused(403, "origin");
        }

        (await served.SendAsync(HttpMethod.Get, "/api/backup", null, ("Sec-Fetch-Site", "cross-site"))).Refused(403, "origin");
        using var form = new StringContent("""{"origin":"1","destination":"3","time":"08:15"}""");
        Assert.Equal(HttpStatusCode.UnsupportedMediaType, (await served.Http.PostAsync("/api/bookings", form)).StatusCode);
        Assert.Equal(0, (int)(await served.GetAsync(Served.Slot))["riders"]);

        (await served.TryBookAsync(headers: ("Origin", $"http://{served.Http.BaseAddress.Authority}"))).Succeeded();
        (await served.TryBookAsync(headers: [("Host", "twin.example"), ("Origin", "https://twin.example")])).Succeeded();
        var linked = await served.SendAsync(HttpMethod.Get, "/", null, ("Sec-Fetch-Site", "cross-site"));
        Assert.Equal("text/html", linked.Type);
        Assert.Contains(
            "frame-ancestors 'none'", linked.Headers.GetValues("Content-Security-Policy").Single(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task With_a_key_only_the_health_check_is_open()
    {
        await using var served = await Served.StartAsync(Served.Setup(settings: new() { ApiKey = Key }));
        Assert.Equal("Healthy", await served.Http.GetStringAsync("/healthz"));
        foreach (var path in new[] { "/", "/api/slots", "/api/backup", "/openapi/v1.json" })
        {
            (await served.SendAsync(HttpMethod.Get, path)).Refused(401, "api-key");
        }

        (await served.TryBookAsync(headers: ("Authorization", $"Bearer {Key}x"))).Refused(401, "api-key");
        (await served.TryBookAsync(headers: ("Authorization", $"Bearer {Key}"))).Succeeded();
        (await served.TryBookAsync(headers: ("X-Api-Key", Key))).Succeeded();
        (await served.TryBookAsync(headers: ("Authorization", $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"me:{Key}"))}"))).Succeeded();

        var document = (await served.SendAsync(HttpMethod.Get, "/openapi/v1.json", null, ("X-Api-Key", Key))).Succeeded();
        Assert.Equal("bearer", (string)document["components"]["securitySchemes"]["apiKey"]["scheme"]);
        Assert.Equal("string", (string)document["components"]["schemas"]["BookingRequest"]["properties"]["origin"]["type"]);
        var manual = await File.ReadAllTextAsync(Folders.InRepository("docs", "api.md"));
        Assert.All(document["paths"].AsObject(), route => Assert.Contains(
            $"{route.Key.Replace("/api/slots/{date}/{slot}/", "…/").Replace("/api/days/{date}/", "…/")}`",
            manual,
            StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_large_body_and_a_fast_client_are_refused()
    {
        await using var served =
            await Served.StartAsync(Served.Setup(settings: new() { MaxBodyBytes = 1024, MaxRequestsPerSecond = 2 }));
        (await served.TryBookAsync(new string('8', 2000))).Refused(413, "too-large", "1,024 bytes");
        var replies = await Task.WhenAll(Enumerable.Range(0, 100).Select(_ => served.SendAsync(HttpMethod.Get, "/api/slots")));
        var refused = replies.First(reply => reply.Status != HttpStatusCode.OK);
        refused.Refused(429, "busy");
        Assert.NotNull(refused.Headers.RetryAfter);
        Assert.Equal("Healthy", await served.Http.GetStringAsync("/healthz"));
    }

    [Fact]
    public async Task What_if_questions_beyond_the_queue_are_refused_at_once()
    {
        using var free = new ManualResetEventSlim();
        var setup = Served.Setup(settings: new() { MaxQueuedWhatIfs = 1, WhatIfSeconds = 600 }) with
        {
            PlanSlot = (scenario, slot, fleet, _, options, cancellation) =>
            {
                free.Wait(cancellation);
                return Planner.PlanSlot(scenario, slot, fleet, options, cancellation);
            },
        };
        await using var served = await Served.StartAsync(setup);
        var questions = Enumerable.Range(0, 3)
            .Select(_ => served.PostAsync($"{Served.Slot}/what-if", new { scenarioDemand = true })).ToList();
        (await await Task.WhenAny(questions)).Refused(429, "busy");
        free.Set();
        Assert.Equal(2, (await Task.WhenAll(questions)).Count(reply => reply.Status == HttpStatusCode.OK));
    }

    [Fact]
    public async Task Bookings_and_plans_are_measured()
    {
        var measured = new ConcurrentDictionary<string, bool>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == "ModularBus.Twin.Service")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((instrument, _, _, _) => measured[instrument.Name] = true);
        listener.SetMeasurementEventCallback<double>((instrument, _, _, _) => measured[instrument.Name] = true);
        listener.Start();
        await using (var served = await Served.StartAsync())
        {
            await served.BookAsync();
            await served.AdvanceAsync("09:00", "completed");
        }

        Assert.Equal(["bustwin.bookings", "bustwin.plan.duration", "bustwin.slot.changes"], measured.Keys.Order());
    }

    private static ServiceSettings Settings(params (string Key, string Value)[] values) => ServiceSettings.Read(
        new ConfigurationBuilder().AddInMemoryCollection(
            values.Select(each => KeyValuePair.Create($"Service:{each.Key}", each.Value))).Build());
}
