using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ModularBus.Twin.Service;

/// <summary>Whose key a request carries.</summary>
internal enum Role
{
    Operator,

    /// <summary>The application through which riders book.</summary>
    Booking,
    Module,

    /// <summary>A journey planner or a monitor, which changes nothing.</summary>
    Reader,
}

/// <summary>Who may call which route. The operator may call all, and alone may call one that names no role.</summary>
internal static class Roles
{
    public static Role[] All { get; } = Enum.GetValues<Role>();

    public static TRoutes OpenTo<TRoutes>(this TRoutes routes, params Role[] roles)
        where TRoutes : IEndpointConventionBuilder => routes.WithMetadata(new Admitted(roles));

    /// <summary>Runs once the route is known. A request that matches none is left to its 404, 405 or 415.</summary>
    public static Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        var role = (Role)context.Items[typeof(Role)]!;
        return role == Role.Operator
            || context.GetEndpoint() is not RouteEndpoint route
            || route.Metadata.GetMetadata<Admitted>()?.Roles.Contains(role) == true
            ? next(context)
            : throw new Refusal(
                403, "role", $"The {Json.Name(role)} key may not call this route. docs/api.md says which key each route takes.");
    }

    private sealed record Admitted(Role[] Roles);
}
