using Google.Protobuf;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>The tags of the object being read. They are good only until the next is.</summary>
internal sealed class OsmTags : Dictionary<string, string>
{
    /// <summary>The value of the first of these keys that is set, or null.</summary>
    public string? First(params ReadOnlySpan<string> keys)
    {
        foreach (var key in keys)
        {
            if (TryGetValue(key, out var value))
            {
                return value;
            }
        }

        return null;
    }
}

internal readonly record struct OsmMember(long Id, bool IsWay, string Role);

/// <summary>The nodes, ways and relations in one block of an <c>.osm.pbf</c> file, by its <c>osmformat.proto</c>.</summary>
internal sealed class PbfBlock
{
    private readonly byte[] bytes;
    private readonly List<string> strings = [];
    private readonly List<(int Start, int Length)> groups = [];
    private readonly (long Step, long North, long East) nanodegrees = (100, 0, 0);
    private readonly OsmTags tags = [];

    // The numbers in each field of the message being read. All that matter are numbers, or lists of them.
    private readonly List<ulong>[] fields = [.. Enumerable.Range(0, 11).Select(_ => new List<ulong>())];

    /// <exception cref="InvalidDataException">The block is damaged; so do the methods.</exception>
    public PbfBlock(byte[] bytes)
    {
        this.bytes = bytes;
        using var input = new CodedInputStream(bytes);
        while (input.ReadTag() is not 0 and var tag)
        {
            switch (WireFormat.GetTagFieldNumber(tag))
            {
                case 1:
                    for (var end = input.ReadLength() + input.Position; input.Position < end && input.ReadTag() != 0;)
                    {
                        strings.Add(input.ReadString());
                    }

                    break;
                case 2:
                    var length = input.ReadBytes().Length;
                    groups.Add(((int)input.Position - length, length));
                    break;
                case 17: nanodegrees.Step = input.ReadInt32(); break;
                case 19: nanodegrees.North = input.ReadInt64(); break;
                case 20: nanodegrees.East = input.ReadInt64(); break;
                default: input.SkipLastField(); break;
            }
        }
    }

    private enum Kind
    {
        Node = 1,
        DenseNodes,
        Way,
        Relation,
    }

    public void ReadNodes(Action<long, Position, OsmTags> visit)
    {
        Each(Kind.Node, () => visit(Signed(One(1)), Place(Signed(One(8)), Signed(One(9))), Tags()));
        Each(Kind.DenseNodes, () =>
        {
            var (ids, north, east, pairs, next) = (Sums(1), Sums(8), Sums(9), fields[10], 0);
            Require(north.Length == ids.Length && east.Length == ids.Length);
            for (var node = 0; node < ids.Length; node++, next++)
            {
                for (tags.Clear(); next + 1 < pairs.Count && pairs[next] != 0; next += 2)
                {
                    tags[Text(pairs[next])] = Text(pairs[next + 1]);
                }

                visit(ids[node], Place(north[node], east[node]), tags);
            }
        });
    }

    public void ReadWays(Action<long, long[], OsmTags> visit) => Each(Kind.Way, () => visit((long)One(1), Sums(8), Tags()));

    public void ReadRelations(Action<OsmMember[], OsmTags> visit) => Each(Kind.Relation, () =>
    {
        var (roles, ids, types) = (fields[8], Sums(9), fields[10]);
        Require(roles.Count == ids.Length && types.Count == ids.Length);
        visit([.. ids.Select((id, member) => new OsmMember(id, types[member] == 1, Text(roles[member])))], Tags());
    });

    private static long Signed(ulong zigzag) => (long)(zigzag >> 1) ^ -(long)(zigzag & 1);

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException();
        }
    }

    // A group holds objects of one kind only.
    private void Each(Kind kind, Action visit)
    {
        foreach (var (start, length) in groups)
        {
            using var input = new CodedInputStream(bytes, start, length);
            while (WireFormat.GetTagFieldNumber(input.ReadTag()) == (int)kind)
            {
                ReadFields(input);
                visit();
            }
        }
    }

    private void ReadFields(CodedInputStream input)
    {
        Array.ForEach(fields, field => field.Clear());
        for (var end = input.ReadLength() + input.Position; input.Position < end;)
        {
            var tag = input.ReadTag();
            Require(tag != 0);
            if (WireFormat.GetTagFieldNumber(tag) is not (<= 3 or (>= 8 and <= 10)))
            {
                input.SkipLastField();
                continue;
            }

            var isPacked = WireFormat.GetTagWireType(tag) == WireFormat.WireType.LengthDelimited;
            for (var last = (isPacked ? input.ReadLength() : 1) + input.Position; input.Position < last;)
            {
                fields[WireFormat.GetTagFieldNumber(tag)].Add(input.ReadUInt64());
            }
        }
    }

    private ulong One(int field) => fields[field] is [var only] ? only : throw new InvalidDataException();

    // Each number is stored as its step from the one before.
    private long[] Sums(int field)
    {
        var (sums, sum) = (new long[fields[field].Count], 0L);
        for (var index = 0; index < sums.Length; index++)
        {
            sums[index] = sum += Signed(fields[field][index]);
        }

        return sums;
    }

    private OsmTags Tags()
    {
        Require(fields[2].Count == fields[3].Count);
        tags.Clear();
        for (var index = 0; index < fields[2].Count; index++)
        {
            tags[Text(fields[2][index])] = Text(fields[3][index]);
        }

        return tags;
    }

    private string Text(ulong index) => index < (ulong)strings.Count ? strings[(int)index] : throw new InvalidDataException();

    private Position Place(long north, long east)
    {
        var (step, latitude, longitude) = nanodegrees;
        var at = new Position((longitude + ((double)step * east)) / 1e9, (latitude + ((double)step * north)) / 1e9, true);
        Require(Math.Abs(at.X) <= 180 && Math.Abs(at.Y) <= 90);
        return at;
    }
}
