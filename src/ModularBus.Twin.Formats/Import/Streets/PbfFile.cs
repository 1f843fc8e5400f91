using System.Buffers.Binary;
using System.IO.Compression;
using Google.Protobuf;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>The blocks of an OpenStreetMap <c>.osm.pbf</c> file, by its <c>fileformat.proto</c>.</summary>
internal sealed class PbfFile(string path)
{
    // The format's own limits.
    private const int MostHeaderBytes = 64 << 10;
    private const int MostBlockBytes = 32 << 20;
    private const string Rewrite = "Write it again with: osmium cat MAP -o streets.osm.pbf";

    private readonly InputFile file = InputFile.At(path, Limits.MapBytes);

    /// <summary>Hands over each block of data. Each call reads the file again.</summary>
    /// <exception cref="InputException">The file is of another kind, or damaged.</exception>
    public void Read(Action<PbfBlock> visit)
    {
        using var stream = file.Open();
        var start = 0L;
        try
        {
            do
            {
                var (type, bytes) = Next(stream);
                if (type == "OSMHeader")
                {
                    RequireKnownFeatures(bytes);
                }
                else if (start == 0)
                {
                    throw new InvalidDataException();
                }
                else if (type == "OSMData")
                {
                    visit(new PbfBlock(bytes));
                }
            }
            while ((start = stream.Position) < stream.Length);
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            throw start > 0 || file.Head(16).AsSpan().IndexOf("OSMHeader"u8) >= 0
                ? new InputException($"The map is damaged or cut short, from byte {start:N0}.", "Download it again.", path)
                : new InputException(
                    "This is not an OpenStreetMap .osm.pbf file.",
                    "Give an extract in that format. To convert an .osm file: osmium cat MAP.osm -o MAP.osm.pbf",
                    path);
        }
    }

    private static byte[] Take(Stream stream, int count, int most)
    {
        var bytes = count >= 0 && count <= most ? new byte[count] : throw new InvalidDataException();
        stream.ReadExactly(bytes);
        return bytes;
    }

    private (string Type, byte[] Bytes) Next(Stream stream)
    {
        var length = BinaryPrimitives.ReadInt32BigEndian(Take(stream, sizeof(int), sizeof(int)));
        using var header = new CodedInputStream(Take(stream, length, MostHeaderBytes));
        var (type, size) = ("", -1);
        while (header.ReadTag() is not 0 and var tag)
        {
            switch (WireFormat.GetTagFieldNumber(tag))
            {
                case 1: type = header.ReadString(); break;
                case 3: size = header.ReadInt32(); break;
                default: header.SkipLastField(); break;
            }
        }

        return (type, Unpack(Take(stream, size, MostBlockBytes)));
    }

    private byte[] Unpack(byte[] bytes)
    {
        using var blob = new CodedInputStream(bytes);
        var (size, packed) = (-1, ByteString.Empty);
        while (blob.ReadTag() is not 0 and var tag)
        {
            switch (WireFormat.GetTagFieldNumber(tag))
            {
                case 1: return blob.ReadBytes().ToByteArray();
                case 2: size = blob.ReadInt32(); break;
                case 3: packed = blob.ReadBytes(); break;
                case <= 7: throw new InputException("The map is packed by another method than zlib.", Rewrite, path);
                default: blob.SkipLastField(); break;
            }
        }

        // The checksum is tested only on reading past the end.
        using var zlib = new ZLibStream(new MemoryStream(packed.ToByteArray()), CompressionMode.Decompress);
        var block = Take(zlib, size, MostBlockBytes);
        return zlib.ReadByte() < 0 ? block : throw new InvalidDataException();
    }

    private void RequireKnownFeatures(byte[] bytes)
    {
        using var header = new CodedInputStream(bytes);
        while (header.ReadTag() is not 0 and var tag)
        {
            if (WireFormat.GetTagFieldNumber(tag) != 4)
            {
                header.SkipLastField();
            }
            else if (header.ReadString() is not ("OsmSchema-V0.6" or "DenseNodes") and var feature)
            {
                throw new InputException(
                    $"The map needs {Spelling.Quote(feature)}, which is not read.",
                    "Give an ordinary extract, without the history of its edits.",
                    path);
            }
        }
    }
}
