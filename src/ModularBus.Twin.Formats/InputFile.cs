using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>A user's file, on disk or inside a zip, which can be read more than once.</summary>
/// <param name="Name">What messages call it.</param>
internal sealed record InputFile(string Name, Func<Stream> Open)
{
    public static InputFile At(string path, long mostBytes = Limits.TableBytes)
    {
        if (Directory.Exists(path))
        {
            throw new InputException("This is a folder, and a file is needed.", "Name a file in it.", path);
        }

        if (!File.Exists(path))
        {
            throw new InputException("The file does not exist.", SuggestNeighbour(path), path);
        }

        var file = new InputFile(path, () => OpenShared(path));
        using var stream = file.Open();
        if (!stream.CanSeek)
        {
            throw new InputException("This is a pipe or a device, which cannot be read twice.", "Save it as a file first.", path);
        }

        Limits.RequireBytes(stream.Length, mostBytes, "The file", path);
        return file;
    }

    public static string SuggestNeighbour(string path)
    {
        var folder = path.Length == 0 || path.Contains('\0') ? null : Path.GetDirectoryName(Path.GetFullPath(path));
        var neighbours = Directory.Exists(folder)
            ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Take(1000)
            : [];
        return Spelling.Nearest(
            Path.GetFileName(path), neighbours.Select(file => Path.GetFileName(file)).Order(StringComparer.Ordinal)) is { } near
            ? $"Did you mean {near}?"
            : "Check the path.";
    }

    /// <summary>The first bytes, or all of a shorter file.</summary>
    public byte[] Head(int count)
    {
        using var stream = Open();
        var bytes = new byte[count];
        return bytes[..stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false)];
    }

    // A spreadsheet keeps its file open for writing.
    private static FileStream OpenShared(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The file cannot be opened: {error.Message}", "Check its permissions.", path);
        }
    }
}
