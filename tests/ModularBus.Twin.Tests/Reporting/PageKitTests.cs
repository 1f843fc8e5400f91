using System.Text.RegularExpressions;
using CsCheck;
using ModularBus.Twin.Reporting;

namespace ModularBus.Twin.Tests;

public class PageKitTests
{
    private const string Markup = "<script>alert(\"&'\")</script>";

    [Fact]
    public void Text_is_escaped_in_holes_attributes_and_conversions()
    {
        const string Escaped = "&lt;script&gt;alert(&quot;&amp;&#39;&quot;)&lt;/script&gt;";
        Assert.Equal($"<b title=\"{Escaped}\">{Escaped}</b>", Html.Of($"<b title=\"{Markup}\">{(Html)Markup}</b>").ToString());
        Assert.Single(Regex.Matches(Html.Json("data", new[] { Markup }).ToString(), "</script>"));
    }

    [Fact]
    public void A_chart_keeps_its_labels_as_text_for_the_browser_to_set()
    {
        var chart = new Chart(Markup, Axis.Categories(Markup, ["名古屋", "=1+1"]), Axis.Numbers("Riders"))
            .Bars(Markup, Palette.Blue, [(0, 0, 3), (1, 0, 4)]).ToHtml().ToString();

        Assert.Contains(">名古屋<", chart);
        Assert.Contains(">=1+1<", chart);
        Assert.DoesNotContain("<script", chart);
        Assert.DoesNotContain("<text", chart);
    }

    [Fact]
    public void Marks_lie_where_the_axes_say()
    {
        var chart = new Chart("", Axis.Numbers(""), Axis.Rows("", ["top", "bottom"]))
            .Line(null, Palette.Red, [(0, 0), (10, 1), (double.NaN, 1)]).Dots(null, Palette.Green, [(5, 0)]).ToHtml().ToString();

        Assert.Matches("stroke=\"#d55e00\"[^>]* d=\"M0 500L2000 1500\"", chart);
        Assert.Matches("stroke=\"#009e73\"[^>]* d=\"M1000 500L1000 500\"", chart);
        Assert.Contains("bottom:75%\">top<", chart);
    }

    [Fact]
    public void A_dashed_rule_is_one_stroke_on_top_of_the_marks() => Assert.Matches(
        "stroke=\"#d55e00\"[^>]* stroke-dasharray=[^>]* d=\"M0 1000L2000 1000\"/></svg>",
        new Chart("", Axis.Numbers(""), Axis.Numbers("")).Rule(null, Palette.Red, 5).Bars(null, Palette.Blue, [(1, 0, 10)]).ToHtml().ToString());

    [Fact]
    public void Each_of_hundreds_of_series_keeps_its_paint()
    {
        var colours = Enumerable.Range(0, 600).Select(Palette.Series).ToList();
        var drawing = new Drawing();
        colours.ForEach(colour => drawing.Dot(colour, 1, 0.5, 0.5));
        var svg = drawing.ToSvg(new Scale(0, 1, []), new Scale(0, 1, [])).ToString();

        Assert.Equal(colours, Regex.Matches(svg, "stroke=\"([^\"]*)").Select(match => match.Groups[1].Value));
    }

    [Fact]
    public void A_number_axis_covers_its_data_with_a_few_distinct_ticks() =>
        Gen.Select(Gen.Double[-1e6, 1e6], Gen.Double[0, 1e6], Gen.Bool).Sample(
            (least, span, fromZero) =>
            {
                var scale = Axis.Numbers("", fromZero).Fit(least, least + span);
                Assert.InRange(scale.Share(least), -1e-6, 1 + 1e-6);
                Assert.InRange(scale.Share(least + span), -1e-6, 1 + 1e-6);
                Assert.InRange(scale.Ticks.Count, 2, 9);
                Assert.Distinct(scale.Ticks.Select(tick => tick.Label));
            },
            seed: "0000000000001",
            threads: 1);

    [Theory]
    [InlineData(1234.56, "1,234.6")]
    [InlineData(-0.04, "0.0")]
    [InlineData(-2, "−2.0")]
    [InlineData(double.NaN, "–")]
    public void Numbers_are_written_for_people(double value, string expected) => Assert.Equal(expected, Show.Number(value, 1));
}
