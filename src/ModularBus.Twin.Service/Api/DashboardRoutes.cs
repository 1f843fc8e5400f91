using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ModularBus.Twin.Service;

/// <summary>Serves the files of the Dashboard folder, which are built into the assembly as they are written.</summary>
internal static class DashboardRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var assembly = typeof(DashboardRoutes).Assembly;
        foreach (var name in assembly.GetManifestResourceNames())
        {
            var type = Path.GetExtension(name) switch
            {
                ".html" => "text/html; charset=utf-8",
                ".css" => "text/css; charset=utf-8",
                ".svg" => "image/svg+xml",
                _ => "text/javascript; charset=utf-8",
            };
            app.MapGet(
                name == "index.html" ? "/" : $"/assets/{name}",
                () => TypedResults.Stream(assembly.GetManifestResourceStream(name)!, type))
                .ExcludeFromDescription();
        }
    }
}
