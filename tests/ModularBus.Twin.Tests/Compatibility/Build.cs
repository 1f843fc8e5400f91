using System.Diagnostics;

namespace ModularBus.Twin.Tests;

/// <summary>
/// The bustwin that the guards try. Setting <c>BUSTWIN_PIN</c> records what they find: <c>this</c> for the pinned outputs of
/// this build, or the path of a released executable for its outputs and its interface.
/// </summary>
internal static class Build
{
    private static readonly string Named = Environment.GetEnvironmentVariable("BUSTWIN_PIN");

    public static bool RenewsPins => !string.IsNullOrEmpty(Named);

    public static bool IsRelease => RenewsPins && Named != "this";

    public static string Stored(params string[] parts) =>
        Folders.InRepository(["tests", "ModularBus.Twin.Tests", "Compatibility", .. parts]);

    public static async Task<Bustwin.Ended> RunAsync(params string[] args)
    {
        if (!IsRelease)
        {
            return Bustwin.Run(args);
        }

        using var process = Start(args);
        return await Bustwin.EndOf(process);
    }

    public static Process Start(params string[] args) => IsRelease
        ? Process.Start(new ProcessStartInfo(Named, args) { RedirectStandardOutput = true, RedirectStandardError = true })
        : Bustwin.Start(Path.GetTempPath(), args);

    /// <summary>The folder of a shipped scenario as it was released, so that improving an example moves no pin.</summary>
    public static string Scenario(string name) =>
        name == "paper" ? Folders.InRepository("scenarios", name) : Stored("Scenarios", name);
}
