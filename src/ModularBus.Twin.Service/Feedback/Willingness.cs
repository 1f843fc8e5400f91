using System.ComponentModel;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Service;

/// <summary>
/// Where answers, arrivals and realized transfers come from. A data folder has one source. The names are stored.
/// </summary>
internal enum Source
{
    Observed,
    Simulated,
}

/// <summary>What the next plan will believe.</summary>
internal sealed record WillingnessView(
    Source Source,
    [property: Description("The answers behind the estimate. With none, it is the scenario's belief.")] long Answers,
    ParameterEstimate Constant,
    ParameterEstimate PerIncentive,
    IReadOnlyList<WillingnessLevel> Levels);

/// <summary>The share that accepts one incentive, with its 95% interval.</summary>
internal sealed record WillingnessLevel(
    double Incentive,
    double Share,
    double Low,
    double High,
    [property: Description("As the scenario believes.")] double PriorShare,
    long Offered,
    long Accepted);

/// <summary>The scenario's belief, updated with the answers of recent days.</summary>
internal sealed class Willingness(Database database, ServiceSetup setup, SlotCalendar calendar, IClock clock)
{
    public ChoiceEstimate Estimate() => ChoiceEstimate.PriorOf(setup.Scenario).After(Answers());

    public WillingnessView View()
    {
        var answers = Answers();
        var estimate = ChoiceEstimate.PriorOf(setup.Scenario).After(answers);
        return new WillingnessView(
            setup.Source,
            answers.Sum(count => count.Offered),
            estimate.Constant,
            estimate.PerIncentive,
            [
                .. from incentive in setup.Scenario.Transfers.Incentives.Union(answers.Select(count => count.Incentive)).Order()
                   let counts = answers.FindAll(each => each.Incentive == incentive)
                   let interval = estimate.ShareInterval(incentive)
                   select new WillingnessLevel(
                       incentive,
                       estimate.Model.Probability(incentive),
                       interval.Low,
                       interval.High,
                       setup.Scenario.BelievedRiders.Probability(incentive),
                       counts.Sum(each => each.Offered),
                       counts.Sum(each => each.Accepted)),
            ]);
    }

    private List<AnswerCount> Answers() => setup.Settings.LearningDays == 0
        ? []
        : database.Read(
            session => session.AnswersSince(calendar.Today(clock.GetCurrentInstant()).PlusDays(1 - setup.Settings.LearningDays)));
}
