using System.Security.Cryptography;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>
/// Writes an import's files aside, and moves them into the folder once they are known to load. An earlier import's files
/// are replaced freely, but not a file that someone has written or edited.
/// </summary>
internal sealed class ImportFolder : IDisposable
{
    // The checksums of what imports wrote, one to a line.
    private const string LedgerName = ".bustwin-import";

    private readonly ImportRequest request;

    public ImportFolder(ImportRequest request)
    {
        this.request = request;
        AtomicFile.PrepareFolder(request.Folder);
        Aside = Directory.CreateDirectory(Path.Combine(request.Folder, $".bustwin-{Guid.NewGuid():N}.tmp")).FullName;
    }

    /// <summary>Where files are written before they are published.</summary>
    public string Aside { get; }

    /// <param name="inputs">The files that were read, which are never replaced.</param>
    public void Publish(IEnumerable<string> inputs)
    {
        var ledger = Path.Combine(request.Folder, LedgerName);
        var written = File.Exists(ledger) ? File.ReadLines(ledger).ToHashSet() : [];
        var read = inputs.Select(Path.GetFullPath).ToHashSet();
        var changed = (
            from file in Directory.GetFiles(Aside)
            let target = Path.Combine(request.Folder, Path.GetFileName(file))
            let sums = (New: Checksum(file), Old: File.Exists(target) ? Checksum(target) : null)
            where sums.New != sums.Old
            orderby Path.GetFileName(file) == ScenarioFile.DefaultName, target
            select (File: file, Target: target, sums.New, sums.Old)).ToList();
        foreach (var (_, target, _, old) in changed.Where(file => file.Old is not null
            && Path.GetFileName(file.File) != ScenarioSchema.Name))
        {
            if (read.Contains(Path.GetFullPath(target)))
            {
                throw new InputException(
                    "The import reads this file, and would write over it.", "Choose another folder with --out.", target);
            }

            if (!request.Force && !written.Contains(old!))
            {
                throw new InputException(
                    "This file is not as an import left it, and would be lost.",
                    "Choose another folder with --out, or replace it with --force.", target);
            }
        }

        written.UnionWith(changed.Select(file => file.New));
        AtomicFile.WriteText(ledger, string.Concat(written.Order(StringComparer.Ordinal).Select(sum => sum + "\n")));
        changed.ForEach(file => File.Move(file.File, file.Target, overwrite: true));
    }

    public void Dispose() => Directory.Delete(Aside, recursive: true);

    private static string Checksum(string path)
    {
        using var stream = InputFile.At(path).Open();
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }
}
