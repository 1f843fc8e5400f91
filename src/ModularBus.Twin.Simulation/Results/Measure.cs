namespace ModularBus.Twin.Simulation;

/// <summary>
/// What is counted for a slot and for the day. Riders count in the slot that they booked, and km in the slot of the bus.
/// Stored results rely on the order: add new measures at the end.
/// </summary>
public enum Measure
{
    /// <summary>Riders booked, with late bookings. The seven outcomes that follow add up to it.</summary>
    Riders,

    /// <summary>Riders delivered.</summary>
    Served,
    NotPlanned,
    Declined,
    NoShow,
    DeniedBoarding,
    MissedConnection,
    Stranded,

    /// <summary>Changes of bus that were planned and made: the rider boarded the onward bus.</summary>
    Transfers,

    /// <summary>The system cost (18): the sum of the four weighted parts that follow.</summary>
    Cost,
    RunningCost,
    IncentiveCost,
    RidingCost,
    UnservedCost,

    /// <summary>The weighted cost of empty running, which is part of a whole day's running cost, and beside a slot's.</summary>
    EmptyCost,

    /// <summary>Km that buses run in service, with detours.</summary>
    Km,

    /// <summary>Km that single modules run empty.</summary>
    EmptyKm,

    /// <summary>All riders' minutes on links or, in a whole-day plan, from boarding to alighting.</summary>
    RidingMinutes,

    /// <summary>All riders' minutes from the slot time, or the time asked, until they first board.</summary>
    StartWaitMinutes,

    /// <summary>All riders' minutes between buses.</summary>
    TransferWaitMinutes,

    /// <summary>All delivered riders' minutes behind the timetabled arrival.</summary>
    LateMinutes,

    /// <summary>Riders who were offered a transfer.</summary>
    Offers,

    /// <summary>Those who accepted, with volunteers for whom no onward seat was held.</summary>
    Accepted,

    /// <summary>Times that a rider left a bus for a planned change, and was paid for it.</summary>
    ConnectionsTried,

    /// <summary>Those of them in which the onward bus had left, whether or not the rider was rebooked.</summary>
    ConnectionsMissed,

    /// <summary>Times that a rider with a seat found the bus full, whether or not the rider was rebooked.</summary>
    BoardingsDenied,

    /// <summary>Times that a rider was given a seat on a later bus.</summary>
    Rebooked,

    /// <summary>Riders who booked after the plan was fixed.</summary>
    LateBookings,
    Breakdowns,

    /// <summary>Buses that never started, for want of any module.</summary>
    CancelledBuses,

    /// <summary>Times that a bus drove round a closed link.</summary>
    Detours,

    /// <summary>
    /// Events handled by the simulator: buses falling due, arriving and trying to leave, and riders boarding and alighting.
    /// </summary>
    Events,

    /// <summary>
    /// Riders delivered within their promise. A slot plan promises no times, so there it is the riders delivered.
    /// </summary>
    PromiseKept,

    /// <summary>Riders who were given no seat when they booked.</summary>
    Refused,

    /// <summary>The weighted cost of the modules used, which is part of a whole-day plan's running cost.</summary>
    ModuleCost,

    /// <summary>All delivered riders' minutes aboard beyond those of the direct ride.</summary>
    DetourMinutes,

    /// <summary>All riders' km.</summary>
    RiderKm,

    /// <summary>The km of all seats in service. Occupancy is <see cref="RiderKm"/> divided by this.</summary>
    SeatKm,

    /// <summary>All modules' minutes in buses, from the first stop to the last.</summary>
    ServiceMinutes,

    /// <summary>All modules' minutes from the start of their first run to the end of their last.</summary>
    DutyMinutes,
}
