using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace ModularBus.Twin.Service;

/// <summary>What the OpenAPI document says beyond what follows from the routes' types.</summary>
internal static class ApiDescription
{
    /// <summary>Describes a route.</summary>
    /// <param name="problems">The statuses with which it may refuse, beyond those of every route.</param>
    public static void Named(this RouteHandlerBuilder route, string name, string summary, params int[] problems)
    {
        route.WithName(name).WithSummary(summary);
        Array.ForEach(problems, status => route.ProducesProblem(status));
    }

    public static void Configure(OpenApiOptions options, ServiceSettings settings)
    {
        // Generated clients take their type names from the schemas, so these stay as released.
        options.CreateSchemaReferenceId =
            type => type.Type == typeof(JourneyView) ? "Ride" : OpenApiOptions.CreateDefaultSchemaReferenceId(type);
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info =
                new() { Title = "ModularBus.Twin", Version = "1", Description = "Errors are RFC 9457 problem documents." };
            if (!string.IsNullOrEmpty(settings.ApiKey))
            {
                document.AddComponent<IOpenApiSecurityScheme>(
                    "apiKey", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
                document.Security = [new() { [new OpenApiSecuritySchemeReference("apiKey", document)] = [] }];
            }

            return Task.CompletedTask;
        });
        options.AddSchemaTransformer((schema, context, _) =>
        {
            if (context.JsonPropertyInfo?.CustomConverter is StationIdConverter)
            {
                (schema.Type, schema.Description) = (JsonSchemaType.String, "A station's id, or its name.");
            }

            return Task.CompletedTask;
        });
    }
}
