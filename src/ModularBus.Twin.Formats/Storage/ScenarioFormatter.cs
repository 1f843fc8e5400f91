using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using MessagePack;
using MessagePack.Formatters;
using ModularBus.Twin.Core;
using NodaTime;
using NodaTime.Text;

namespace ModularBus.Twin.Formats;

/// <summary>
/// Stores a scenario's tables under integer keys, and its settings as JSON. Settings go by name, so that a new one can be
/// declared beside its kin, and takes its default in an older file.
/// </summary>
internal sealed class ScenarioFormatter : IMessagePackFormatter<Scenario?>
{
    private static readonly JsonSerializerOptions SettingsOnly = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter() },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(LeaveOutTables),
    };

    public void Serialize(ref MessagePackWriter writer, Scenario? value, MessagePackSerializerOptions options) =>
        MessagePackSerializer.Serialize(
            ref writer,
            value is null ? null : new StoredScenario(
                value.Network,
                LocalDatePattern.Iso.Format(value.Day.Date),
                value.Day.Zone.Id,
                value.Slots,
                JsonSerializer.Serialize(value, SettingsOnly),
                value.Bookings),
            options);

    public Scenario? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options) =>
        MessagePackSerializer.Deserialize<StoredScenario?>(ref reader, options) is { } stored
            ? JsonSerializer.Deserialize<Scenario>(stored.Settings, SettingsOnly)! with
            {
                Network = stored.Network,
                Day = new ServiceDay(LocalDatePattern.Iso.Parse(stored.Date).Value, DateTimeZoneProviders.Tzdb[stored.Zone]),
                Slots = stored.Slots,
                Bookings = stored.Bookings,
            }
            : null;

    private static void LeaveOutTables(JsonTypeInfo type)
    {
        foreach (var property in type.Properties.Where(property => property.Set is null || IsTable(type, property)).ToList())
        {
            type.Properties.Remove(property);
        }
    }

    private static bool IsTable(JsonTypeInfo type, JsonPropertyInfo property) =>
        type.Type == typeof(Scenario) && property.Name is "network" or "day" or "slots" or "bookings";

    internal sealed record StoredScenario(
        Network Network, string Date, string Zone, IReadOnlyList<Slot> Slots, string Settings, IReadOnlyList<Booking> Bookings);
}
