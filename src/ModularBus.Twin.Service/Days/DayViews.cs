using System.ComponentModel;

namespace ModularBus.Twin.Service;

/// <summary>A whole day as the operator sees it.</summary>
internal sealed record DayView(
    string Date,
    DayTotals Totals,
    [property: Description("The first 200, those without a seat first and then the soonest.")] IReadOnlyList<RiskView> AtRisk,
    [property: Description("The modules that are out now.")] IReadOnlyList<OutageView> Outages,
    [property: Description("The links that are closed now.")] IReadOnlyList<ClosureView> Closures,
    IReadOnlyList<DutyView> Duties)
{
    private const int MostListed = 200;

    public static DayView Of(RunningDay day, SlotCalendar calendar)
    {
        var prospects = Prospect.In(day);
        return new DayView(
            Columns.Text(day.Date),
            DayTotals.Of(day, prospects),
            RisksIn(day, prospects, calendar),
            [.. day.Outages.Where(outage => outage.Lasts(day.Now)).Select(outage => OutageView.Of(outage, calendar))],
            [
                .. from closure in day.Closures
                   where closure.Lasts(day.Now)
                   let until = closure.Until is { } end ? calendar.Show(end) : (DateTimeOffset?)null
                   select new ClosureView(closure.Number, closure.From, closure.To, closure.Oneway, calendar.Show(closure.Since), until),
            ],
            [
                .. day.Dispatcher.Modules.Order().Select(module => DutyView.Of(day, module, calendar))
                    .Where(duty => duty.Stretches.Count > 0),
            ]);
    }

    public static List<RiskView> RisksIn(RunningDay day, IEnumerable<Prospect> prospects, SlotCalendar calendar)
    {
        var stations = day.Scenario.Network.Stations;
        return
        [
            .. from each in prospects.Where(each => each.IsAtRisk)
                   .OrderBy(each => (each.HasSeat, each.Reservation.Promise.BoardFrom)).Take(MostListed)
               let party = each.Reservation.Booking
               select new RiskView(
                   each.Number + 1,
                   stations[party.Origin].Id,
                   stations[party.Destination].Id,
                   party.Riders,
                   PromiseView.Of(each.Reservation.Promise, day.Scenario.Day, calendar),
                   each.Stage,
                   each.HasSeat ? each.Rides[^1].Module : null,
                   each.HasSeat ? each.LateSeconds : null),
        ];
    }
}

/// <summary>Each figure is of riders, but for the first and the last two. What has not been reported is taken to go as expected.</summary>
internal sealed record DayTotals(
    int Bookings,
    int Riders,
    [property: Description("Those who hold a promise or an offer, delivered or not.")] int Promised,
    int Refused,
    [property: Description("Those who cancelled, or declined an offer and do not travel.")] int Withdrawn,
    int Delivered,
    [property: Description("Those of the delivered whose promise was broken.")] int DeliveredLate,
    [property: Description("Those not yet delivered who have no seat, or are expected later than promised.")] int AtRisk,
    [property: Description("Those of them who have no seat.")] int WithoutSeat,
    [property: Description("The modules that have a duty.")] int Modules,
    [property: Description("What all modules drive in the day, by the fastest ways.")] double ModuleKm)
{
    public static DayTotals Of(RunningDay day, List<Prospect>? known = null)
    {
        var prospects = known ?? Prospect.In(day);
        var booked = day.Dispatcher.Reservations.OfType<Reservation>().ToList();
        var duties = day.Dispatcher.Modules.Select(module => day.DutyOf(module).Orders).Where(orders => orders.Count > 0).ToList();
        int Among(Func<Prospect, bool> counts) => prospects.Where(counts).Sum(each => each.Reservation.Booking.Riders);
        int Standing(params Standing[] kinds) => booked.Where(each => kinds.Contains(each.Standing)).Sum(each => each.Booking.Riders);
        return new DayTotals(
            booked.Count,
            booked.Sum(each => each.Booking.Riders),
            Among(_ => true),
            Standing(Core.Standing.Refused),
            Standing(Core.Standing.Cancelled, Core.Standing.Declined),
            Among(each => each.Stage == Stage.Delivered),
            Among(each => each is { Stage: Stage.Delivered, LateSeconds: > 0 }),
            Among(each => each.IsAtRisk),
            Among(each => !each.HasSeat),
            duties.Count,
            Math.Round(
                duties.SelectMany(orders => orders).Sum(order => day.Scenario.Network.FastestFrom(order.From).KmTo(order.Station) ?? 0),
                1));
    }
}

/// <summary>A promise that the plan as it stands would break.</summary>
internal sealed record RiskView(
    [property: Description("The booking's reference. Its id is known only to whoever made it.")] int Reference,
    string Origin,
    string Destination,
    int Riders,
    PromiseView Promise,
    Stage Stage,
    [property: Description("Null while the party has no seat.")] int? Module,
    [property: Description("By how much the promise is expected to be broken. Null while it has no seat.")] int? LateSeconds);

internal sealed record ClosureView(int Number, string From, string To, bool Oneway, DateTimeOffset Since, DateTimeOffset? Until);

internal enum Activity
{
    Carrying,
    DrivingEmpty,

    /// <summary>A break, or recharging.</summary>
    Pausing,
}

/// <summary>A time for which a module does one kind of thing. Between two of them it stands empty.</summary>
internal sealed record Stretch(Activity Activity, DateTimeOffset From, DateTimeOffset Until);

internal sealed record DutyView(
    int Module,
    [property: Description("At its latest reported arrival, against the time then expected.")] int? LateSeconds,
    IReadOnlyList<Stretch> Stretches)
{
    // A shorter stand does not divide a stretch.
    private const int ShortestGapSeconds = 120;

    public static DutyView Of(RunningDay day, int module, SlotCalendar calendar)
    {
        var (duty, start) = (day.DutyOf(module), day.Scenario.Day.Start);
        var spans = new List<(Activity Activity, int From, int Until)>();
        void Add(Activity activity, int from, int until)
        {
            if (spans is [.., var last] && last.Activity == activity && from - last.Until < ShortestGapSeconds)
            {
                spans[^1] = last with { Until = until };
            }
            else if (until > from)
            {
                spans.Add((activity, from, until));
            }
        }

        var (aboard, free) = (new HashSet<int>(), 0);
        foreach (var order in duty.Orders)
        {
            if (aboard.Count > 0)
            {
                Add(Activity.Carrying, free, order.EndSeconds);
            }
            else
            {
                Add(Activity.DrivingEmpty, order.LeaveSeconds, order.From == order.Station ? order.LeaveSeconds : order.ArriveSeconds);
                if (order.Kind is OrderKind.Board or OrderKind.Pause)
                {
                    Add(order.Kind == OrderKind.Pause ? Activity.Pausing : Activity.Carrying, order.StartSeconds, order.EndSeconds);
                }
            }

            _ = order.Kind == OrderKind.Board ? aboard.Add(order.Booking) : order.IsDoor && aboard.Remove(order.Booking);
            free = order.EndSeconds;
        }

        DateTimeOffset Show(int seconds) => calendar.Show(start + Duration.FromSeconds(seconds));
        return new DutyView(
            module, duty.LateSeconds, spans.ConvertAll(span => new Stretch(span.Activity, Show(span.From), Show(span.Until))));
    }
}

/// <summary>The twin's figures for the whole day, in riders. Each range is from the worst simulated day to the best.</summary>
internal sealed record DayForecast(
    int Replications, ForecastRange Served, ForecastRange PromiseKept, ForecastRange Stranded, ForecastRange Cost);
