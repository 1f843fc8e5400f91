namespace ModularBus.Twin.Core;

/// <summary>Bad input or usage. The message is complete as it stands, and is shown without a stack trace.</summary>
/// <param name="cause">What is wrong, as a sentence.</param>
/// <param name="remedy">What to do about it, as a sentence.</param>
/// <param name="file">The file or option at fault, where there is one.</param>
/// <param name="line">The line in that file, from 1.</param>
public sealed class InputException(string cause, string remedy, string? file = null, int? line = null)
    : Exception($"{Place(file, line)}{cause} {remedy}")
{
    public string Cause { get; } = cause;

    public string Remedy { get; } = remedy;

    public string? File { get; } = file;

    public int? Line { get; } = line;

    private static string Place(string? file, int? line) =>
        file is null ? "" : line is null ? $"{file}: " : $"{file}, line {line}: ";
}
