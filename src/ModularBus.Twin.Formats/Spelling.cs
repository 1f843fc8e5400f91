using System.Globalization;
using System.Text.RegularExpressions;

namespace ModularBus.Twin.Formats;

/// <summary>Compares what a user typed with what is known, for suggestions and messages.</summary>
internal static partial class Spelling
{
    private const int LongestShown = 60;

    /// <summary>Lower-case letters and digits alone, so that <c>Travel Time</c> equals <c>travel_time</c>.</summary>
    public static string Fold(string text) =>
        string.Concat(text.Where(char.IsLetterOrDigit).Select(c => char.ToLowerInvariant(Accents.Bare(Narrow(c)))));

    /// <summary>The folded words, a space apart: <c>pickupTime_UTC</c> gives <c>pickup time utc</c>.</summary>
    public static string Words(string text) =>
        string.Join(' ', WordBreak().Split(Accents.Compose(text)).Select(Fold).Where(word => word.Length > 0));

    /// <summary>
    /// One spelling for all that look alike: in their spaces, accents, dashes, apostrophes and invisible marks.
    /// </summary>
    public static string AsSeen(string text) => string.Join(
        ' ',
        string.Concat(Accents.Compose(text).Where(c => char.GetUnicodeCategory(c) != UnicodeCategory.Format).Select(c => c switch
        {
            '’' or '‘' or 'ʼ' or '´' => '\'',
            (>= '‐' and <= '—') or '−' => '-',
            _ => Narrow(c),
        })).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>The ASCII twin of a full-width character, as a Japanese keyboard types them.</summary>
    public static char Narrow(char character) => character is >= '！' and <= '～' ? (char)(character - 0xFEE0) : character;

    /// <summary>The known word closest to this one, or null where none is close.</summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        var typed = Fold(word[..Math.Min(word.Length, LongestShown)]);
        return known
            .Select(candidate => (Word: candidate, Folded: Fold(candidate)))
            .Select(candidate => (candidate.Word, candidate.Folded, Edits: Edits(typed, candidate.Folded)))
            .Where(candidate => candidate.Edits <= (typed.Length + 1) / 3 || Overlaps(typed, candidate.Folded))
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => candidate.Word)
            .FirstOrDefault();
    }

    /// <summary>A user's text in quotes, cut short and without control characters.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Take(LongestShown).Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > LongestShown ? "…" : "")}\"";

    /// <summary>The first few items, and how many more there are.</summary>
    public static string Some(IEnumerable<string> items, int most = 8)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(most)) + (all.Count > most ? $" and {all.Count - most:N0} more" : "");
    }

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    private static bool Overlaps(string one, string other) =>
        Math.Min(one.Length, other.Length) >= 4
            && (one.Contains(other, StringComparison.Ordinal) || other.Contains(one, StringComparison.Ordinal));

    // Insertions, deletions, substitutions and swaps of neighbours.
    private static int Edits(string one, string other)
    {
        var edits = new int[one.Length + 1, other.Length + 1];
        for (var i = 0; i <= one.Length; i++)
        {
            for (var j = 0; j <= other.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(
                        Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                        edits[i - 1, j - 1] + (one[i - 1] == other[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[one.Length, other.Length];
    }

    [GeneratedRegex(@"[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();
}
