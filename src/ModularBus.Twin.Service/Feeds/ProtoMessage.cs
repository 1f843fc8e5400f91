using Google.Protobuf;

namespace ModularBus.Twin.Service;

/// <summary>A Protocol Buffers message, written field by field. A null value is left out.</summary>
internal sealed class ProtoMessage
{
    private readonly List<Action<CodedOutputStream>> fields = [];

    /// <summary>Any integer or enum. On the wire, a negative int32 is the int64 of the same value.</summary>
    public ProtoMessage Number(int field, long? value) =>
        value is { } number ? Add(field, WireFormat.WireType.Varint, output => output.WriteInt64(number)) : this;

    public ProtoMessage Float(int field, double value) =>
        Add(field, WireFormat.WireType.Fixed32, output => output.WriteFloat((float)value));

    public ProtoMessage Text(int field, string? value) =>
        value is null ? this : Add(field, WireFormat.WireType.LengthDelimited, output => output.WriteString(value));

    public ProtoMessage Part(int field, ProtoMessage? part) => part is null
        ? this
        : Add(field, WireFormat.WireType.LengthDelimited, output => output.WriteBytes(ByteString.CopyFrom(part.ToBytes())));

    public ProtoMessage Parts(int field, IEnumerable<ProtoMessage> parts) =>
        parts.Aggregate(this, (message, part) => message.Part(field, part));

    public byte[] ToBytes()
    {
        var bytes = new MemoryStream();
        using (var output = new CodedOutputStream(bytes, bufferSize: 128))
        {
            fields.ForEach(write => write(output));
        }

        return bytes.ToArray();
    }

    private ProtoMessage Add(int field, WireFormat.WireType type, Action<CodedOutputStream> write)
    {
        fields.Add(output =>
        {
            output.WriteTag(field, type);
            write(output);
        });
        return this;
    }
}
