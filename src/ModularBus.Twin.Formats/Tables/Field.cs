namespace ModularBus.Twin.Formats;

/// <summary>A column that a reader looks for.</summary>
/// <param name="Name">Its usual name, by which users map it.</param>
/// <param name="OtherNames">Other headings, best first, separated by spaces. Case, spacing and punctuation do not count.</param>
public sealed record Field(string Name, string OtherNames = "", bool Required = false)
{
    internal IReadOnlyList<string> Headings { get; } =
        [.. $"{Name} {OtherNames}".Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Spelling.Fold)];
}
