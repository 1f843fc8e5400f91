namespace ModularBus.Twin.Tests;

/// <summary>Where tests find their files.</summary>
internal static class Folders
{
    private static readonly string Root = FindRoot();

    /// <summary>A path inside the checkout.</summary>
    public static string InRepository(params string[] parts) => Path.Combine([Root, .. parts]);

    /// <summary>A path among the third-party data beside the checkout. A skippable test is skipped where it is absent.</summary>
    public static string InShared(params string[] parts)
    {
        var path = Path.GetFullPath(Path.Combine([Root, "..", "shared", .. parts]));
        Skip.IfNot(Path.Exists(path), $"The third-party data {string.Join('/', parts)} are not beside the checkout.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ModularBus.Twin.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
