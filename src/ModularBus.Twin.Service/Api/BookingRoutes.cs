using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace ModularBus.Twin.Service;

/// <summary>The routes of a rider. No route lists bookings: an id is known only to whoever made the booking.</summary>
internal static class BookingRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("/bookings").WithTags("Bookings").OpenTo(Role.Booking);
        routes.MapPost("", BookAsync).Named("book", "Books a ride. It answers once the booking is on disk.", 409, 422);
        routes.MapGet("/{id}", (string id, RiderAnswers answers) => answers.Find(id))
            .Named("getBooking", "The booking and, once its plan is released, the rider's answer.", 404);
        routes.MapDelete("/{id}", CancelAsync).Named("cancelBooking", "Cancels a booking, until its slot leaves.", 404, 409);
        routes.MapPost(
            "/{id}/accept", (string id, FeedbackDesk desk, RiderAnswers answers) => AnswerAsync(id, true, desk, answers))
            .Named("acceptOffer", "Accepts the offer of a transfer.", 404, 409);
        routes.MapPost(
            "/{id}/decline", (string id, FeedbackDesk desk, RiderAnswers answers) => AnswerAsync(id, false, desk, answers))
            .Named("declineOffer", "Declines the offer of a transfer.", 404, 409);
    }

    private static async Task<Created<BookingView>> BookAsync(
        BookingRequest request, [FromHeader(Name = "Idempotency-Key")] string? key, BookingDesk desk, RiderAnswers answers)
    {
        var booking = await desk.BookAsync(request, key);
        return TypedResults.Created($"/api/bookings/{booking.Id}", answers.Of(booking));
    }

    private static async Task<BookingView> CancelAsync(string id, BookingDesk desk, RiderAnswers answers)
    {
        await desk.CancelAsync(id);
        return answers.Find(id);
    }

    private static async Task<BookingView> AnswerAsync(string id, bool accepted, FeedbackDesk desk, RiderAnswers answers)
    {
        await desk.AnswerAsync(id, accepted);
        return answers.Find(id);
    }
}
