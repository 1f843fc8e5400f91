using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Reporting;

/// <summary>Realized means through the day.</summary>
internal static class SlotBars
{
    /// <summary>A bar for each slot, with the first layer at the foot. A layer that is empty all day is left out.</summary>
    public static Html Stacked(
        RunFacts facts, string description, string unit, params (string Name, string Colour, Measure[] Measures)[] layers)
    {
        var chart = new Chart(description, facts.SlotAxis, Axis.Numbers(unit), heightPixels: 220);
        var tops = new double[facts.Slots.Count];
        foreach (var (name, colour, measures) in layers.Where(layer => layer.Measures.Sum(facts.Mean) > 0))
        {
            var feet = tops;
            tops = [.. facts.Slots.Select(slot => feet[slot.Index] + measures.Sum(slot.Mean))];
            chart.Bars(
                name,
                colour,
                feet.Zip(tops).Select((bar, index) => ((double)index, bar.First, bar.Second)),
                Chart.BarWidth(tops.Length));
        }

        return chart.ToHtml();
    }
}
