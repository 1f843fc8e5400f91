using System.Net;
using System.Text.RegularExpressions;
using ModularBus.Twin.Core;
using ModularBus.Twin.Service;

namespace ModularBus.Twin.Tests;

public sealed partial class RoleTests
{
    private static readonly ServiceSettings Keys = new()
    {
        ApiKey = "operator-key-of-this-test",
        BookingKey = "booking-key-of-this-test",
        ModuleKey = "module-key-of-this-test",
        ReaderKey = "reader-key-of-this-test",
    };

    // Whatever is mapped and not listed here must be the operator's alone.
    private static readonly Dictionary<string, string> Shared = new()
    {
        ["GET /healthz"] = "booking module reader nobody",
        ["GET /openapi/{documentName}.json"] = "booking module reader",
        ["GET /api/network"] = "booking module reader",
        ["POST /api/bookings"] = "booking",
        ["GET /api/bookings/{id}"] = "booking",
        ["DELETE /api/bookings/{id}"] = "booking",
        ["POST /api/bookings/{id}/accept"] = "booking",
        ["POST /api/bookings/{id}/decline"] = "booking",
        ["GET /api/slots"] = "booking",
        ["GET /api/modules/{module}"] = "module",
        ["POST /api/modules/{module}/arrivals"] = "module",
        ["POST /api/modules/{module}/faults"] = "module",
        ["DELETE /api/modules/{module}/faults"] = "module",
        ["GET /api/buses"] = "booking reader",
        ["GET /gtfs.zip"] = "booking reader",
        ["GET /gtfs-rt/trip-updates"] = "booking reader",
        ["GET /gtfs-rt/vehicle-positions"] = "booking reader",
        ["GET /metrics"] = "reader",
        ["GET /tides/stop_visits.csv"] = "reader",
    };

    [GeneratedRegex("{[^}]*}")]
    private static partial Regex Parameter { get; }

    [Fact]
    public async Task Every_route_admits_its_roles_and_no_other()
    {
        await using var served = await Served.StartAsync(Served.Setup(settings: Keys));
        var routes = served.Routes.ToList();
        Assert.Empty(Shared.Keys.Except(routes.Select(route => $"{route.Method} {route.Pattern}")));

        foreach (var (method, pattern) in routes)
        {
            var admitted = $"operator {Shared.GetValueOrDefault($"{method} {pattern}")}".Split(' ');
            foreach (var role in new[] { "operator", "booking", "module", "reader", "nobody" })
            {
                using var request = new HttpRequestMessage(new HttpMethod(method), Parameter.Replace(pattern, "1"));
                request.Headers.Add("X-Api-Key", $"{role}-key-of-this-test");
                using var reply = await served.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
                HttpStatusCode? expected = admitted.Contains(role) ? null
                    : role == "nobody" ? HttpStatusCode.Unauthorized : HttpStatusCode.Forbidden;
                HttpStatusCode? barred = (int)reply.StatusCode is 401 or 403 or >= 500 ? reply.StatusCode : null;
                Assert.True(expected == barred, $"{method} {pattern} as {role}: {reply.StatusCode}");
            }
        }
    }

    [Fact]
    public async Task A_role_does_its_own_work_and_is_told_why_it_may_do_no_other()
    {
        await using var served = await Served.StartAsync(Served.Setup(settings: Keys));

        (await served.TryBookAsync(headers: ("Authorization", $"Bearer {Keys.BookingKey}"))).Succeeded();
        (await served.TryBookAsync(headers: ("X-Api-Key", Keys.ModuleKey))).Refused(403, "role", "The module key");
        (await served.SendAsync(HttpMethod.Put, "/api/bookings", null, ("X-Api-Key", Keys.BookingKey))).Refused(405, "method");
    }

    [Fact]
    public async Task Two_roles_cannot_share_a_key()
    {
        var setup = Served.Setup(settings: Keys with { ModuleKey = Keys.ApiKey });

        var refusal = await Assert.ThrowsAsync<InputException>(() => Served.StartAsync(setup));

        Assert.Contains("ModuleKey is the same as ApiKey", refusal.Message, StringComparison.Ordinal);
    }
}
