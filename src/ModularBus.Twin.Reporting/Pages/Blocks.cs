namespace ModularBus.Twin.Reporting;

/// <summary>How a finding should strike the reader. Its words say so too, so that colour is never the only sign.</summary>
internal enum Tone
{
    Plain,
    Good,
    Warning,
    Bad,
}

/// <summary>One headline figure.</summary>
/// <param name="Detail">Its interval, or what to compare it with.</param>
internal sealed record Tile(string Label, string Value, string Unit = "", string Detail = "");

/// <summary>The small parts of which pages are made.</summary>
internal static class Blocks
{
    /// <summary>The page's answer, in a sentence or two.</summary>
    public static Html Verdict(Html text, Tone tone = Tone.Plain) => Html.Of($"""<p class="verdict {ClassOf(tone)}">{text}</p>""");

    public static Html Notice(Html text, Tone tone = Tone.Warning) => Html.Of($"""<p class="notice {ClassOf(tone)}">{text}</p>""");

    public static Html Badge(string text, Tone tone) => Html.Of($"""<span class="badge {ClassOf(tone)}">{text}</span>""");

    /// <summary>A small bar under a figure in a table.</summary>
    /// <param name="share">Its length, from 0 to 1.</param>
    public static Html Meter(double share) => Html.Of($"""<i class="meter"><i style="width:{share:0.#%}"></i></i>""");

    public static Html Paragraph(Html text) => Html.Of($"<p>{text}</p>");

    /// <summary>Small print.</summary>
    public static Html Note(Html text) => Html.Of($"""<p class="note">{text}</p>""");

    /// <summary>A command line, which one click selects.</summary>
    public static Html Command(string line) => Html.Of($"""<code class="command">{line}</code>""");

    public static Html Heading(string text) => Html.Of($"<h3>{text}</h3>");

    public static Html Tiles(params IEnumerable<Tile> tiles) => Html.Of($"""<dl class="tiles">{tiles.Select(Render)}</dl>""");

    /// <param name="caption">How to read it.</param>
    public static Html Figure(string title, Html content, Html caption = default) =>
        Html.Of($"""<figure><h3>{title}</h3>{content}<figcaption>{caption}</figcaption></figure>""");

    /// <summary>Side by side where there is room, and one below another where there is not.</summary>
    public static Html Columns(params IEnumerable<Html> columns) =>
        Html.Of($"""<div class="columns">{columns.Select(column => Html.Of($"<div>{column}</div>"))}</div>""");

    /// <summary>Detail that is folded away until asked for.</summary>
    public static Html Details(string summary, Html content) =>
        Html.Of($"<details><summary>{summary}</summary>{content}</details>");

    public static Html Definitions(params IEnumerable<(string Term, string Meaning)> terms) => Html.Of(
        $"""<dl class="terms">{terms.Select(term => Html.Of($"<div><dt>{term.Term}</dt><dd>{term.Meaning}</dd></div>"))}</dl>""");

    private static Html Render(Tile tile) => Html.Of(
        $"<div><dt>{tile.Label}</dt><dd><b>{tile.Value}</b> {tile.Unit}<small>{tile.Detail}</small></dd></div>");

    private static string ClassOf(Tone tone) => tone.ToString().ToLowerInvariant();
}
