using System.CommandLine;
using ModularBus.Twin.Planning;

namespace ModularBus.Twin.App;

/// <summary>The options of every command that plans.</summary>
internal static class PlanningOptions
{
    private static readonly Option<PlanMethod?> Method =
        OptionKinds.Choice<PlanMethod>(
            "--method", "auto is route-based; published is the paper's MILP, for tiny slots. Default: auto.");

    private static readonly Option<double?> TimeLimit = OptionKinds.Number(
        "--time-limit",
        "SECONDS",
        "The most time for each slot, or for the whole search of a whole day. "
            + "A plan that it cuts short may differ from run to run.",
        0.001,
        604_800.0);

    private static readonly Option<double?> Effort = OptionKinds.Number(
        "--effort",
        "FACTOR",
        "A multiple of the planner's budget of work for each slot, or for the whole search of a whole day. Default: 1.",
        0.001,
        10_000.0);

    public static IReadOnlyList<Option> All { get; } = [Method, TimeLimit, Effort];

    /// <param name="usual">What stands for the options that are not given.</param>
    public static PlanOptions Read(Invocation call, PlanOptions? usual = null) => new()
    {
        Seed = call.Get(SharedOptions.Seed) ?? usual?.Seed ?? call.Seed,
        Threads = call.Threads,
        Method = call.Get(Method) ?? usual?.Method ?? PlanMethod.Auto,
        Effort = call.Get(Effort) ?? usual?.Effort ?? 1,
        TimeLimit = call.Get(TimeLimit) is { } seconds ? TimeSpan.FromSeconds(seconds) : usual?.TimeLimit,
    };

    /// <summary>Those that were given, as words of a command line.</summary>
    public static IEnumerable<string> Given(Invocation call) =>
        new (Option Option, object? Value)[] { (Method, call.Get(Method)), (TimeLimit, call.Get(TimeLimit)), (Effort, call.Get(Effort)) }
            .Where(each => each.Value is not null)
            .SelectMany(each => new[] { each.Option.Name, $"{each.Value}".ToLowerInvariant() });
}
