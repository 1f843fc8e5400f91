using System.Text;

namespace ModularBus.Twin.Tests;

public class ContentTypeTests
{
    private const string Booking = """{ "origin": "1", "destination": "3", "time": "08:15" }""";

    private static readonly string[] Utf8 =
    [
        "application/json", "application/json; charset=\"utf-8\"", "APPLICATION/JSON;CHARSET=UTF-8", "application/json;",
        "application/json; charset=utf8", "application/json; charset=\"\"", "application/json; charset=",
        "application/json; v=\"a;b\"; charset=\"ut\\f-8\"", "application/vnd.bus+json; charset=\"US-ASCII\"",
    ];

    private static readonly string[] Unreadable =
    [
        "application/json; charset=klingon", "application/json; charset=utf-7", "application/json; charset='utf-8'",
        "application/json; charset=\"utf-8", "application/json, text/plain", "text/plain; charset=\"x\"", "json",
        "*/*", "/", ";", "application/*", "multipart/form-data", "application/x-www-form-urlencoded",
    ];

    [Fact]
    public async Task A_booking_is_read_in_the_charset_that_it_names_however_that_is_spelled()
    {
        await using var served = await Served.StartAsync();
        Task<(int Status, string Type)> BookAsync(string type, byte[] body) =>
            SendAsync(served, "POST", "/api/bookings", type, body);

        foreach (var type in Utf8)
        {
            Assert.Equal((type, 201), (type, (await BookAsync(type, Encoding.UTF8.GetBytes(Booking))).Status));
        }

        foreach (var type in Unreadable)
        {
            var reply = await BookAsync(type, Encoding.UTF8.GetBytes(Booking));
            Assert.Equal((type, (415, "application/problem+json")), (type, reply));
        }

        Assert.Equal(201, (await BookAsync("application/json; charset=\"utf-16\"", Encoding.Unicode.GetBytes(Booking))).Status);
        Assert.Equal(400, (await BookAsync("application/json; charset=utf-16", Encoding.UTF8.GetBytes(Booking))).Status);
        Assert.Equal(400, (await BookAsync("application/json", Encoding.Latin1.GetBytes(Booking.Replace("3", "é")))).Status);
        Assert.Equal(Utf8.Length + 1, (int)(await served.GetAsync(Served.Slot))["bookings"]);
    }

    [Fact]
    public async Task No_route_fails_on_any_content_type()
    {
        await using var served = await Served.StartAsync();
        var requests =
            from path in (await served.GetAsync("/openapi/v1.json"))["paths"].AsObject()
            from method in path.Value.AsObject()
            from type in Utf8.Concat(Unreadable)
            from body in new[] { "", "{}" }
            select (method.Key, path.Key.Replace("/api/slots/{date}/{slot}", Served.Slot).Replace("{id}", "none"), type, body);

        foreach (var (method, path, type, body) in requests)
        {
            var reply = await SendAsync(served, method, path, type, Encoding.UTF8.GetBytes(body));
            Assert.True(reply is ( < 300, _) or ( < 500, "application/problem+json"), $"{method} {path} as {type}: {reply}");
        }
    }

    private static async Task<(int Status, string Type)> SendAsync(
        Served served, string method, string path, string type, byte[] body)
    {
        using var request = new HttpRequestMessage(HttpMethod.Parse(method), path) { Content = new ByteArrayContent(body) };
        request.Content.Headers.TryAddWithoutValidation("Content-Type", type);
        using var response = await served.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        return ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType);
    }
}
