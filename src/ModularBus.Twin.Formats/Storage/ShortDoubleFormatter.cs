using MessagePack;
using MessagePack.Formatters;

namespace ModularBus.Twin.Formats;

/// <summary>
/// Stores a whole number as an integer. Most figures of a simulated day are small counts, which then take one byte, not nine.
/// </summary>
internal sealed class ShortDoubleFormatter : IMessagePackFormatter<double>
{
    public void Serialize(ref MessagePackWriter writer, double value, MessagePackSerializerOptions options)
    {
        // Bits are compared, so that a negative zero stays one.
        if (BitConverter.DoubleToInt64Bits((int)value) == BitConverter.DoubleToInt64Bits(value))
        {
            writer.Write((int)value);
        }
        else
        {
            writer.Write(value);
        }
    }

    public double Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options) => reader.ReadDouble();
}
