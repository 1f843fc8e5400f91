using System.Text.Json;

namespace ModularBus.Twin.Service;

/// <summary>
/// Hands a new booking to the horizon that the service runs, and anything about an old one to the horizon under which it was made.
/// </summary>
internal sealed class Reception(
    Database database, ServiceSetup setup, BookingDesk slots, FeedbackDesk feedback, RiderAnswers answers, DayBookings days)
{
    private const int LongestKey = 200;

    /// <summary>Ends once the booking is on disk. A key that was used for this same request gives the booking that it made.</summary>
    public async Task<BookingView> BookAsync(BookingRequest request, string? key)
    {
        if (key is { Length: 0 or > LongestKey })
        {
            throw new InputException(
                $"The Idempotency-Key has {key.Length} characters.", $"Give 1 to {LongestKey}, such as a UUID.");
        }

        var isPlain = request is { ArriveBy: null, Wheelchairs: 0, ServiceSeconds: 0 };
        var byDay = setup.Scenario.Planning.Horizon == Horizon.Day;
        if (!isPlain && !byDay)
        {
            throw new InputException(
                "A slot's booking has no arriveBy, wheelchairs or serviceSeconds.",
                "Leave them out, or run the service with planning.horizon=day.");
        }

        if (request is { Time: null, ArriveBy: null })
        {
            throw new InputException("The body lacks 'time'.", $"Give it{(byDay ? " or arriveBy" : "")}, such as 08:15.");
        }

        // Stored texts are compared as they are, so a plain request keeps its five fields.
        object?[] further = isPlain ? [] : [request.ArriveBy, request.Wheelchairs, request.ServiceSeconds];
        var text = key is null
            ? null
            : JsonSerializer.Serialize<object?[]>(
                [request.Origin, request.Destination, request.Time, request.Riders, request.Date, .. further]);
        var (booking, view) = byDay ? await days.BookAsync(request, key, text) : (await slots.BookAsync(request, key, text), null);
        return view ?? (booking.Place is null ? answers.Of(booking) : await days.FindAsync(booking.Id));
    }

    public async Task<BookingView> FindAsync(string id) => IsOfDay(id) ? await days.FindAsync(id) : answers.Find(id);

    public Task<BookingView> CancelAsync(string id) => IsOfDay(id) ? days.CancelAsync(id) : ThenFindAsync(slots.CancelAsync(id), id);

    public Task<BookingView> AnswerAsync(string id, bool accepts) =>
        IsOfDay(id) ? days.AnswerAsync(id, accepts) : ThenFindAsync(feedback.AnswerAsync(id, accepts), id);

    private bool IsOfDay(string id) => database.Read(session => BookingDesk.Find(session, id)).Place is not null;

    private async Task<BookingView> ThenFindAsync(Task change, string id)
    {
        await change;
        return answers.Find(id);
    }
}
