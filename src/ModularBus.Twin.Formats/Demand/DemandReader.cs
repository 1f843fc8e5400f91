using NodaTime;

namespace ModularBus.Twin.Formats;

/// <summary>Reads a demand table of any shape: a list, hourly counts, single bookings or a matrix.</summary>
internal sealed class DemandReader(Sheet sheet, DemandSection section, StationFinder stations)
{
    private const double LargestCount = 1e12;
    private readonly SortedSet<string> unknown = new(StringComparer.Ordinal);

    public static DemandCounts Read(
        DemandSection section, StationFinder stations, DateTimeZone zone, OptionNames options, Notes notes)
    {
        var sheet = new Sheet(InputFile.At(section.File), section, options, notes);
        return new DemandReader(sheet, section, stations).Read(zone);
    }

    private DemandCounts Read(DateTimeZone zone)
    {
        var header = section.MatrixRows is null ? Header.Find(sheet, DemandFields.All) : null;
        var counts = header is not null ? List(new Table(sheet, header, DemandFields.All), zone)
            : DemandMatrix.Find(sheet, section.MatrixRows) is { } matrix
                ? [.. matrix.Cells().Select(cell => Count(cell.Line, cell.Origin, cell.Destination, cell.Riders, default))]
            : throw HeaderlessDemand.Explain(sheet, stations) ?? Header.NotFound(sheet, DemandFields.All);
        if (unknown.Count > 0)
        {
            sheet.Notes.Add(
                $"{sheet.Name}: the network lacks {Spelling.Some(unknown.Select(Spelling.Quote))}, so riders there are skipped. "
                + $"To map a name to a station, add {sheet.Options.Give("aliases", "NAME=ID")}.");
        }

        return new DemandCounts(sheet.Name, counts) { Unknown = unknown };
    }

    private List<DemandCount> List(Table table, DateTimeZone zone)
    {
        var (riders, times) = (table.Numbers(DemandFields.Riders, NumberKind.Count), new DemandTimes(table, zone));
        var (origin, destination) = (table.ColumnOf(DemandFields.Origin), table.ColumnOf(DemandFields.Destination));
        var (counts, blanks) = (new List<DemandCount>(), 0);
        foreach (var row in table.Rows)
        {
            var count = riders.Read(row);
            blanks += count is null ? 1 : 0;
            counts.Add(Count(row.Line, row[origin], row[destination], count ?? 1, times.Read(row)));
        }

        var unused = table.UnusedHeadings.Select(Spelling.Quote).ToList();
        var timed = counts.Count(count => count.When.Clock is not null);
        Note(counts.Count == 0, "the table has no rows, so there are no riders.");
        Note(
            table.Has(DemandFields.Riders) && blanks > 0,
            $"riders is blank in {Spelling.Count(blanks, "row")}, each taken as one rider.");
        Note(
            !table.Has(DemandFields.Riders) && unused.Count > 0 && !table.Has(DemandFields.EndTime),
            $"no column is headed riders, so each row is one rider. Not used: {Spelling.Some(unused)}.");
        Note(
            timed == 0 && unused.Count > 0 && section.Per == CountPeriod.Slot,
            $"no column is headed time or hour, so each row applies to every slot. Not used: {Spelling.Some(unused)}.");
        Note(timed > 0 && timed < counts.Count, $"the time is blank in {Spelling.Count(counts.Count - timed, "row")}, "
            + $"taken as counts per {SettingKey.Spell($"{section.Per}")}.");
        return counts;
    }

    private void Note(bool applies, string note)
    {
        if (applies)
        {
            sheet.Notes.Add($"{sheet.Name}: {note}");
        }
    }

    private DemandCount Count(int line, string origin, string destination, double riders, When when) =>
        riders is >= 0 and <= LargestCount
        ? new DemandCount(Station(line, origin, riders), Station(line, destination, riders), riders, when)
        : throw sheet.Error(line, $"There cannot be {riders} riders.", riders < 0 ? "Give zero or more." : "Check the column.");

    private int? Station(int line, string text, double riders)
    {
        var station = text.Length == 0 ? null : stations.Find(text);
        if (station is null && section.UnknownStations == UnknownStations.Error)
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

        if (station is null && riders > 0)
        {
            unknown.Add(text);
        }

        return station;
    }
}
