using System.Buffers.Binary;
using System.IO.Compression;
using Google.Protobuf;

namespace ModularBus.Twin.Tests;

/// <summary>Writes a made-up map as an <c>.osm.pbf</c> file. Tags are given as <c>key=value key=value</c>.</summary>
internal sealed class MapWriter
{
    private const int PerBlock = 8_000;

    private readonly List<(long Id, double Latitude, double Longitude, string Tags)> nodes = [];
    private readonly List<(long Id, long[] Nodes, string Tags)> ways = [];
    private readonly List<((string Role, bool IsWay, long Id)[] Members, string Tags)> relations = [];
    private readonly OrderedDictionary<string, int> strings = [];

    /// <summary>Whether nodes are dense and blocks are packed, as in nearly all real files.</summary>
    public bool IsCompact { get; set; } = true;

    public string Feature { get; set; } = "DenseNodes";

    public void Node(long id, double latitude, double longitude, string tags = "") => nodes.Add((id, latitude, longitude, tags));

    /// <summary>Adds a way, and gives its id.</summary>
    public long Way(string tags, params long[] through)
    {
        ways.Add((ways.Count + 1, through, tags));
        return ways.Count;
    }

    public void Restriction(string tags, long from, long viaNode, long to) =>
        relations.Add(([("from", true, from), ("via", false, viaNode), ("to", true, to)], $"type=restriction {tags}"));

    public void Restriction(string tags, long from, long[] viaWays, long to) => relations.Add(
        ([("from", true, from), .. viaWays.Select(way => ("via", true, way)), ("to", true, to)], $"type=restriction {tags}"));

    public string Write(string path)
    {
        using var file = File.Create(path);
        Blob(file, "OSMHeader", [.. Bytes(4, "OsmSchema-V0.6"u8.ToArray()), .. Bytes(4, System.Text.Encoding.UTF8.GetBytes(Feature))]);
        foreach (var some in nodes.Chunk(PerBlock))
        {
            Block(file, IsCompact
                ? [Bytes(2, [
                    .. Steps(1, some.Select(node => node.Id)),
                    .. Steps(8, some.Select(node => Units(node.Latitude))),
                    .. Steps(9, some.Select(node => Units(node.Longitude))),
                    .. Packed(10, some.SelectMany(node => Words(node.Tags).Append(0)))])]
                : some.Select(node => Bytes(1, [
                    .. Number(1, Zigzag(node.Id)),
                    .. Tags(node.Tags),
                    .. Number(8, Zigzag(Units(node.Latitude))),
                    .. Number(9, Zigzag(Units(node.Longitude)))])));
        }

        foreach (var some in ways.Chunk(PerBlock))
        {
            Block(file, some.Select(way => Bytes(3, [.. Number(1, way.Id), .. Tags(way.Tags), .. Steps(8, way.Nodes)])));
        }

        foreach (var some in relations.Index().Chunk(PerBlock))
        {
            Block(file, some.Select(relation => Bytes(4, [
                .. Number(1, relation.Index + 1),
                .. Tags(relation.Item.Tags),
                .. Packed(8, relation.Item.Members.Select(member => Index(member.Role))),
                .. Steps(9, relation.Item.Members.Select(member => member.Id)),
                .. Packed(10, relation.Item.Members.Select(member => member.IsWay ? 1L : 0))])));
        }

        return path;
    }

    private static long Units(double degrees) => (long)Math.Round(degrees * 1e7);

    private static long Zigzag(long number) => (number << 1) ^ (number >> 63);

    private static byte[] Varints(IEnumerable<long> numbers)
    {
        using var bytes = new MemoryStream();
        using (var output = new CodedOutputStream(bytes, 64, leaveOpen: true))
        {
            numbers.ToList().ForEach(output.WriteInt64);
        }

        return bytes.ToArray();
    }

    private static byte[] Number(int field, long number) => Varints([field << 3, number]);

    private static byte[] Bytes(int field, byte[] bytes) => [.. Varints([(field << 3) | 2, bytes.Length]), .. bytes];

    private static byte[] Packed(int field, IEnumerable<long> numbers) => Bytes(field, Varints(numbers));

    private static byte[] Steps(int field, IEnumerable<long> numbers) =>
        Packed(field, numbers.Zip(numbers.Prepend(0), (number, before) => Zigzag(number - before)));

    private long Index(string text) => strings.TryAdd(text, strings.Count + 1) ? strings.Count : strings[text];

    private IEnumerable<long> Words(string tags) => tags.Split([' ', '='], StringSplitOptions.RemoveEmptyEntries).Select(Index);

    private byte[] Tags(string tags) =>
        [.. Packed(2, Words(tags).Where((_, word) => word % 2 == 0)), .. Packed(3, Words(tags).Where((_, word) => word % 2 == 1))];

    private void Block(Stream file, IEnumerable<byte[]> objects)
    {
        var group = Bytes(2, [.. objects.SelectMany(bytes => bytes)]);
        var table = strings.Keys.Prepend("").SelectMany(text => Bytes(1, System.Text.Encoding.UTF8.GetBytes(text)));
        Blob(file, "OSMData", [.. Bytes(1, [.. table]), .. group]);
    }

    private void Blob(Stream file, string type, byte[] content)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            zlib.Write(content);
        }

        byte[] blob = IsCompact ? [.. Number(2, content.Length), .. Bytes(3, packed.ToArray())] : Bytes(1, content);
        byte[] header = [.. Bytes(1, System.Text.Encoding.UTF8.GetBytes(type)), .. Number(3, blob.Length)];
        file.Write([.. BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(header.Length)), .. header, .. blob]);
    }
}
