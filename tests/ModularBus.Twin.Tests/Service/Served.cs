using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Routing;
using ModularBus.Twin.Core;
using ModularBus.Twin.Service;

namespace ModularBus.Twin.Tests;

/// <summary>
/// The real service on a free loopback port, and a client of it. By default its clock stands at 07:00 on the relay's date.
/// </summary>
internal sealed class Served : IAsyncDisposable
{
    public const string Slot = "/api/slots/2026-03-02/08:15";
    public const string AnyLoopbackPort = "http://127.0.0.1:0";

    private readonly TwinService service;
    private readonly ScratchFolder ownFolder;

    /// <summary>A client of a service that runs in a process of its own.</summary>
    public Served(string url) =>
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(url) };

    private Served(TwinService service, ScratchFolder ownFolder)
        : this(service.Urls[0]) => (this.service, this.ownFolder) = (service, ownFolder);

    /// <summary>The relay with limits that any plan keeps.</summary>
    public static Scenario Passing { get; } = Relay.Scenario with
    {
        Gate = new() { MinServiceRate = 0, MaxDeniedBoardingChance = 1, MaxMissedConnectionShare = 1, MaxCostOverrun = 100 },
        Stresses = [],
    };

    /// <summary>The relay with buses that do not wait for each other, so that every connection is missed.</summary>
    public static Scenario Failing { get; } = Passing with
    {
        Gate = Passing.Gate with { MaxMissedConnectionShare = 0.05 },
        Transfers = Passing.Transfers with { Synchronize = false },
    };

    public HttpClient Http { get; }

    public IReadOnlyList<string> Warnings => service.Warnings;

    /// <summary>Each mapped route, as its method and its pattern.</summary>
    public IEnumerable<(string Method, string Pattern)> Routes =>
        from route in service.Routes
        from method in route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET"]
        select (method, $"/{route.RoutePattern.RawText.Trim('/')}");

    public static ServiceSetup Setup(Scenario scenario = null, ServiceSettings settings = null) =>
        new(
            scenario ?? Passing,
            settings ?? new())
        {
            ClockStart = "07:00",
            Speed = 0,
            Replications = 400,
            Planning = new() { Effort = 0.05, Threads = 1 }
        };

    /// <summary>The scenario with its first slot's riders at each of these times.</summary>
    public static Scenario At(Scenario scenario, params string[] times) =>
        scenario with { Slots = [.. times.Select(time => scenario.Slots[0] with { Seconds = scenario.Day.Parse(time) })] };

    public static async Task<Served> StartAsync(ServiceSetup setup = null, ScratchFolder folder = null)
    {
        setup ??= Setup();
        var own = folder is null ? new ScratchFolder() : null;
        var settings = setup.Settings with { Urls = AnyLoopbackPort, DataFolder = (folder ?? own).Root };
        return new Served(await TwinService.StartAsync(setup with { Settings = settings }), own);
    }

    /// <param name="body">Text is sent as it is, and anything else as JSON.</param>
    public async Task<Reply> SendAsync(
        HttpMethod method, string path, object body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, path);
        request.Content = body is null
            ? null
            : new StringContent(body as string ?? JsonSerializer.Serialize(body), Encoding.UTF8, "application/json");
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        using var response = await Http.SendAsync(request);
        return new Reply(
            response.StatusCode,
            response.Content.Headers.ContentType?.MediaType,
            await response.Content.ReadAsStringAsync(),
            response.Headers);
    }

    public async Task<JsonNode> GetAsync(string path) => (await SendAsync(HttpMethod.Get, path)).Succeeded();

    public Task<Reply> PostAsync(string path, object body = null, params (string Name, string Value)[] headers) =>
        SendAsync(HttpMethod.Post, path, body, headers);

    public Task<Reply> TryBookAsync(string time = "08:15", int riders = 1, params (string Name, string Value)[] headers) =>
        PostAsync("/api/bookings", new { origin = "1", destination = "3", time, riders }, headers);

    /// <returns>The booking's address.</returns>
    public async Task<string> BookAsync(string time = "08:15", int riders = 1) =>
        $"/api/bookings/{(await TryBookAsync(time, riders)).Succeeded()["id"]}";

    /// <summary>Moves the clock on, and waits for a slot to reach a state.</summary>
    public async Task<JsonNode> AdvanceAsync(string now, string state, string slot = Slot)
    {
        (await PostAsync("/api/clock", new { now })).Succeeded();
        return await UntilAsync(slot, found => (string)found["state"] == state);
    }

    public async Task<JsonNode> UntilAsync(string path, Func<JsonNode, bool> reached)
    {
        var deadline = DateTime.UtcNow.AddMinutes(3);
        for (; ; await Task.Delay(20))
        {
            var found = await GetAsync(path);
            if (reached(found))
            {
                return found;
            }

            Assert.True(DateTime.UtcNow < deadline, $"{path} stays at {found}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await (service?.DisposeAsync() ?? ValueTask.CompletedTask);
        ownFolder?.Dispose();
    }

    internal sealed record Reply(HttpStatusCode Status, string Type, string Text, HttpResponseHeaders Headers)
    {
        public JsonNode Succeeded()
        {
            Assert.True((int)Status is >= 200 and < 300, $"{Status}: {Text}");
            return JsonNode.Parse(Text);
        }

        /// <summary>Asserts a problem document with this status and code, whose detail has the phrase.</summary>
        public JsonNode Refused(int status, string code, string phrase = "")
        {
            Assert.True((int)Status == status, $"{Status}: {Text}");
            var problem = JsonNode.Parse(Text);
            Assert.Equal(("application/problem+json", status, code), (Type, (int)problem["status"], (string)problem["code"]));
            Assert.Contains(phrase, (string)problem["detail"], StringComparison.Ordinal);
            return problem;
        }
    }
}
