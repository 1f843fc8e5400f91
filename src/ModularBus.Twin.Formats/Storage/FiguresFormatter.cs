using MessagePack;
using MessagePack.Formatters;
using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Formats;

/// <summary>Stores one value for each measure. A measure that is newer than the file reads as NaN, never as zero.</summary>
internal sealed class FiguresFormatter<T> : IMessagePackFormatter<Figures<T>?>
{
    private static readonly int Measures = Enum.GetValues<Measure>().Length;

    private static readonly T Unmeasured =
        new object[] { double.NaN, new Estimate(double.NaN, double.NaN, double.NaN, double.NaN) }.OfType<T>().Single();

    public void Serialize(ref MessagePackWriter writer, Figures<T>? value, MessagePackSerializerOptions options) =>
        MessagePackSerializer.Serialize(ref writer, value?.Values, options);

    public Figures<T>? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        if (MessagePackSerializer.Deserialize<T[]?>(ref reader, options) is not { } values)
        {
            return null;
        }

        return new Figures<T>(
            [.. Enumerable.Range(0, Measures).Select(index => index < values.Length ? values[index] : Unmeasured)]);
    }
}
