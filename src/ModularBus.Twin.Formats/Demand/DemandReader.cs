using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Reads a demand table of any shape: a list, hourly counts, single bookings or a matrix.</summary>
internal sealed class DemandReader(Sheet sheet, DemandSection section, StationFinder stations, Horizon horizon)
{
    private const double LargestCount = 1e12;
    private readonly SortedSet<string> unknown = new(StringComparer.Ordinal);

    public static DemandCounts Read(
        DemandSection section, StationFinder stations, Timetable timetable, Horizon horizon, OptionNames options, Notes notes)
    {
        var sheet = new Sheet(InputFile.At(section.File), section, options, notes);
        return new DemandReader(sheet, section, stations, horizon).Read(timetable);
    }

    /// <summary>Reads a list of trips between coordinates, and leaves their stations to be made.</summary>
    public static DemandCounts ReadDoors(DemandSection section, Timetable timetable, Horizon horizon, OptionNames options, Notes notes)
    {
        var sheet = new Sheet(InputFile.At(section.File), section, options, notes);
        return DemandColumns.Find(sheet) is { } table && LogStations.AreAtBothEnds(table)
            ? new DemandReader(sheet, section, new StationFinder([], []), horizon).List(table, timetable, byDoors: true)
            : throw sheet.Error(
                null,
                "The table lacks a latitude and a longitude for each end of a trip, which network.doorToDoor needs.",
                $"Name them with {options.Give("columns", "originLat=HEADING,...")}, or remove network.doorToDoor.");
    }

    private DemandCounts Read(Timetable timetable)
    {
        var counts = section.MatrixRows is null && DemandColumns.Find(sheet) is { } table ? List(table, timetable, byDoors: false)
            : DemandMatrix.Find(sheet, section.MatrixRows) is { } matrix ? new(sheet.Name, [.. matrix.Cells().Select(Count)])
            : throw HeaderlessDemand.Explain(sheet, stations) ?? Header.NotFound(sheet, DemandFields.All);
        Note(
            unknown.Count > 0,
            $"the network lacks {Spelling.Some(unknown.Select(Spelling.Quote))}, so riders there are skipped. "
                + $"To map a name to a station, add {sheet.Options.Give("aliases", "NAME=ID")}.");
        return counts with { Unknown = unknown };
    }

    private DemandCounts List(Table table, Timetable timetable, bool byDoors)
    {
        var (parties, times) = (new PartyColumns(table), new DemandTimes(table, timetable.Zone, section.TimeNumbers));
        var statuses = new BookingStatuses(table, section.SkipStatuses);
        var ends = byDoors ? null : DemandFields.BothEnds.Select(end => new EndColumns(table, end, stations, section)).ToList();
        var doors = byDoors ? DemandFields.BothEnds.Select(end => new PlaceColumns(table, end)).ToList() : [];
        var dayColumn = table.Has(DemandFields.Year) ? -1 : table.ColumnOf(DemandFields.Day);
        var terms = horizon == Horizon.Day ? new TermColumns(table, times, parties, section) : null;
        var (counts, days) = (new List<DemandCount>(), new List<string>());
        foreach (var row in table.Rows)
        {
            var riders = Checked(row.Line, parties.Read(row));
            days.AddRange(dayColumn < 0 ? [] : [row[dayColumn]]);
            if (statuses.Read(row) is { } reason)
            {
                // Such a row often lacks its stations and its time.
                var when = times.IsNull(row) ? default : times.Read(row);
                counts.Add(new DemandCount(null, null, riders, when) { Line = row.Line, Skipped = reason });
                continue;
            }

            var count = ends is null
                ? new DemandCount(null, null, riders, default) { Doors = new(doors[0].Read(row), doors[1].Read(row)) }
                : Between(ends, row, riders);
            var asked = times.Read(row);
            counts.Add(count with { When = asked, Terms = terms?.Read(row, asked), Line = row.Line });
        }

        statuses.Note();
        parties.Note();
        if (ends is not null)
        {
            EndColumns.Note(ends[0], ends[1]);
        }

        NoteTimes(table, counts);
        TermColumns.NoteIdle(table, times, section, horizon);
        DemandColumns.NoteUnused(horizon == Horizon.Day ? table : table.Reading(DemandFields.Id, -1));
        return new(sheet.Name, counts)
        {
            NamedDays = DemandDays.Each(days.Count == 0 ? [] : [.. counts], days),
            DayTaken = DemandDays.KeepOne(table, counts, days, section.Day, timetable.GivenDate),
            RowsAreParties = !section.MadeUp && !table.Column(table.ColumnOf(DemandFields.Riders)).IsFlow(),
        };
    }

