using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ModularBus.Twin.Service;

/// <summary>The routes of a module.</summary>
internal static class ModuleRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("/modules/{module}").WithTags("Modules").OpenTo(Role.Module).ProducesProblem(404);
        routes.MapGet("", (int module, ModuleDesk desk) => desk.ViewAsync(module))
            .Named("getModule", "A module's stops, with their expected times and who boards and alights.");
        routes.MapPost("/arrivals", (int module, ArrivalReport report, ModuleDesk desk) => desk.ArriveAsync(module, report))
            .Named("reportArrival", "Reports that the module has reached a station.", 409);
        routes.MapPost("/faults", (int module, FaultReport? report, ModuleDesk desk) => desk.FailAsync(module, report ?? new()))
            .Named("reportFault", "Reports that the module cannot go on.", 409);
        routes.MapDelete("/faults", (int module, ModuleDesk desk) => desk.ReturnAsync(module))
            .Named("clearFault", "Reports that the module is back in service.", 409);
    }
}
