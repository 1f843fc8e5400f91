using System.Security.Cryptography;
using System.Text;

namespace ModularBus.Twin.Reporting;

/// <summary>A titled part of a page, listed in its contents.</summary>
internal sealed record Section(string Id, string Title, Html Body);

/// <summary>One self-contained page. Its policy forbids every request, and every script but its own.</summary>
/// <param name="Kind">What sort of page it is, shown above the title: "Run report".</param>
/// <param name="Subtitle">One line of facts under the title.</param>
/// <param name="Lead">What comes before the contents: the verdict and its figures.</param>
internal sealed record Page(string Kind, string Title, string Subtitle, Html Lead, IReadOnlyList<Section> Sections)
{
    /// <summary>Names of files in the Assets folder.</summary>
    public IReadOnlyList<string> Scripts { get; init; } = [];

    /// <summary>Style sheets in the Assets folder, beyond those that all pages share.</summary>
    public IReadOnlyList<string> Styles { get; init; } = [];

    /// <summary>False for a page whose lead lists its sections itself.</summary>
    public bool HasContents { get; init; } = true;

    /// <summary>A second view of the page, for the analyst. A link into either view shows that one, with no script.</summary>
    public IReadOnlyList<Section> Analysis { get; init; } = [];

    public string Render()
    {
        var script = Html.Join(Scripts.Select(Html.Asset));
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script.ToString())));
        var body = Analysis.Count == 0 ? Render(Sections) : Html.Of($"""
            <div class="views"><a href="#operation">For the operator</a><a href="#analysis">For the analyst</a></div>
            <div id="operation">{Render(Sections)}</div>
            <div id="analysis">{Render(Analysis)}</div>
            """);
        return Html.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{hash}'">
            <link rel="icon" href="data:,">
            <title>{Title} · {Kind}</title>
            <style>{Html.Asset("page.css")}{Html.Asset("chart.css")}{Styles.Select(Html.Asset)}</style>
            </head>
            <body>
            <header><p class="kind">{Kind}</p><h1>{Title}</h1><p>{Subtitle}</p></header>
            <main>
            <div class="lead">{Lead}</div>
            {body}
            </main>
            <footer>Made by ModularBus.Twin {typeof(Page).Assembly.GetName().Version!.ToString(3)}. This page works offline.</footer>
            <script>{script}</script>
            </body>
            </html>

            """).ToString();
    }

    private Html Render(IReadOnlyList<Section> sections)
    {
        var contents = sections.Select(section => Html.Of($"""<a href="#{section.Id}">{section.Title}</a>"""));
        return Html.Join(
            HasContents && sections.Count > 2 ? Html.Of($"""<nav aria-label="Contents">{contents}</nav>""") : Html.Empty,
            Html.Join(sections.Select(Render)));
    }

    private static Html Render(Section section) => Html.Of($"""
        <section id="{section.Id}"><h2>{section.Title}</h2>{section.Body}</section>

        """);
}
