using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>Realized means through the day.</summary>
internal static class SlotBars
{
    private const double Rounding = 1e-7;

    /// <summary>A bar for each slot, with the first layer at the foot. A layer that is empty all day is left out.</summary>
    public static Html Stacked(
        RunFacts facts, string description, string unit, params (string Name, string Colour, Sum Figure)[] layers)
    {
        var chart = new Chart(description, facts.SlotAxis, Axis.Numbers(unit), heightPixels: 220);
        var tops = new double[facts.Slots.Count];
        foreach (var (name, colour, figure) in layers.Where(layer => layer.Figure.Of(facts.Mean) > Rounding))
        {
            var feet = tops;
            tops = [.. facts.Slots.Select(slot => feet[slot.Index] + figure.Of(slot.Mean))];
            chart.Bars(
                name,
                colour,
                feet.Zip(tops).Select((bar, index) => ((double)index, bar.First, bar.Second)),
                Chart.BarWidth(tops.Length));
        }

        return chart.ToHtml();
    }
}

/// <summary>A figure that is made of measures.</summary>
internal sealed record Sum(params Measure[] Measures)
{
    /// <summary>Parts of those measures that are shown by themselves, and so are taken off.</summary>
    public Measure[] Less { get; init; } = [];

    public double Of(Func<Measure, double> mean) => Measures.Sum(mean) - Less.Sum(mean);
}
