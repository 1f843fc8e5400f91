using System.CommandLine;

namespace ModularBus.Twin.App;

/// <summary>The commands of <c>bustwin</c>, in the order in which its help lists them.</summary>
internal static class CommandList
{
    public static IEnumerable<Command> Create() =>
    [
        RunCommand.Create(),
        CheckCommand.Create(),
        PlanCommand.Create(),
        SimulateCommand.Create(),
        StressCommand.Create(),
        ObserveCommand.Create(),
        CalibrateCommand.Create(),
        ValidateCommand.Create(),
        SweepCommand.Create(),
        SizeCommand.Create(),
        CompareCommand.Create(),
        ReportCommand.Create(),
        ServeCommand.Create(),
        WorkerCommand.Create(),
        InitCommand.Create(),
        ImportCommand.Create(),
        ExportCommand.Create(),
        SchemaCommand.Create(),
    ];
}
