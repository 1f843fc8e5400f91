using ModularBus.Twin.Formats;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.App;

/// <summary>A validation in the terminal: a row for each D and the verdict, or its JSON document.</summary>
internal static class ValidationView
{
    public static void Show(Terminal terminal, Validation study)
    {
        terminal.PrintJson(ValidationDocument.Of(study));
        terminal.Say($"{study.Scenario.Name}: {study.Sets:N0} sets of draws, and {study.Options.Replications:N0} simulated days for each plan");
        terminal.Say();
        terminal.Table(
            ["D", "Bias", "RMSE", "Predicted cost", "Realized cost", "Regret", "Plan differs"],
            study.Findings.Select(each => (string[])
            [
                each.Draws.ToString(),
                Spelled.Signed(each.Bias),
                $"{each.Rmse.Mean:N2}",
                $"{each.PromisedCost.Mean:N2}",
                $"{each.RealizedCost.Mean:N2}",
                Spelled.Signed(each.Regret),
                $"{each.PlansChanged.Mean * 100:0}%",
            ]));
        terminal.Say();
        terminal.Say(
            "Bias and RMSE are of the draw error, in transfers a day. Costs are system costs, and regret is the realized "
            + "one above that of the exact plan. ± bounds the 95% interval.");
        string?[] sentences = [ValidationWords.Luck(study), ValidationWords.Remainder(study), ValidationWords.Search(study)];
        foreach (var sentence in sentences.OfType<string>())
        {
            terminal.Say(sentence);
        }

        terminal.Say();
        terminal.Say(ValidationWords.Verdict(study));
    }
}
