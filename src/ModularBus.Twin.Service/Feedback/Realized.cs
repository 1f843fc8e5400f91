using System.ComponentModel;

namespace ModularBus.Twin.Service;

/// <summary>What a slot's realized transfers rest on.</summary>
internal enum TransferBasis
{
    /// <summary>Riders were counted onto their onward buses.</summary>
    Counted,

    /// <summary>
    /// Every offer was answered, and these are the acceptances. Some of those riders may never have changed bus.
    /// </summary>
    Answers,
}

/// <summary>What is known of how a slot really went.</summary>
internal sealed record Realized(
    Source Source,
    [property: Description("Null until they are counted, or every offer is answered.")] int? Transfers,
    TransferBasis? Basis,
    [property: Description("Whether the transfers lie outside the forecast's range.")] bool Drift,
    int Offered,
    int Accepted,
    int Arrivals,
    double? MeanLateMinutes)
{
    /// <summary>Null where nothing is known yet.</summary>
    public static Realized? Of(Session session, SlotRow slot, Source source)
    {
        if (!slot.IsReleased || slot.Summary is not { } summary)
        {
            return null;
        }

        var (answers, arrivals) = (session.AnswersOf(slot.Key), session.ArrivalsOf(slot.Key));
        if (answers.Count + arrivals.Count == 0 && slot.CountedTransfers is null)
        {
            return null;
        }

        var range = summary.Forecast.Transfers;
        var isCounted = slot.CountedTransfers is not null;
        var transfers = slot.CountedTransfers ?? Acceptances(summary, answers);
        return new Realized(
            source,
            transfers,
            transfers is null ? null : isCounted ? TransferBasis.Counted : TransferBasis.Answers,
            transfers < range.Least || transfers > (isCounted ? range.Most : Math.Max(range.Most, summary.MostAccepted)),
            answers.Sum(tally => tally.RidersOffered),
            answers.Sum(tally => tally.RidersAccepted),
            arrivals.Count,
            arrivals.Count == 0 ? null : arrivals.Average(arrival => arrival.LateSeconds) / 60);
    }

    // A part of the answers would look like a shortfall, so nothing is said until all are in.
    private static int? Acceptances(PlanSummary summary, List<OfferTally> answers)
    {
        var known = summary.Offers
            .Join(
                answers,
                offer => (offer.Bus, offer.Station),
                tally => (tally.Bus, tally.Station),
                (offer, tally) => (offer.Seats, Tally: tally))
            .Where(each => each.Tally.RidersOffered >= each.Seats)
            .ToList();
        return known.Count > 0 && known.Count == summary.Offers.Count
            ? known.Sum(each => Math.Min(each.Seats, each.Tally.RidersAccepted))
            : null;
    }
}
