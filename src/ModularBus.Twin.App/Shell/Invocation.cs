using System.CommandLine;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.App;

/// <summary>One call of a command: its arguments, its terminal, the host's services, and the signal to stop.</summary>
internal sealed class Invocation(ParseResult parsed, Terminal terminal, IServiceProvider services, CancellationToken interruption)
{
    private readonly List<string> warnings = [];

    /// <summary>All that <see cref="Warn"/> was told.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    public Terminal Terminal => terminal;

    public IServiceProvider Services => services;

    public IConfiguration Configuration => services.GetRequiredService<IConfiguration>();

    /// <summary>Cancelled by Ctrl-C and SIGTERM.</summary>
    public CancellationToken Interruption => interruption;

    public long Seed => Get(SharedOptions.Seed) ?? 1;

    /// <summary><c>--threads</c>, else the installation's <c>Threads</c>, else one for each core.</summary>
    public int Threads => Get(SharedOptions.Threads) ?? Configuration["Threads"] switch
    {
        null or "" or "0" => Environment.ProcessorCount,
        var text when int.TryParse(text, out var count) && count is > 0 and <= SharedOptions.MostThreads => count,
        var text => throw new InputException(
            $"Threads is \"{text}\".",
            $"Set it from 1 to {SharedOptions.MostThreads}, or to 0 for all cores.",
            "appsettings.json"),
    };

    public T? Get<T>(Option<T> option) => parsed.GetResult(option) is null ? default : parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    /// <summary>Prints a warning that bears on the results, and keeps it for the report.</summary>
    public void Warn(string message)
    {
        warnings.Add(message);
        terminal.Warn(message);
    }

    /// <summary>
    /// Reads the scenario that the command names, with its <c>--set</c> overrides, and warns of what was skipped.
    /// </summary>
    public Scenario LoadScenario()
    {
        var path = Get(SharedOptions.Scenario);
        bool Holds(string name) => File.Exists(Path.Combine(path, name));
        if (Holds(Formats.PlanFile.Name) && !Holds(Formats.ScenarioFile.DefaultName))
        {
            throw new InputException(
                "This folder holds a plan, and not the scenario that it was made for.",
                "Name the scenario. To use this plan with it, give simulate or stress the folder after --plan.",
                path);
        }

        var loaded = Formats.ScenarioFile.Load(path, Get(SharedOptions.Set) ?? [], Seed);
        foreach (var warning in loaded.Warnings)
        {
            Warn(warning);
        }

        return loaded.Scenario;
    }

    /// <summary>
    /// The folder for this command's files, created and known to be writable, so that long work is not lost at its end.
    /// It is <c>--out</c>, or else <c>out/NAME/COMMAND</c> under the current folder.
    /// </summary>
    /// <param name="input">The file or folder that the command reads, which gives NAME.</param>
    public string OutFolder(string input)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(input));
        var name = Directory.Exists(full) ? Path.GetFileName(full)
            : Path.GetFileName(full) == "scenario.json" ? Path.GetFileName(Path.GetDirectoryName(full))
            : Path.GetFileNameWithoutExtension(full);
        var folder = Get(SharedOptions.Out) ?? Path.Combine("out", name ?? "", parsed.CommandResult.Command.Name);
        Formats.AtomicFile.PrepareFolder(folder);
        return folder;
    }

    /// <summary>As <see cref="OutFolder"/>, for a command that reads a stored run: by default, a folder within the run's.</summary>
    public string OutFolderIn(string run, Option<string?> given)
    {
        var home = Directory.Exists(run) ? run : Path.GetDirectoryName(run) ?? "";
        var folder = Get(given) ?? Path.Combine(home, parsed.CommandResult.Command.Name);
        Formats.AtomicFile.PrepareFolder(folder);
        return folder;
    }
}
