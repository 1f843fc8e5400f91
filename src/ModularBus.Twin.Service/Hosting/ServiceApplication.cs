using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ModularBus.Twin.Service;

/// <summary>Wires the service's parts together.</summary>
internal static class ServiceApplication
{
    /// <summary>
    /// The builder is empty so that no variable or file, such as ASPNETCORE_URLS, adds an address that was not checked.
    /// </summary>
    public static WebApplication Build(
        ServiceSetup setup, IReadOnlyList<IPEndPoint> addresses, Database database, SlotCalendar calendar, IClock clock)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        setup.Logging?.Invoke(builder.Logging);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = setup.Settings.MaxBodyBytes;
            kestrel.Limits.MaxConcurrentConnections = 4000;
            foreach (var address in addresses)
            {
                kestrel.Listen(address);
            }
        });
        AddParts(builder.Services.AddSingleton(setup).AddSingleton(database).AddSingleton(calendar).AddSingleton(clock));
        builder.Services.AddSingleton<IFleet>(provider => setup.Scenario.Planning.Horizon == Horizon.Day
            ? provider.GetRequiredService<DutyFleet>()
            : provider.GetRequiredService<SlotFleet>());
        AddWeb(builder.Services, setup.Settings);

        var app = builder.Build();
        app.Use(app.Services.GetRequiredService<ServiceMetrics>().TimeAsync);
        app.UseMiddleware<Problems>();
        app.UseRateLimiter(RateLimits.ByClient(setup.Settings));
        app.UseMiddleware<RequestGuard>();
        app.Use(BodyType.NormalizeAsync);
        app.UseRouting();
        app.Use(Roles.CheckAsync);
        app.UseRateLimiter();
        app.MapHealthChecks("/healthz", new() { ResponseWriter = ServiceHealth.WriteAsync });
        app.MapOpenApi().OpenTo(Roles.All);
        DashboardRoutes.Map(app);
        FeedRoutes.Map(app);
        var api = app.MapGroup("/api").ProducesProblem(400).ProducesProblem(429);
        BookingRoutes.Map(api);
        ModuleRoutes.Map(api);
        SlotRoutes.Map(api);
        DayRoutes.Map(api);
        ServiceRoutes.Map(api);
        return app;
    }

    private static void AddParts(IServiceCollection services) => services
        .AddSingleton<Reception>().AddSingleton<BookingDesk>().AddSingleton<RiderAnswers>()
        .AddSingleton<SlotDesk>()
        .AddSingleton<SlotPlanning>()
        .AddSingleton<PlanShelf>()
        .AddSingleton<Twin>()
        .AddSingleton<WhatIf>().AddSingleton<Remedies>()
        .AddSingleton<SlotFleet>().AddSingleton<DutyFleet>()
        .AddSingleton<DayTwins>().AddSingleton<DayDemo>().AddSingleton<DayBookings>().AddSingleton<DayControl>()
        .AddSingleton<DayLoop>().AddHostedService(provider => provider.GetRequiredService<DayLoop>())
        .AddSingleton<ModuleDesk>().AddSingleton<RealtimeFeed>().AddSingleton<StopVisits>().AddHostedService<Retention>()
        .AddSingleton<FeedbackDesk>().AddSingleton<Willingness>().AddSingleton<Demo>()
        .AddSingleton<SlotViews>().AddSingleton<LiveMap>().AddSingleton<EventFeed>().AddSingleton<ServiceMetrics>()
        .AddSingleton<SlotLoop>().AddHostedService(provider => provider.GetRequiredService<SlotLoop>())
        .AddSingleton<IHostLifetime, CallersLifetime>();

    private static void AddWeb(IServiceCollection services, ServiceSettings settings)
    {
        services.AddRouting().AddRateLimiter(options => RateLimits.ByRoute(options, settings));
        services.Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true);
        services.Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromSeconds(10));
        services.ConfigureHttpJsonOptions(options => Json.Configure(options.SerializerOptions));
        services.AddHealthChecks().AddCheck<ServiceHealth>("service");
        services.AddOpenApi(options => ApiDescription.Configure(options, settings));
    }

    /// <summary>Leaves signals to whoever started the service.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
