using MessagePack;
using MessagePack.Formatters;
using MessagePack.Resolvers;
using ModularBus.Twin.Core;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Formats;

/// <summary>Chooses each formatter by the declared type alone, so that a file can never name a type to create.</summary>
internal sealed class RecordResolver : IFormatterResolver
{
    public static MessagePackSerializerOptions Options { get; } =
        new MessagePackSerializerOptions(new RecordResolver()).WithSecurity(MessagePackSecurity.UntrustedData);

    public IMessagePackFormatter<T>? GetFormatter<T>() => Chosen<T>.Formatter;

    private static object? OwnFormatter(Type type) =>
        type == typeof(Scenario) ? new ScenarioFormatter()
        : type == typeof(double) ? new ShortDoubleFormatter()
        : type == typeof(double[]) ? new ArrayFormatter<double>()
        : type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Figures<>)
            ? Activator.CreateInstance(typeof(FiguresFormatter<>).MakeGenericType(type.GenericTypeArguments))
        : type is { IsEnum: false, IsArray: false }
            && type.Namespace?.StartsWith("ModularBus.Twin", StringComparison.Ordinal) == true
            ? Activator.CreateInstance(typeof(RecordFormatter<>).MakeGenericType(type))
        : null;

    private static class Chosen<T>
    {
        public static readonly IMessagePackFormatter<T>? Formatter =
            (IMessagePackFormatter<T>?)OwnFormatter(typeof(T)) ?? StandardResolver.Instance.GetFormatter<T>();
    }
}
