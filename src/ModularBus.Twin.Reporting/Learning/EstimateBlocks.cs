using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Reporting;

/// <summary>How pages show an estimate of willingness.</summary>
internal static class EstimateBlocks
{
    public static Tile Tile(string label, ParameterEstimate parameter) => new(
        label,
        Show.Number(parameter.Estimate, parameter.Decimals()),
        Detail: $"95% interval {Show.Range(parameter.Low, parameter.High, parameter.Decimals())}");

    public static Html Settings(ChoiceModel model) => Blocks.Paragraph(Html.Of(
        $"To plan with this belief, add <code>{BeliefSettings.Flags(model)}</code> to a command, or put those keys in the scenario."));
}
