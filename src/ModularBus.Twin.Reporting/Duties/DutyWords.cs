using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>The words for parts of a duty that run sheets, the timeline and the replay share.</summary>
internal static class DutyWords
{
    /// <summary>"module 3", "modules 3 + 4".</summary>
    public static string Modules(IEnumerable<int> modules) =>
        modules.ToList() is var all && all.Count == 1 ? $"module {all[0]}" : $"modules {string.Join(" + ", all)}";

    public static string Name(Pause pause) => !pause.IsRecharge ? "Break" : pause.IsBreak ? "Break and recharge" : "Recharge";
}
