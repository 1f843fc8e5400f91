using System.Text;

namespace ModularBus.Twin.Formats;

/// <summary>Reads as Windows-1252 the bytes that an older program left in a UTF-8 file.</summary>
internal sealed class StrayBytes : DecoderFallback
{
    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static Encoding Utf8 { get; } = Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new StrayBytes());

    public override int MaxCharCount => 4;

    /// <summary>
    /// The characters beyond ASCII that are sound UTF-8, those that are not, and the line of the first that is not.
    /// </summary>
    public static (long Sound, long Stray, int FirstLine) Count(InputFile file)
    {
        using var reader = new StreamReader(file.Open(), Encoding.UTF8, detectEncodingFromByteOrderMarks: false, 1 << 16);
        var (sound, stray, line, previous) = (0L, 0L, 1, 0);
        for (int character; (character = reader.Read()) >= 0; previous = character)
        {
            stray += character == '\uFFFD' ? 1 : 0;
            sound += character is > 127 and not '\uFFFD' ? 1 : 0;
            line += stray == 0 && (character == '\r' || (character == '\n' && previous != '\r')) ? 1 : 0;
        }

        return (sound, stray, line);
    }

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Characters();

    private sealed class Characters : DecoderFallbackBuffer
    {
        private string text = "";
        private int next;

        public override int Remaining => text.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (text, next) = (Western.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

        public override bool MovePrevious() => next > 0 && --next >= 0;
    }
}
