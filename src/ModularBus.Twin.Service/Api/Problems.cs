using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;

namespace ModularBus.Twin.Service;

/// <summary>Turns whatever goes wrong in a request into a problem document that names the cause and the remedy.</summary>
internal sealed class Problems(RequestDelegate next, ServiceSetup setup, ILogger<Problems> log)
{
    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400, ContentType: null })
            {
                await WriteAsync(context, ForStatus(context.Response.StatusCode, context));
            }
        }
        catch (Exception failure) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            await WriteAsync(context, Explain(failure, context));
        }
    }

    private static Task WriteAsync(HttpContext context, Refusal refusal)
    {
        if (refusal.Status is 429 or 503)
        {
            context.Response.Headers.RetryAfter = "1";
        }

        var extensions = new Dictionary<string, object?> { ["code"] = refusal.Code };
        if (refusal.NextOpenSlot is { } slot)
        {
            extensions["nextOpenSlot"] = slot;
        }

        return TypedResults.Problem(refusal.Message, statusCode: refusal.Status, extensions: extensions).ExecuteAsync(context);
    }

    private static Refusal Invalid(string detail) => new(400, "invalid", detail);

    // The parser's own messages name .NET types, so only their facts are passed on.
    private static string Describe(JsonException failure)
    {
        var field = failure.Path is ['$', '.', .. var name] ? Refusal.Quote(name) : "The body";
        return failure.InnerException is JsonException
            ? $"The body is not valid JSON, at line {failure.LineNumber + 1}, character {failure.BytePositionInLine + 1}."
            : failure.Message.Split("missing required properties") is [_, var missing]
                ? $"{field} lacks {missing[(missing.IndexOf(':', StringComparison.Ordinal) + 1)..].Trim()}"
            : failure.Message.Contains("could not be mapped", StringComparison.Ordinal)
                ? $"{field} is not a field of this request."
            : failure.Message.Contains("Duplicate", StringComparison.Ordinal) ? $"{field} is given twice."
            : $"{field} has a value of the wrong kind.";
    }

    private Refusal Explain(Exception failure, HttpContext context)
    {
        switch (failure)
        {
            case Refusal refusal:
                return refusal;
            case InputException input:
                return Invalid(input.Message.Replace("--set ", "", StringComparison.Ordinal));
            case BadHttpRequestException { InnerException: JsonException json }:
                return Invalid($"{Describe(json)} /openapi/v1.json describes each request.");
            case BadHttpRequestException bad:
                return ForStatus(bad.StatusCode, context);
            case OperationCanceledException:
                return new Refusal(503, "stopping", "The service is stopping. Ask again once it is back.");
            case SqliteException when Damage.Is(failure):
                log.RequestFailed(failure, context.GetEndpoint()?.DisplayName);
                return new Refusal(
                    503,
                    "store-unavailable",
                    $"The database is damaged, and the request was not carried out. {failure.Message} {Damage.ByRepair}");
            case SqliteException:
                log.RequestFailed(failure, context.GetEndpoint()?.DisplayName);
                return new Refusal(
                    503,
                    "store-unavailable",
                    "The database cannot be used just now, and the request was not carried out. Try again.");
            default:
                log.RequestFailed(failure, context.GetEndpoint()?.DisplayName);
                return new Refusal(
                    500, "internal", "The service failed, through no fault of the request. Its log has the details.");
        }
    }

    private Refusal ForStatus(int status, HttpContext context) => status switch
    {
        404 => Refusal.NotFound("There is no such route. /openapi/v1.json lists them."),
        405 => new(status, "method", $"This route takes {context.Response.Headers.Allow}."),
        413 => new(status, "too-large", $"The body is over the limit of {setup.Settings.MaxBodyBytes:N0} bytes."),
        415 => new(status, "not-json", "Send the body as JSON in UTF-8, with Content-Type: application/json."),
        429 => new(status, "busy", "There are too many requests of this kind. Wait a moment, and try again."),
        _ =>
            new(
                status,
                "invalid",
                "The body is missing, or a value in the address cannot be read. /openapi/v1.json describes each request."),
    };
}
