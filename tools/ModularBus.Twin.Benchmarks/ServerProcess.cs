using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Benchmarks;

/// <summary><c>bustwin serve</c> in a process of its own, on a free loopback port. Disposing of it kills it.</summary>
internal sealed class ServerProcess(Process process, string url) : IDisposable
{
    public Process Process => process;

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(url) };

    public static async Task<ServerProcess> StartAsync(params string[] arguments)
    {
        string[] command = [Path.Combine(AppContext.BaseDirectory, "bustwin.dll"), "serve", .. arguments, "--urls", "http://127.0.0.1:0"];
        var process = Process.Start(
            new ProcessStartInfo("dotnet", command) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var errors = process.StandardError.ReadToEndAsync();
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.Split("Dashboard: ") is [_, var url])
            {
                return new ServerProcess(process, url);
            }
        }

        process.Dispose();
        throw new InvalidOperationException($"The service did not start. Run this from the root of the checkout. {await errors}");
    }

    /// <summary>Makes one of a whole day's bookings.</summary>
    /// <returns>The reply.</returns>
    public async Task<JsonNode> BookAsync(Scenario scenario, Booking booking, string key)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/bookings")
        {
            Headers = { { "Idempotency-Key", key } },
            Content = JsonContent.Create(new
            {
                origin = scenario.Network.Stations[booking.Origin].Id,
                destination = scenario.Network.Stations[booking.Destination].Id,
                time = booking.TimeSeconds is { } time ? scenario.Day.Format(time) : null,
                arriveBy = booking.ArriveBySeconds is { } latest ? scenario.Day.Format(latest) : null,
                riders = booking.Riders,
                wheelchairs = booking.Wheelchairs,
                serviceSeconds = booking.BoardingSeconds,
            }),
        };
        using var response = await Http.SendAsync(request);
        var reply = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode ? JsonNode.Parse(reply)! : throw new InvalidOperationException(reply);
    }

    public async Task<JsonNode> GetAsync(string path) => (await Http.GetFromJsonAsync<JsonNode>(path))!;

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        Http.Dispose();
    }
}
