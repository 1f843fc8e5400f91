namespace ModularBus.Twin.Benchmarks;

/// <summary>One measurement, chosen by name on the command line, that prints its figures as Markdown.</summary>
internal interface IBenchmark
{
    string Name { get; }

    /// <summary>What is measured, and the arguments it takes.</summary>
    string Summary { get; }

    Task RunAsync(IReadOnlyList<string> arguments);
}
