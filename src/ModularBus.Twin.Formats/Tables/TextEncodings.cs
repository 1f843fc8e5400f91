using System.Text;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Finds a text file's encoding: from its byte-order mark, or else from which encoding reads all of it.</summary>
internal static class TextEncodings
{
    private const int ShiftJis = 932;
    private const int Windows1252 = 1252;

    static TextEncodings() => RegisterCodePages();

    public static void RegisterCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The whole text of a small file.</summary>
    public static string ReadAll(InputFile file, Notes notes)
    {
        using var reader = new StreamReader(file.Open(), Detect(file, OptionNames.Fixed, notes));
        return reader.ReadToEnd();
    }

    public static Encoding Named(string name, InputFile file)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"{Spelling.Quote(name)} is not a known encoding.", "Use a name such as utf-8, windows-1250 or shift_jis.",
                file.Name);
        }
    }

    /// <summary>No file marks a code page, so the choice of one is told.</summary>
    public static Encoding Detect(InputFile file, OptionNames options, Notes notes)
    {
        var encoding = Detect(file);
        if (encoding.DecoderFallback is StrayBytes)
        {
            notes.Add(
                $"{file.Name}, line {StrayBytes.Count(file).FirstLine}: a character is not UTF-8, unlike others in the file. "
                + "Each such byte was read as windows-1252. If names look wrong, save the file as UTF-8.");
        }

        if (encoding.CodePage is ShiftJis or Windows1252)
        {
            notes.Add($"{file.Name}: not UTF-8, so it was read as {encoding.WebName}. If names look wrong, "
                + options.Either($"add {options.Give("encoding", "NAME")}.", "save it as UTF-8."));
        }

        return encoding;
    }

    public static Encoding Detect(InputFile file)
    {
        var head = file.Head(4096);
        int Zeros(int parity) => head.Where((value, index) => value == 0 && index % 2 == parity).Count();
        return head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Decodes(file, Encoding.UTF8.CodePage, _ => { }) ? Encoding.UTF8 : StrayBytes.Utf8,
            _ when Zeros(1) > head.Length / 8 && Zeros(0) <= Zeros(1) / 8 => Encoding.Unicode,
            _ when Zeros(0) > head.Length / 8 && Zeros(1) <= Zeros(0) / 8 => Encoding.BigEndianUnicode,
            _ when head.AsSpan().TrimEnd((byte)0)
                .Contains((byte)0) || head is [0, ..] or [(byte)'%', (byte)'P', (byte)'D', (byte)'F', ..] =>
                throw new InputException("This is not a text file.", "Save it as CSV or as .xlsx.", file.Name),
            _ when Decodes(file, Encoding.UTF8.CodePage, _ => { }) => Encoding.UTF8,
            _ => WhenNotAllUtf8(file),
        };
    }

    // Shift-JIS is now and then valid UTF-8 by chance, and Windows-1252 hardly ever.
    private static Encoding WhenNotAllUtf8(InputFile file)
    {
        var (sound, stray, _) = StrayBytes.Count(file);
        return sound <= stray && IsJapanese(file) ? Encoding.GetEncoding(ShiftJis)
            : sound > 0 ? StrayBytes.Utf8
            : Encoding.GetEncoding(Windows1252);
    }

    // An accented Latin letter and the letter after it often form a valid Shift-JIS character, but such characters stand
    // alone, whereas Japanese comes in runs. Other alphabets decode to half-width katakana.
    private static bool IsJapanese(InputFile file)
    {
        var (foreign, inRuns, halfWidth, previous) = (0L, 0L, 0L, ' ');
        void Count(ArraySegment<char> text)
        {
            foreach (var character in text)
            {
                foreign += character > 127 ? 1 : 0;
                halfWidth += character is >= '｡' and <= 'ﾟ' ? 1 : 0;
                inRuns += character > 127 && (previous > 127 || !char.IsAsciiLetter(previous)) ? 1 : 0;
                inRuns -= previous > 127 && char.IsAsciiLetterLower(character) ? 1 : 0;
                previous = character;
            }
        }

        return Decodes(file, ShiftJis, Count) && inRuns > 0.7 * foreign && halfWidth < 0.5 * foreign;
    }

    private static bool Decodes(InputFile file, int codePage, Action<ArraySegment<char>> inspect)
    {
        var strict = Encoding.GetEncoding(codePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        using var reader = new StreamReader(file.Open(), strict, detectEncodingFromByteOrderMarks: false, 1 << 16);
        var buffer = new char[1 << 14];
        try
        {
            for (int count; (count = reader.Read(buffer)) > 0;)
            {
                inspect(new ArraySegment<char>(buffer, 0, count));
            }

            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }
}
