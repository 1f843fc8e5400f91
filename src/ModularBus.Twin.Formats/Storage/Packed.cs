using System.Buffers;
using System.Security.Cryptography;
using MessagePack;
using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>
/// Turns the product's records (a run, a job, its result, a plan, a scenario) into MessagePack and back, exactly.
/// The bytes are the array [kind, format, record, SHA-256 of the record]. Equal records give equal bytes.
/// </summary>
public static class Packed
{
    // Raised only for a change that an older release would misread. Added fields need none.
    // Format 2 marks a whole day, which a release that knows only slots would take for a plan with none.
    private const int Format = 2;

    public static byte[] ToBytes<T>(T record)
    {
        var body = MessagePackSerializer.Serialize(record, RecordResolver.Options);
        var buffer = new ArrayBufferWriter<byte>(body.Length + 128);
        var writer = new MessagePackWriter(buffer);
        writer.WriteArrayHeader(4);
        writer.Write(Kind<T>());
        writer.Write(IsWholeDay(record) ? Format : 1);
        writer.WriteRaw(body);
        writer.Write(SHA256.HashData(body));
        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }

    /// <param name="source">The file or store that the bytes come from, for errors.</param>
    /// <exception cref="InputException">The bytes hold something else, are damaged, or come from a newer release.</exception>
    public static T FromBytes<T>(ReadOnlyMemory<byte> bytes, string? source = null)
    {
        var reader = new MessagePackReader(bytes);
        var recognized = false;
        try
        {
            recognized = reader.ReadArrayHeader() >= 2 && reader.ReadString() == Kind<T>();
            if (recognized)
            {
                if (reader.ReadInt32() is > Format and var format)
                {
                    throw new InputException(
                        $"It has format {format}, and this release reads up to {Format}.", "Update bustwin.", source);
                }

                var body = reader.ReadRaw().ToArray();
                if (SHA256.HashData(body).AsSpan().SequenceEqual(reader.ReadBytes()?.ToArray())
                    && MessagePackSerializer.Deserialize<T>(body, RecordResolver.Options) is { } record)
                {
                    return record;
                }
            }
        }
        catch (Exception failure) when (failure is MessagePackSerializationException or EndOfStreamException or OverflowException)
        {
            // Whatever the parser met, the remedy is the same as for a wrong checksum.
        }

        throw recognized
            ? new InputException("It is damaged or cut short.", "Copy it again, or repeat the command that wrote it.", source)
            : new InputException($"It holds no {typeof(T).Name} written by bustwin.", "Check that it is the right file.", source);
    }

    private static bool IsWholeDay(object? record) => record switch
    {
        Scenario scenario => scenario.Planning.Horizon == Horizon.Day,
        DayPlan plan => plan.Horizon == Horizon.Day,
        DayRun run => IsWholeDay(run.Scenario) || IsWholeDay(run.Plan),
        Job job => IsWholeDay(job.Scenario) || IsWholeDay(job.Plan),
        JobResult result => IsWholeDay(result.Plan),
        _ => false,
    };

    private static string Kind<T>() => $"bustwin {typeof(T).Name}";
}
