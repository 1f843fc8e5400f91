using System.CommandLine;

namespace ModularBus.Twin.App;

/// <summary>A command that does work, as opposed to one that only groups others.</summary>
internal sealed class TwinCommand : Command
{
    /// <param name="example">A whole command line, shown at the end of the help.</param>
    public TwinCommand(string name, string description, string example, Func<Invocation, Task<ExitCode>> run)
        : base(name, description)
    {
        Example = example;
        RunAsync = run;
    }

    public TwinCommand(string name, string description, string example, Func<Invocation, ExitCode> run)
        : this(name, description, example, call => Task.FromResult(run(call)))
    {
    }

    public string Example { get; }

    public Func<Invocation, Task<ExitCode>> RunAsync { get; }

    /// <summary>Adds a group of options, such as <see cref="PlanningOptions.All"/>.</summary>
    public void Add(IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            Add(option);
        }
    }
}
