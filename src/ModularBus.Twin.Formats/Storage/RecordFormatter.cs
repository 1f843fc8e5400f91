using MessagePack;
using MessagePack.Formatters;

namespace ModularBus.Twin.Formats;

/// <summary>Stores a record as an array with one place for each key of its <see cref="RecordLayout"/>.</summary>
internal sealed class RecordFormatter<T> : IMessagePackFormatter<T>
{
    private readonly RecordLayout layout = new(typeof(T));

    public void Serialize(ref MessagePackWriter writer, T value, MessagePackSerializerOptions options)
    {
        if (value is null)
        {
            writer.WriteNil();
            return;
        }

        writer.WriteArrayHeader(layout.Fields.Count);
        foreach (var field in layout.Fields)
        {
            MessagePackSerializer.Serialize(field.PropertyType, ref writer, field.GetValue(value), options);
        }
    }

    public T Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        if (reader.TryReadNil())
        {
            return default!;
        }

        options.Security.DepthStep(ref reader);
        var values = new List<object?>();
        for (int key = 0, count = reader.ReadArrayHeader(); key < count; key++)
        {
            if (key < layout.Fields.Count)
            {
                values.Add(MessagePackSerializer.Deserialize(layout.Fields[key].PropertyType, ref reader, options));
            }
            else
            {
                reader.Skip();
            }
        }

        reader.Depth--;
        return (T)layout.Create(values);
    }
}
