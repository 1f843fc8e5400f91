namespace ModularBus.Twin.Reporting;

/// <summary>The room that a label of 12 pixels needs, estimated without a font: the reader's is not known.</summary>
internal static class TextWidth
{
    public static double Pixels(string text) => text.Sum(letter => letter switch
    {
        >= '\u2e80' or 'm' or 'w' or 'M' or 'W' or '%' => 12,
        '−' or '+' or '<' => 10.2,
        ' ' or 'i' or 'l' or 'j' or 't' or 'f' or 'r' or '.' or ',' or ':' or '\'' => 4.4,
        _ => char.IsUpper(letter) ? 8.6 : 7.7,
    });
}
