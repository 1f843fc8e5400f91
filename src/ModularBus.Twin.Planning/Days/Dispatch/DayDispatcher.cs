using System.Diagnostics.CodeAnalysis;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>The dispatcher, on the search that plans a whole day.</summary>
internal sealed class DayDispatcher : IDispatcher
{
    private const int LeastCapacity = 256;
    private const long WorkToImprove = 150_000;

    private readonly Dispatchers shared;
    private readonly DayState state;
    private LiveDay day;
    private NextOrders next;
    private LiveSeating seating;
    private Mending mending;
    private Answering answering;
    private Driving driving;

    public DayDispatcher(Dispatchers shared, DayState state)
    {
        (this.shared, this.state) = (shared, state);
        Load(state.Reservations.Count, limitsRides: false);
    }

    public int NowSeconds => state.NowSeconds;

    public IReadOnlyList<Reservation?> Reservations => state.Reservations;

    public IEnumerable<int> Modules => state.Modules.Index()
        .Where(module => module.Item.Sent.Count > 0 || day.IdsOf(module.Index).Any()).Select(module => module.Item.Number).Order();

    public IReadOnlyList<int> ClosedLinks => state.ClosedLinks;

    public void AdvanceTo(int seconds) => state.NowSeconds = Math.Max(state.NowSeconds, seconds);

    public Reservation Book(int number, Booking booking)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(number, Dispatchers.MostBookings);
        if (number >= day.Parties.Capacity || (booking.MaxRideMinutes is not null && !day.Problem.LimitsRides))
        {
            NoteAhead();
            Load(Math.Max(2 * (number + 1), state.Reservations.Count), booking.MaxRideMinutes is not null);
        }

        mending.Settle();
        return answering.Book(number, booking);
    }

    public IReadOnlyList<int> ShiftsThatWork(int number)
    {
        mending.Settle();
        return answering.ShiftsThatWork(number);
    }

    public void Reply(int number, bool accepts)
    {
        mending.Settle();
        answering.Reply(number, accepts);
    }

    public void Cancel(int number)
    {
        mending.Settle();
        answering.Cancel(number);
        mending.Settle();
    }

    public Outlook? OutlookOf(int number) => Outlooks.Of(day, number);

    public (int Module, int Seconds)? NextDue(Func<int, bool> isFree)
    {
        (int Module, int Seconds)? first = null;
        for (var tour = 0; tour < state.Modules.Count; tour++)
        {
            if (state.Modules[tour].Number is var module && isFree(module)
                && next.Of(tour) is { DueSeconds: var due and < DutyLimits.Never } && !(first?.Seconds <= due))
            {
                first = (module, due);
            }
        }

        return first;
    }

    public Order Send(int module) => driving.Send(day.Enlist(module));

    public Order? LastOrder(int module) => day.TourOf(module) is { } tour ? state.Modules[tour].Last : null;

    public (IReadOnlyList<Order> Sent, IReadOnlyList<Order> Ahead) OrdersOf(int module) =>
        day.TourOf(module) is { } tour ? (state.Modules[tour].Sent, next.Ahead(tour)) : ([], []);

    public void Arrive(int module, int seconds) => driving.Retime(day.Enlist(module), seconds, null, null);

    public void Complete(int module, int startSeconds, int endSeconds) =>
        driving.Retime(day.Enlist(module), null, startSeconds, endSeconds);

    public void PassOver(int module) => driving.PassOver(day.Enlist(module));

    public void TakeOut(int module, int untilSeconds, bool brokeDown) => driving.TakeOut(module, untilSeconds, brokeDown);

    public void Close(IReadOnlyList<int> links)
    {
        int[] closed = [.. links.Distinct().Order()];
        if (!closed.SequenceEqual(state.ClosedLinks))
        {
            NoteAhead();
            state.ClosedLinks = closed;
            Load(day.Parties.Capacity, day.Problem.LimitsRides, repairs: true);
        }
    }

    public bool Improve()
    {
        mending.Settle();
        var tour = day.Dice.Below(day.Bench.TourCount);
        List<int> doors = day.Bench.TourCount == 0 ? [] : [.. day.IdsOf(tour).Where(day.Problem.IsDoor)];
        return doors.Count > 0 && seating.Improve(day.Problem.RequestOfLeg[day.Dice.Pick(doors) / 2], WorkToImprove);
    }

    public DayPlan Plan()
    {
        NoteAhead();
        return DispatchedPlan.Of(day);
    }

    public byte[] Save()
    {
        NoteAhead();
        return DayStateFormat.Write(state);
    }

    private void NoteAhead()
    {
        foreach (var (tour, module) in state.Modules.Index())
        {
            module.Ahead = next.Ahead(tour);
        }
    }

    [MemberNotNull(nameof(day), nameof(next), nameof(seating), nameof(mending), nameof(answering), nameof(driving))]
    private void Load(int capacity, bool limitsRides, bool repairs = false)
    {
        limitsRides |= state.Reservations.Exists(reservation => reservation?.Promise.MaxRideSeconds is not null);
        day = new LiveDay(shared, state, Math.Max(LeastCapacity, capacity), limitsRides);
        (next, seating) = (new NextOrders(day), new LiveSeating(day));
        mending = new Mending(day, seating);
        (answering, driving) = (new Answering(day, seating, mending), new Driving(day, next, seating, mending));
        mending.Start(repairs);
    }
}
