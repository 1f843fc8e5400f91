namespace ModularBus.Twin.Formats;

/// <summary>
/// What a reader assumed or left out, in the order found. A table may be read twice, so each note is kept once.
/// </summary>
public sealed class Notes
{
    private readonly List<string> notes = [];
    private readonly HashSet<string> seen = [];

    public IReadOnlyList<string> All => notes;

    public void Add(string note)
    {
        if (seen.Add(note))
        {
            notes.Add(note);
        }
    }

    internal void AddIf(bool applies, string note)
    {
        if (applies)
        {
            Add(note);
        }
    }
}
