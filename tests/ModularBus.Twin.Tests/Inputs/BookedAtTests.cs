namespace ModularBus.Twin.Tests;

public sealed class BookedAtTests : IDisposable
{
    private const string Day = "planning.horizon=day";

    private readonly TinyTown town = new();

    public void Dispose() => town.Dispose();

    [Theory]
    [InlineData("07:10", null, "07:10")]
    [InlineData("2026-03-02 07:10", "30", "07:10")]
    [InlineData("2026-03-01 22:00", "30", null)]
    [InlineData("", null, null)]
    [InlineData("", "30", "07:30")]
    [InlineData("", "600", "00:00")]
    public void A_booking_is_made_when_its_row_says_or_so_long_ahead(string cell, string ahead, string booked)
    {
        var scenario = With(cell).Load([Day, "timetable.date=2026-03-02", $"demand.bookedMinutesAhead={ahead ?? "null"}"]).Scenario;

        Assert.Equal(booked, scenario.Bookings.Single().BookedSeconds is { } seconds ? scenario.Day.Label(seconds) : null);
    }

    [Fact]
    public void A_booking_after_its_boarding_is_refused() => With("08:16").Check(Day).Refused("line 2", "books after 08:15");

    [Fact]
    public void A_slot_plan_says_that_it_has_no_use_for_either() => TinyTown.Warned(
        With("07:10").Load("demand.bookedMinutesAhead=5").Warnings, "of no effect in a slot plan: \"booked_at\", demand.bookedMinutesAhead");

    private TinyTown With(string cell) => town.With("demand.csv", $"origin,destination,time,booked_at\n007,B,08:00,{cell}\n");
}
