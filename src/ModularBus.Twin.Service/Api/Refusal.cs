namespace ModularBus.Twin.Service;

/// <summary>A request that is turned down. It becomes an RFC 9457 problem document.</summary>
/// <param name="code">The document's <c>code</c>, on which callers may branch.</param>
/// <param name="detail">The cause and the remedy, in full sentences.</param>
internal sealed class Refusal(int status, string code, string detail) : Exception(detail)
{
    private const int LongestQuote = 60;

    public int Status => status;

    public string Code => code;

    public SlotName? NextOpenSlot { get; init; }

    public static Refusal NotFound(string detail) => new(404, "not-found", detail);

    public static Refusal Conflict(string code, string detail) => new(409, code, detail);

    /// <summary>A caller's text in quotes, cut short.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.EnumerateRunes().Take(LongestQuote))}{(text.Length > LongestQuote ? "…" : "")}\"";
}
