using System.IO.Compression;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>The tables of a GTFS feed, in a zip or a folder, at its top or in a subfolder. Nothing is unpacked to disk.</summary>
internal sealed class Feed : IDisposable
{
    // What these files say changes no station, link or time.
    private static readonly string[] Unneeded =
    [
        "fare_", "feed_info", "translations", "attributions", "areas", "stop_areas", "networks", "route_networks", "timeframes",
        "rider_categories", "levels", "readme", "licen", ".",
    ];

    private readonly ZipArchive? zip;
    private readonly List<Entry> unread = [];
    private readonly Dictionary<string, Entry> tables = [];

    public Feed(string path, Notes notes)
    {
        (Path, Notes) = (OnlyZipIn(path, notes) ?? path, notes);
        var stream = Directory.Exists(Path) ? null : InputFile.At(Path, Limits.FeedBytes).Open();
        try
        {
            zip = stream is null ? null : new ZipArchive(stream);
            Choose(
                zip is null
                    ? InFolder(path)
                    : [.. zip.Entries.Select(entry => new Entry(entry.FullName.Replace('\\', '/'), entry.Length, entry.Open))]);
        }
        catch
        {
            stream?.Dispose();
            throw;
        }
    }

    public string Path { get; }

    public Notes Notes { get; }

    /// <summary>A table by its name without the extension; null where the feed lacks it or it is empty.</summary>
    public FeedTable? Optional(string name, params Field[] fields)
    {
        if (!tables.TryGetValue(name, out var entry))
        {
            return null;
        }

        var file = new InputFile($"{Path.TrimEnd('/', '\\')}/{entry.Name}", entry.Open);
        Limits.RequireBytes(entry.Bytes, Limits.TableBytes, "Unzipped, the table", file.Name);
        unread.Remove(entry);
        return FeedTable.Open(file, fields, Notes);
    }

    public FeedTable Required(string name, params Field[] fields) =>
        Optional(name, fields) ?? throw new InputException(
            $"The feed has no {name}.txt, or it is empty.", "Every GTFS feed needs one: get the whole feed.", Path);

    /// <summary>Names the files that nothing has opened, and that might have changed the network.</summary>
    public void NoteUnread()
    {
        var names = unread.Select(entry => entry.Name[entry.Folder.Length..])
            .Where(name => !Array.Exists(Unneeded, start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase)))
            .Order(StringComparer.Ordinal).ToList();
        if (names.Count > 0)
        {
            Notes.Add($"These files of the feed are not read: {Spelling.Some(names, 20)}.");
        }
    }

    public void Dispose() => zip?.Dispose();

    private static string? OnlyZipIn(string path, Notes notes)
    {
        var entries = Directory.Exists(path) ? InFolder(path) : [];
        if (entries.Exists(entry => entry.Table is "stop_times" or "stops")
            || entries.FindAll(entry => entry.Name.EndsWith(".zip", StringComparison.OrdinalIgnoreCase)) is not [var only])
        {
            return null;
        }

        notes.Add($"{path} holds one zip and no unpacked feed, so {only.Name} was read.");
        return System.IO.Path.Combine(path, only.Name);
    }

    private static List<Entry> InFolder(string path) =>
    [
        .. new DirectoryInfo(path).EnumerateFiles(
            "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 2 })
            .Select(file => new Entry(
                System.IO.Path.GetRelativePath(path, file.FullName).Replace('\\', '/'),
                file.Length,
                () => InputFile.At(file.FullName).Open())),
    ];

    private void Choose(List<Entry> entries)
    {
        var candidates = entries.Where(entry => System.IO.Path.GetExtension(entry.Name).ToLowerInvariant() is ".txt" or ".csv")
            .ToList();
        var folders = candidates.Where(entry => entry.Table is "stop_times" or "stops").Select(entry => entry.Folder).Distinct()
            .Order(StringComparer.Ordinal).ToList();
        if (folders.Count == 0)
        {
            throw new InputException(
                "This is not a GTFS feed: it has neither stops.txt nor stop_times.txt.",
                entries.Find(entry => entry.Name.EndsWith(".zip", StringComparison.OrdinalIgnoreCase)) is { } inner
                    ? zip is null
                        ? $"It holds several zips. Name one, such as {System.IO.Path.Combine(Path, inner.Name)}."
                        : $"It holds {inner.Name}: if that is the feed, unpack this and name that."
                    : "Name the feed's zip, or the folder of its .txt files.",
                Path);
        }

        if (folders is [not "", _, ..])
        {
            throw new InputException(
                $"There are several feeds here: {Spelling.Some(folders)}.",
                "Name the folder of one, unpacking it if need be.",
                Path);
        }

        foreach (var entry in candidates.Where(entry => entry.Folder == folders[0])
            .OrderByDescending(entry => entry.Name, StringComparer.OrdinalIgnoreCase))
        {
            tables.TryAdd(entry.Table, entry);
        }

        unread.AddRange(entries.Where(entry => entry.Folder == folders[0] && entry.Bytes > 0));
        Limits.RequireBytes(
            (long)Math.Min(tables.Values.Sum(entry => (double)entry.Bytes), 1e18), Limits.FeedBytes, "Unzipped, the feed", Path);
    }

    private sealed record Entry(string Name, long Bytes, Func<Stream> Open)
    {
        public string Folder => Name[..(Name.LastIndexOf('/') + 1)];

        public string Table => System.IO.Path.GetFileNameWithoutExtension(Name).ToLowerInvariant();
    }
}
