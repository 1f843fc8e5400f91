using System.Globalization;
using static System.FormattableString;

namespace ModularBus.Twin.Studies;

/// <summary>The study of a record in sentences, which the terminal, the JSON document and the page share.</summary>
internal static class RecordWords
{
    private const double Tolerance = 0.05;
    private const int EnoughTrips = 100;

    /// <summary>Whether the 90% range holds from 85% to 95% of the trips left out.</summary>
    public static bool Holds(TrafficHoldout holdout) =>
        Math.Abs(holdout.Within90.Mean - TrafficFit.RangeShare) <= Tolerance + Discrepancies.Rounding;

    public static string Verdict(RecordStudy study)
    {
        var punctual = Invariant($"Buses were on time at {study.Punctuality.OnTimeShare:0%} of their stop visits.");
        if (study.Holdout is not { } holdout)
        {
            return Invariant(
                $"{punctual} No traffic is fitted: that takes {RecordStudy.FewestTrips} trips with times at two stops, ")
                + Invariant($"and the record has {study.Timed.All.Count}.");
        }

        var held = Invariant(
            $"its 90% range holds {holdout.Within90.Mean:0.0%} of {holdout.Trips.Count:N0} trips left out of the fit");
        return Holds(holdout) ? $"{punctual} With the settings found, the twin varies as these trips did: {held}."
            : holdout.Within90.Mean < TrafficFit.RangeShare
                ? $"{punctual} The twin varies less than these trips did: {held}. "
                    + "Observe more trips, or raise operations.traffic.linkSd."
            : study.Traffic!.Settings is { LinkSd: 0, SharedSd: 0 }
                ? $"{punctual} The trips hardly vary, and nor does the twin: {held}."
            : $"{punctual} The twin varies more than these trips did: {held}. "
                + "Observe more trips, or lower operations.traffic.linkSd.";
    }

    /// <summary>What was left out, and reasons to use the settings with care.</summary>
    public static IEnumerable<string> Cautions(RecordStudy study)
    {
        if (study.Timed.Backwards is [var first, ..] backwards)
        {
            yield return Invariant($"Trips whose times run backwards count for punctuality only: {backwards.Count:N0}, such as ")
                + $"\"{first.Id}\".";
        }

        if (study.Timed.Unknown.ToList() is [var (from, to), ..] unknown)
        {
            yield return Invariant(
                $"Pairs of stops that the scenario does not join are left out of the fit: {unknown.Count:N0}, ")
                + $"such as \"{from}\" to \"{to}\". Stops must have the ids of its stations, or add --gtfs to match names.";
        }

        if (study is not { Traffic.Settings: { } traffic, Holdout: { } holdout })
        {
            yield break;
        }

        if (holdout.Trips.Count < EnoughTrips)
        {
            yield return Invariant(
                $"With {holdout.Trips.Count} trips the settings are rough: the share in the 90% range could be ")
                + Invariant($"from {holdout.Within90.Low:0%} to {holdout.Within90.High:0%}.");
        }

        if (traffic.LinkSd >= TrafficFit.WidestSd || traffic.ByHour!.Any(factor => factor is <= 0.1 or >= 20))
        {
            yield return "A setting is at the limit that a scenario takes. "
                + "Check that the scheduled and actual times belong together.";
        }
    }

    /// <summary>What the settings mean, and which the record cannot give.</summary>
    public static IEnumerable<string> Remarks(RecordStudy study)
    {
        if (study.Traffic is not { } fit)
        {
            yield break;
        }

        yield return study.UsesNetwork
            ? "The hourly factors multiply the minutes of the scenario's links."
            : "The hourly factors multiply each link's median time in the timetable, which is what import gtfs gives it. For a "
                + "scenario with other minutes, add --scenario.";
        if (study.RatioByHour.Count() is < 24 and var hours)
        {
            yield return Invariant(
                $"The record has trips in {hours} of the 24 hours. The others follow nearby hours, or the whole day.");
        }

        if (study.Fitted.Count < study.Timed.All.Count)
        {
            yield return Invariant(
                $"The fit uses a random {study.Fitted.Count:N0} of the {study.Timed.All.Count:N0} timed trips.");
        }

        if (!fit.KnowsShared)
        {
            yield return "operations.traffic.sharedSd is not fitted: how days differ shows only in a record of "
                + Invariant($"{SharedSpread.FewestDays} days or more, with several trips in an hour.");
        }
        else if (!study.Holdout!.ByDay)
        {
            yield return Invariant(
                $"operations.traffic.sharedSd is rough, since it rests on fewer than {TrafficHoldout.Folds} days.");
        }

        if (study.Dwell is null)
        {
            yield return DwellFit.TimesStays(study.Record)
                ? Invariant(
                    $"operations.dwellSecondsPerStop is not fitted: fewer than {DwellFit.FewestVisits} stays were free of ")
                    + "waiting for the timetable."
                : "The record has one time for each stop, so the running times include the stays there. Set "
                    + "operations.dwellSecondsPerRider to 0, and operations.dwellSecondsPerStop "
                    + "to no more than the timetable allows.";
        }
    }

    /// <summary>
    /// The settings as options of a command. The list is in quotes, which keep a shell from reading its brackets.
    /// </summary>
    public static string Flags(RecordStudy study) => string.Join(' ', study.Settings.Select(setting =>
        setting.Value is IEnumerable<double> list
        ? $"--set \"{setting.Key}=[{string.Join(',', list.Select(value => value.ToString(CultureInfo.InvariantCulture)))}]\""
        : Invariant($"--set {setting.Key}={setting.Value}")));
}
