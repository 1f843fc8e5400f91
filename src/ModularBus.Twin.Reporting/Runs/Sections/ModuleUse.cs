using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>A time during which one module is timetabled to be on a route or to run empty.</summary>
internal readonly record struct ModuleUse(int Module, int FromSeconds, int ToSeconds, bool Empty)
{
    public static List<ModuleUse> In(GeneralPlan plan) =>
    [
        .. from run in plan.Runs
           from module in run.Modules
           select new ModuleUse(module, run.Stops[0].DepartSeconds, run.Stops[^1].ArriveSeconds, Empty: run.Bus is null),
    ];

    /// <summary>The number of modules in use from each moment at which it may change.</summary>
    public static List<(int Seconds, int Modules)> Count(IEnumerable<ModuleUse> uses)
    {
        var changes = uses.SelectMany(use => new (int Seconds, int By)[] { (use.FromSeconds, 1), (use.ToSeconds, -1) });
        var counts = new List<(int Seconds, int Modules)>();
        foreach (var moment in changes.GroupBy(change => change.Seconds).OrderBy(moment => moment.Key))
        {
            counts.Add((moment.Key, counts.LastOrDefault().Modules + moment.Sum(change => change.By)));
        }

        return counts;
    }
}
