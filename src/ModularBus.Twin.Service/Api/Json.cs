using System.Text.Json;
using System.Text.Json.Serialization;

namespace ModularBus.Twin.Service;

/// <summary>The API's JSON. A misspelled, repeated or missing field is refused rather than passed over.</summary>
internal static class Json
{
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.AllowDuplicateProperties = false;
        options.RespectNullableAnnotations = true;
        options.RespectRequiredConstructorParameters = true;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
        return options;
    }

    /// <summary>A choice as the API spells it.</summary>
    public static string Name(Enum choice) => JsonNamingPolicy.CamelCase.ConvertName(choice.ToString());
}
