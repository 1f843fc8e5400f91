using System.Text.Json.Nodes;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>A validation as <c>validation.json</c> shows it.</summary>
public static class ValidationDocument
{
    public const string Name = "validation.json";

    private const int Format = 1;

    /// <summary>The whole document, for <see cref="JsonOutput"/>.</summary>
    public static JsonNode Of(Validation study) => JsonOutput.ToNode(new
    {
        Format,
        Scenario = study.Scenario.Name,
        study.Scenario.Transfers.Offers,
        Slots = study.Scenario.Slots.Count,
        study.Options.Planning.Seed,
        study.Sets,
        study.Options.Replications,
        Tolerance = study.ToleranceTransfers,
        Recommended = study.Recommended?.Draws.Count,
        Verdict = ValidationWords.Verdict(study),
        Versions = Versions.Current,
        study.SearchNoise,
        Draws = study.Findings.Where(each => study.Options.Draws.Contains(each.Draws)).Select(each => Of(study, each)),
        Exact = Of(study, study.Exact),
    });

    private static JsonNode Of(Validation study, DrawFindings each) => JsonOutput.ToNode(new
    {
        D = each.Draws.Count ?? (object)each.Draws.ToString(),
        each.Bias,
        each.Rmse,
        MeetsTolerance = study.Meets(each),
        Transfers = new { Predicted = each.PredictedTransfers, Realized = each.RealizedTransfers },
        each.Error,
        each.ErrorRmse,
        BehaviourError = each.Mean(trial => trial.Split.BehaviourError),
        Shortfall = each.Mean(trial => trial.Split.Shortfall),
        Operations = each.Mean(trial => trial.Split.Operations.Mean),
        Cost = new { Promised = each.PromisedCost, Realized = each.RealizedCost, each.Overrun },
        each.Regret,
        each.PlansChanged,
        each.RoutesChanged,
        each.Luck,
        Proven = each.Trials.Count(trial => trial.Proven),
    });
}
