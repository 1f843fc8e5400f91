using System.Text;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Writes files so that a reader, or a crash, finds the old contents or the new, and never a part.</summary>
public static class AtomicFile
{
    /// <summary>Writes UTF-8 without a byte order mark.</summary>
    public static void WriteText(string path, string text) => WriteBytes(path, Encoding.UTF8.GetBytes(text));

    public static void WriteBytes(string path, byte[] bytes) => Write(path, stream => stream.Write(bytes));

    /// <summary>Creates the file's folder where it is missing.</summary>
    /// <exception cref="InputException">The path cannot be written.</exception>
    public static void Write(string path, Action<Stream> write) => Explaining(path, () =>
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException(
                "This is a folder, where a file is to be written.", "Name a file, or move the folder.", path);
        }

        var draft = DraftIn(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                write(stream);
                if (stream.CanWrite)
                {
                    stream.Flush(flushToDisk: true);
                }
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    });

    /// <summary>Creates a folder, and makes sure that files can be written in it.</summary>
    /// <exception cref="InputException">They cannot.</exception>
    public static void PrepareFolder(string folder) =>
        Explaining(folder, () => File.Create(DraftIn(folder), 1, FileOptions.DeleteOnClose).Dispose());

    private static string DraftIn(string folder)
    {
        for (var part = Path.GetFullPath(folder); part is not null; part = Path.GetDirectoryName(part))
        {
            if (File.Exists(part))
            {
                throw new InputException("This is a file, where a folder is needed.", "Choose another folder.", part);
            }
        }

        return Path.Combine(Directory.CreateDirectory(folder).FullName, $".bustwin-{Guid.NewGuid():N}.tmp");
    }

    private static void Explaining(string path, Action write)
    {
        try
        {
            write();
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException(
                "You have no permission to write here.", "Choose another place, or change its permissions.", path);
        }
        catch (IOException failure)
        {
            throw new InputException(
                $"This cannot be written: {failure.Message.TrimEnd('.')}.",
                "Choose another place, or close any program that has it open.",
                path);
        }
    }
}
