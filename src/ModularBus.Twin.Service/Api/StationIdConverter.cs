using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ModularBus.Twin.Service;

/// <summary>Reads a station's id, which is text but is often written as a number.</summary>
internal sealed class StationIdConverter : JsonConverter<string>
{
    public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Number
            ? Encoding.UTF8.GetString(reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan)
            : reader.GetString();

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);
}

/// <summary>Marks a request's field as a station's id or name.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class StationAttribute() : JsonConverterAttribute(typeof(StationIdConverter));
