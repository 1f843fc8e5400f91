using ModularBus.Twin.Core;

namespace ModularBus.Twin.Reporting;

/// <summary>For scripts that tell the time: from this time on, the clock shows the elapsed seconds plus this many.</summary>
internal sealed record ClockShift(int From, int By)
{
    private const int StepSeconds = 900;

    public static List<ClockShift> In(ServiceDay day, int endSeconds)
    {
        List<ClockShift> shifts = [];
        for (var seconds = 0; seconds <= Math.Max(0, endSeconds); seconds += StepSeconds)
        {
            if (day.ClockSeconds(seconds) - seconds is var by && by != shifts.LastOrDefault()?.By)
            {
                shifts.Add(new ClockShift(seconds, by));
            }
        }

        return shifts;
    }
}
