using ModularBus.Twin.Simulation;

namespace ModularBus.Twin.Studies;

/// <summary>One day of the feedback loop.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Belief">What the day was planned with.</param>
/// <param name="Plan">How good the planner's own plan was, before any exploring.</param>
/// <param name="Operated">The totals of the one simulated day that was run, with its exploring.</param>
/// <param name="Answers">That day's answers by incentive and extra minutes: all that the planner learns from.</param>
/// <param name="Explored">How many riders were to get an offer that was made in order to learn.</param>
/// <param name="ExplorationCost">The mean cost with exploring minus that without, on the same riders and traffic.</param>
public sealed record LearningDay(
    int Number,
    ChoiceEstimate Belief,
    PlanAppraisal Plan,
    Figures<double> Operated,
    IReadOnlyList<AnswerCount> Answers,
    int Explored,
    Estimate ExplorationCost);

/// <summary>A plan over many simulated days, which are the same days for every plan of the loop.</summary>
/// <param name="Saving">The first day's plan's cost minus this plan's.</param>
public sealed record PlanAppraisal(ErrorSplit Transfers, ComparedFigure Cost, Estimate Saving);
