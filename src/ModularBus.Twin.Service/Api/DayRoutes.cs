using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ModularBus.Twin.Service;

/// <summary>The routes of an operator who plans whole days.</summary>
internal static class DayRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("/days/{date}").WithTags("Days").ProducesProblem(409);
        routes.MapGet("", (string date, DayControl control) => control.ViewAsync(TimeText.Date(date)))
            .Named("getDay", "A whole day's totals, duties and promises at risk.");
        routes.MapGet(
            "/forecast", (string date, DayControl control, CancellationToken left) => control.ForecastAsync(TimeText.Date(date), left))
            .RequireRateLimiting(RateLimits.WhatIf).Named("getDayForecast", "Simulates the rest of the day.");
        routes.MapPost(
            "/what-if",
            (string date, DisruptionRequest request, DayControl control, CancellationToken left) =>
                control.WhatIfAsync(TimeText.Date(date), request, left))
            .RequireRateLimiting(RateLimits.WhatIf)
            .Named("whatIfDay", "Simulates the rest of the day with and without a disruption. It changes nothing.", 404);
        routes.MapPost(
            "/disruptions",
            (string date, DisruptionRequest request, DayControl control) => control.DisruptAsync(TimeText.Date(date), request))
            .Named("disrupt", "Takes a module out or closes a link, and plans again.", 404);
        routes.MapDelete(
            "/outages/{module}", (string date, int module, DayControl control) => control.BringBackAsync(TimeText.Date(date), module))
            .Named("endOutage", "Puts a module back into service.");
        routes.MapDelete(
            "/closures/{number}", (string date, int number, DayControl control) => control.OpenAsync(TimeText.Date(date), number))
            .Named("endClosure", "Opens a closed link.", 404);
    }
}