    private DemandCount Between(List<EndColumns> ends, Row row, double riders)
    {
        var (origin, destination) = (ends[0].Read(row, out var startsFar), ends[1].Read(row, out var endsFar));
        return new DemandCount(
            startsFar ? null : origin ?? Lacking(row.Line, ends[0].Text(row), riders),
            endsFar ? null : destination ?? Lacking(row.Line, ends[1].Text(row), riders),
            riders,
            default)
        {
            Skipped = startsFar || endsFar ? SlotFiller.NoStationNear : null,
        };
    }

    private void NoteTimes(Table table, List<DemandCount> counts)
    {
        var kept = counts.Count(count => count.Skipped is null);
        var timed = counts.Count(count => count is { Skipped: null, When.Clock: not null });
        var dated = counts.Count(count => count is { Skipped: null, When.Date: not null });
        var arrivals = counts.Count(count => count is { Skipped: null, When.IsArrival: true });
        Note(counts.Count == 0, "the table has no rows, so there are no riders.");
        Note(
            timed == 0 && kept > 0 && section.Per == CountPeriod.Slot
                && (table.UnusedColumns.Any() || table.Has(DemandFields.Time) || table.Has(DemandFields.EndTime)),
            "no row has a time or an hour, so each applies to every slot.");
        Note(timed > 0 && timed < kept, $"the time is blank in {Spelling.Count(kept - timed, "row")}, "
            + $"taken as counts per {SettingKey.Spell($"{section.Per}")}.");
        Note(dated > 0 && dated < kept,
            $"the date is blank in {Spelling.Count(kept - dated, "row")}, taken as the timetable's day.");
        Note(
            arrivals > 0 && horizon == Horizon.Slot,
            $"in {Spelling.Count(arrivals, "row")} the time is an arrival, so those riders leave in time for it.");
    }

    private void Note(bool applies, string note) => sheet.Notes.AddIf(applies, $"{sheet.Name}: {note}");

    private DemandCount Count((int Line, string Origin, string Destination, double Riders) cell) => new(
        stations.Find(cell.Origin) ?? Lacking(cell.Line, cell.Origin, cell.Riders),
        stations.Find(cell.Destination) ?? Lacking(cell.Line, cell.Destination, cell.Riders),
        Checked(cell.Line, cell.Riders),
        default)
    {
        Line = cell.Line,
    };

    private double Checked(int line, double riders) => riders is >= 0 and <= LargestCount
        ? riders
        : throw sheet.Error(line, $"There cannot be {riders} riders.", riders < 0 ? "Give zero or more." : "Check the column.");

    private int? Lacking(int line, string text, double riders)
    {
        if (section.UnknownStations == UnknownStations.Error)
        {
            var skip = sheet.Options.Give("unknownStations", "skip");
            throw text.Length == 0
                ? sheet.Error(
                    line, "The origin or the destination is blank.", $"Fill it in, or count such riders as skipped with {skip}.")
                : sheet.Error(
                    line,
                    $"The station {Spelling.Quote(text)} is not in the network.",
                    $"{stations.Suggest(text)}Correct it, map it with {sheet.Options.Give("aliases", "NAME=ID")}, "
                        + $"or skip its riders with {skip}.");
        }

        if (riders > 0)
        {
            unknown.Add(text);
        }

        return null;
    }
}
