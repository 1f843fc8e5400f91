using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>The limits on a timetable, in seconds.</summary>
internal sealed class TimingRules(TransferSettings transfers)
{
    public bool Synchronize { get; } = transfers.Synchronize && transfers.Offers != OfferKind.None;

    public int MaxStartDelay { get; } = RunningTimes.WholeSeconds(transfers.MaxStartDelayMinutes);

    public int MaxHold { get; } = RunningTimes.WholeSeconds(transfers.MaxHoldMinutes);

    public int MinGap { get; } =
        RunningTimes.WholeSeconds(transfers.MinTransferMinutes) + RunningTimes.WholeSeconds(transfers.SlackMinutes);

    public int MaxGap { get; } = RunningTimes.WholeSeconds(transfers.MaxTransferWaitMinutes);

    /// <summary>The most that a bus can be behind its undelayed times on one link of its route.</summary>
    public int MostDelay(Route route, int link) => MaxStartDelay + Math.Min(route.SpareSeconds, link * MaxHold);

    /// <summary>Whether riders may change with this many seconds between the arrival and the departure.</summary>
    public bool Allows(int gapSeconds) => !Synchronize || (gapSeconds >= MinGap && gapSeconds <= MaxGap);

    /// <summary>Whether some timetable of these two buses alone makes the connection.</summary>
    public bool MayConnect(Route feeder, int alight, Route onward, int board)
    {
        var gap = onward.Calls[board].DepartSeconds - feeder.Calls[alight].ArriveSeconds;
        return !Synchronize
            || (MinGap <= MaxGap && gap + MostDelay(onward, board) >= MinGap && gap - MostDelay(feeder, alight - 1) <= MaxGap);
    }
}
