namespace ModularBus.Twin.Tests;

/// <summary>A temporary folder that is removed with its contents.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("bustwin-test-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>Writes a UTF-8 file and returns its path.</summary>
    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name]));
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
