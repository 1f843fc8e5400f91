using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace ModularBus.Twin.Reporting;

/// <summary>
/// A piece of a page. Markup can only come from the literal parts of <c>Html.Of($"&lt;b&gt;{name}&lt;/b&gt;")</c>: every hole, and
/// every string that is converted, is escaped. Attribute values must be in quotes.
/// </summary>
internal readonly struct Html
{
    private readonly string? markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty => default;

    public static implicit operator Html(string? text) => new(WebUtility.HtmlEncode(text ?? ""));

    public static Html Of(Template template) => new(template.Markup.ToString());

    public static Html Join(params IEnumerable<Html> parts) => new(string.Concat(parts.Select(part => part.markup)));

    /// <summary>An attribute with no value, such as <c>hidden</c>, where it applies.</summary>
    public static Html Flag(string name, bool applies) => applies ? " " + name : "";

    /// <summary>For this project's own style sheets and scripts, which hold nothing of a user's.</summary>
    public static Html Asset(string name)
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream(name)!);
        return new Html(reader.ReadToEnd().ReplaceLineEndings("\n"));
    }

    /// <summary>Data for a script to read. The default JSON encoder escapes all that could end the element.</summary>
    public static Html Json<T>(string id, T data) => Of(
        $"""<script type="application/json" id="{id}">{new Html(JsonSerializer.Serialize(data, JsonSerializerOptions.Web))}</script>""");

    public override string ToString() => markup ?? "";

    [InterpolatedStringHandler]
    public readonly struct Template(int literalLength, int formattedCount)
    {
        public StringBuilder Markup { get; } = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string literal) => Markup.Append(literal);

        public void AppendFormatted<T>(T value, string? format = null) => Markup.Append(value switch
        {
            Html html => html.markup,
            IEnumerable<Html> parts => Join(parts).markup,
            IFormattable number => WebUtility.HtmlEncode(number.ToString(format, CultureInfo.InvariantCulture)),
            _ => WebUtility.HtmlEncode(value?.ToString()),
        });
    }
}
