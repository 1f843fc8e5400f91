namespace ModularBus.Twin.Tests;

/// <summary>The small inputs in tests/faults, each named after the mistake that it invites.</summary>
internal static class Faults
{
    /// <summary>A fault's folder, or a file in it. Tests only read there.</summary>
    public static string At(string fault, params string[] parts) => Folders.InRepository(["tests", "faults", fault, .. parts]);
}
