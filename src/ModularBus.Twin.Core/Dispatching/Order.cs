namespace ModularBus.Twin.Core;

/// <summary>What a module is to do at the station of an order. Saved days rely on the numbers: add new ones at the end.</summary>
internal enum OrderKind
{
    Board,
    Alight,

    /// <summary>Meet other modules, and leave with them.</summary>
    Couple,

    /// <summary>Leave with the modules that it came with.</summary>
    StayCoupled,
    Uncouple,

    /// <summary>Stand empty for a break, or to recharge.</summary>
    Pause,

    /// <summary>Stand until the next order.</summary>
    Wait,
    ReturnToDepot,
}

/// <summary>One thing for one module to do: to go to a station, unless it is there, and do something. Times are as expected.</summary>
/// <param name="From">The station at which it finds the module.</param>
/// <param name="StartSeconds">When the module starts to do it.</param>
/// <param name="EndSeconds">When it has done. A dwell comes before it can leave.</param>
internal readonly record struct Order(
    OrderKind Kind, int From, int Station, int LeaveSeconds, int ArriveSeconds, int StartSeconds, int EndSeconds)
{
    /// <summary>It does not start sooner, however early the module is.</summary>
    public int NotBeforeSeconds { get; init; }

    /// <summary>The number of the booking whose party boards or alights.</summary>
    public int Booking { get; init; }

    /// <summary>For a party that changes, 1 on its second ride. For one that fills several modules, which of them this is.</summary>
    public int Leg { get; init; }

    /// <summary>Above 0, a number shared by the orders of all the modules that leave this station as one bus.</summary>
    public int Convoy { get; init; }

    /// <summary>How many modules those are.</summary>
    public int ConvoyModules { get; init; }

    /// <summary>Until when the module may wait for the others without breaking a promise of its own.</summary>
    public int WaitUntilSeconds { get; init; }

    public bool IsDoor => Kind is OrderKind.Board or OrderKind.Alight;

    /// <summary>This module's part of a party's riders or wheelchairs, spread evenly over the modules that it fills.</summary>
    public int ShareOf(int count, int modules) => modules == 1 ? count : (count + modules - 1 - Leg) / modules;
}
