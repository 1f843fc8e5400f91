using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;

namespace ModularBus.Twin.Service;

/// <summary>
/// Puts a request's Content-Type into its plainest form, since ASP.NET Core fails on a charset that is quoted or unknown.
/// </summary>
internal static class BodyType
{
    // Routes that read a body refuse this with 415, and the others never look.
    private const string Unreadable = "application/octet-stream";

    public static Task NormalizeAsync(HttpContext context, RequestDelegate next)
    {
        if (context.Request.ContentType is { } given)
        {
            var hasBody = context.Features.GetRequiredFeature<IHttpRequestBodyDetectionFeature>().CanHaveBody;
            context.Request.ContentType = hasBody ? Plain(given) : null;
        }

        return next(context);
    }

    private static string Plain(string given)
    {
        if (!MediaTypeHeaderValue.TryParse(given, out var type))
        {
            return Unreadable;
        }

        var charset = HeaderUtilities.UnescapeAsQuotedString(type.Charset).ToString().Trim();
        try
        {
            return charset.ToUpperInvariant() is "" or "UTF8"
                ? type.MediaType.ToString()
                : $"{type.MediaType}; charset={Encoding.GetEncoding(charset).WebName}";
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return Unreadable;
        }
    }
}
