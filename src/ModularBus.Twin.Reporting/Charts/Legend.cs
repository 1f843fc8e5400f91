namespace ModularBus.Twin.Reporting;

internal enum Swatch
{
    Box,
    Line,
    Dashes,
    Dot,
    Ring,
}

/// <summary>The key to a chart or a map.</summary>
internal sealed class Legend
{
    private readonly List<(string Name, string Colour, Swatch Swatch)> entries = [];

    public static Html Key(string name, string colour, Swatch swatch) =>
        Html.Of($"""<span class="key"><i class="{swatch.ToString().ToLowerInvariant()}" style="color:{colour}"></i>{name}</span>""");

    /// <summary>A series with no name, or with one already listed, adds nothing.</summary>
    public void Add(string? name, string colour, Swatch swatch)
    {
        if (name is not null && entries.All(entry => entry.Name != name))
        {
            entries.Add((name, colour, swatch));
        }
    }

    public Html ToHtml() => entries.Count == 0
        ? Html.Empty
        : Html.Of($"""<p class="legend">{entries.Select(entry => Key(entry.Name, entry.Colour, entry.Swatch))}</p>""");
}
