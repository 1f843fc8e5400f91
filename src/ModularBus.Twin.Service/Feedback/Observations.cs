using System.ComponentModel;

namespace ModularBus.Twin.Service;

/// <summary>
/// What was seen of one slot. Each figure replaces an earlier one for the same thing, so a request may be repeated.
/// </summary>
internal sealed record ObservationsRequest
{
    [Description("For each offer of the plan, all answers so far. They replace those that bookings have sent for it.")]
    public IReadOnlyList<ObservedAnswers>? Answers { get; init; }

    public IReadOnlyList<ObservedArrival>? Arrivals { get; init; }

    [Description("How many riders boarded their onward bus, in the whole slot.")]
    public int? Transfers { get; init; }
}

/// <summary>The answers of riders asked to leave one bus at one station.</summary>
internal sealed record ObservedAnswers(int Bus, [property: Station] string Station, int Offered, int Accepted);

internal sealed record ObservedArrival(
    int Bus, [property: Station] string Station, [property: Description("08:21:30, or a date and time.")] string Time);

/// <summary>What happened in one slot, checked against its plan.</summary>
internal sealed record Observations(IReadOnlyList<OfferTally> Answers, IReadOnlyList<Arrival> Arrivals, int? Transfers)
{
    private static readonly Duration FurthestFromTimetable = Duration.FromHours(6);

    /// <exception cref="InputException">
    /// Something named is not in the plan, or a figure cannot be right. Nothing is kept.
    /// </exception>
    public static Observations Read(ObservationsRequest request, StoredPlan plan)
    {
        if (request is { Answers: null or [], Arrivals: null or [], Transfers: null })
        {
            throw new InputException("The request holds no observation.", "Give answers, arrivals or transfers.");
        }

        var most = plan.General.Journeys.Sum(journey => journey.Riders * (journey.Rides.Count - 1));
        return request.Transfers < 0 || request.Transfers > most
            ? throw new InputException(
                $"transfers is {request.Transfers}.", $"The plan holds {most} onward seats: give 0 to {most}.")
            : new Observations(
                Each(request.Answers, "answers", answers => (answers.Bus, answers.Station), answers => Tally(answers, plan)),
                Each(request.Arrivals, "arrivals", arrival => (arrival.Bus, arrival.Station), arrival => Timed(arrival, plan)),
                request.Transfers);
    }

    public void Save(Session session, SlotKey slot)
    {
        foreach (var tally in Answers)
        {
            session.AddAnswers(slot, tally);
        }

        foreach (var arrival in Arrivals)
        {
            session.SaveArrival(slot, arrival);
        }

        if (Transfers is { } transfers)
        {
            session.SaveTransfers(slot, transfers);
        }
    }

    private static List<TRead> Each<T, TRead>(
        IReadOnlyList<T>? entries, string field, Func<T, (int, string)> place, Func<T, TRead> read) =>
        entries is null ? []
        : entries.Any(entry => entry is null) || entries.DistinctBy(place).Count() < entries.Count
            ? throw new InputException(
                $"{field} holds a null, or names a bus and station twice.", "Give one entry for each bus and station.")
        : [.. entries.Select(read)];

    private static OfferTally Tally(ObservedAnswers answers, StoredPlan plan)
    {
        var network = plan.Run.Scenario.Network;
        var station = Trips.Station(network, answers.Station, "station");
        var asked = plan.General.TransfersIn(0)
            .Where(each => (each.Offer.Bus, each.Offer.Station) == (answers.Bus, station)).ToList();
        var (place, most) = ($"bus {answers.Bus} at {network.Stations[station].Name}", asked.Sum(transfer => transfer.Offered));
        return asked.Count == 0
            ? throw new InputException($"The plan makes no offer on {place}.", "Name one of the offers in the slot's plan.")
            : answers.Accepted < 0 || answers.Accepted > answers.Offered || answers.Offered > most
                ? throw new InputException(
                    $"On {place}, {answers.Accepted} of {answers.Offered} are said to accept.",
                    $"Keep 0 ≤ accepted ≤ offered ≤ {most}, the riders asked there.")
                : new OfferTally(
                    answers.Bus,
                    network.Stations[station].Id,
                    asked[0].Offer.Incentive,
                    answers.Offered,
                    answers.Accepted,
                    answers.Offered,
                    answers.Accepted)
                {
                    Counted = true,
                };
    }

    private static Arrival Timed(ObservedArrival arrival, StoredPlan plan)
    {
        var (network, day) = (plan.Run.Scenario.Network, plan.Run.Scenario.Day);
        var station = Trips.Station(network, arrival.Station, "station");
        if (plan.FindVisit(arrival.Bus, station) is not { } visit)
        {
            throw new InputException(
                $"No bus {arrival.Bus} calls at {network.Stations[station].Name} in this slot.",
                "Name a stop in the slot's plan.");
        }

        var due = plan.General[visit].ArriveSeconds;
        var late = TimeText.Moment(arrival.Time, day) - day.ToInstant(due);
        return late > FurthestFromTimetable || late < -FurthestFromTimetable
            ? throw new InputException(
                $"Bus {arrival.Bus} was due at {day.Format(due)}, over six hours from {Refusal.Quote(arrival.Time)}.",
                "Check the date and the time zone.")
            : new Arrival(arrival.Bus, network.Stations[station].Id, due + (int)late.TotalSeconds, (int)late.TotalSeconds);
    }
}
