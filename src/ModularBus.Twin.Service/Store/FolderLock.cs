namespace ModularBus.Twin.Service;

/// <summary>Keeps a second process out of a data folder. The system frees the lock however its holder ends.</summary>
internal static class FolderLock
{
    /// <summary>Creates the folder, for its owner alone, where it is missing.</summary>
    /// <exception cref="InputException">Another process holds the folder, or it cannot be written.</exception>
    public static FileStream Take(string folder)
    {
        var file = Path.Combine(folder, "bustwin.lock");
        try
        {
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder)
                : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            return new FileStream(file, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException failure) when (IsHeld(failure))
        {
            throw new InputException(
                "The data folder is in use by another bustwin serve.",
                "Stop that one, or give this one its own folder with --data.",
                folder);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"The data folder cannot be written. {failure.Message}", "Name a writable folder with --data.", folder);
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
    private static bool IsHeld(IOException failure) => failure.HResult is 11 or 35 or unchecked((int)0x80070020);
}
