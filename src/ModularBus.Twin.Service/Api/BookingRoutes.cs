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
        routes.MapPost("", BookAsync)
            .Named("book", "Books a ride, and replies once it is on disk. In a whole day the reply has the answer.", 409, 422);
        routes.MapGet("/{id}", (string id, Reception reception) => reception.FindAsync(id))
            .Named("getBooking", "The booking, with the rider's answer and expected times once it has them.", 404);
        routes.MapDelete("/{id}", (string id, Reception reception) => reception.CancelAsync(id))
            .Named("cancelBooking", "Cancels a booking, until its slot leaves or its party is picked up.", 404, 409);
        routes.MapPost("/{id}/accept", (string id, Reception reception) => reception.AnswerAsync(id, true))
            .Named("acceptOffer", "Accepts the offer of a transfer.", 404, 409);
        routes.MapPost("/{id}/decline", (string id, Reception reception) => reception.AnswerAsync(id, false))
            .Named("declineOffer", "Declines the offer of a transfer.", 404, 409);
    }

    private static async Task<Created<BookingView>> BookAsync(
        BookingRequest request, [FromHeader(Name = "Idempotency-Key")] string? key, Reception reception)
    {
        var booking = await reception.BookAsync(request, key);
        return TypedResults.Created($"/api/bookings/{booking.Id}", booking);
    }
}
