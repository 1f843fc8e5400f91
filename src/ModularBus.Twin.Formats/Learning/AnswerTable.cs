using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>A table of offers and their answers, with one row for each offer or with counts.</summary>
public sealed class AnswerTable
{
    private const int MostLevels = 1_000_000;
    private const int MostRiders = 2_000_000;

    private static readonly Field Rider =
        new("rider", "riderId person personId respondent respondentId passenger passengerId customer customerId user userId id");

    // Each simulated day has its own riders, numbered from 1.
    private static readonly Field Replication = new("replication");

    private readonly Dictionary<double, AnswerCount> levels = [];
    private readonly Dictionary<string, List<AnswerCount>> riders = [];

    private AnswerTable()
    {
    }

    /// <summary>The answers by incentive, from the lowest.</summary>
    public IReadOnlyList<AnswerCount> Levels => AnswerCount.ByLevel(levels.Values);

    /// <summary>A doubt about how the answers were counted.</summary>
    internal string? Caution { get; private init; }

    /// <param name="path">The table, or the folder of a run.</param>
    /// <param name="notes">Receives what was assumed or left out.</param>
    /// <exception cref="InputException">The table cannot be read.</exception>
    public static AnswerTable Read(string path, TableFormat format, Notes notes) => Read(path, format, notes, null);

    /// <param name="attributes">Receives each row with its further columns.</param>
    internal static AnswerTable Read(string path, TableFormat format, Notes notes, AttributeColumns? attributes)
    {
        var file = Directory.Exists(path) && File.Exists(Path.Combine(path, OffersTable.Name))
            ? Path.Combine(path, OffersTable.Name)
            : path;
        IReadOnlyList<Field> usual = [.. AnswerRows.Fields, Rider, Replication, AnswerAlternatives.Alternative];
        var table = Table.Open(file, attributes?.Before(usual) ?? usual, format, OptionNames.Flags, notes);
        var rows = new AnswerRows(table);
        var counts = rows.Read();
        var asRead = rows.Unused.Concat(table.Has(Rider) ? [] : [Replication]).Append(AnswerAlternatives.Alternative)
            .Aggregate(table, (rest, field) => rest.Reading(field, -1));
        var others = asRead.Reading(Rider, -1).UnusedColumns.Select(column => column.Index);
        var (answers, alternatives) = (new AnswerTable { Caution = rows.Caution }, new AnswerAlternatives(table, others));
        foreach (var (row, count) in counts)
        {
            alternatives.Add(row, count);
            var rider = table.Has(Rider) ? RiderIn(row, table) : null;
            answers.Add(count, rider);
            attributes?.Add(table, row, count, rider);
            if (answers.levels.Count > MostLevels)
            {
                throw table.Error(row, $"There are more than {MostLevels:N0} different incentives.", "Round them.");
            }

            if (answers.riders.Count > MostRiders)
            {
                throw table.Error(
                    row,
                    $"There are more than {MostRiders:N0} riders.",
                    "Add --columns rider= to take all answers as independent.");
            }
        }

        alternatives.RefuseLongForm();
        asRead.NoteUnused();
        notes.AddIf(
            asRead.UnusedColumns.Any(column =>
                column.Heading == AttributeAnswers.ExtraMinutes && column.Cells.Distinct().Count() > 1),
            $"{file}: the transfers differ in their extra minutes. "
                + $"To weigh those, add --attributes {AttributeAnswers.ExtraMinutes}.");
        if (answers.riders.Count is > 0 and < Calibration.FewestClusters
            && answers.levels.Values.Sum(level => level.Offered) > answers.riders.Count)
        {
            notes.Add($"{file}: {Spelling.Quote(table.HeadingOf(Rider))} names only {Spelling.Count(answers.riders.Count, "rider")}, too few "
                + "to allow for one rider's answers being alike. The standard errors take all answers as independent.");
        }

        return answers;
    }

    /// <summary>Estimates willingness, by rider where the table names them.</summary>
    public Calibration Calibrate(CalibrationOptions? options = null) =>
        (riders.Count > 0 ? Calibration.OfRiders(riders.Values, options) : Calibration.Of(levels.Values, options))
            with
        { SourceCaution = Caution };

    // An answer with no name is a rider of its own.
    private static string RiderIn(Row row, Table table) =>
        row[table.ColumnOf(Rider)] is { Length: > 0 } name ? $"{row[table.ColumnOf(Replication)]}\n{name}" : $"{row.Line}";

    private void Add(AnswerCount count, string? rider)
    {
        var before = levels.GetValueOrDefault(count.Incentive);
        levels[count.Incentive] =
            count with { Offered = before.Offered + count.Offered, Accepted = before.Accepted + count.Accepted };
        if (rider is not null && count.Offered > 0)
        {
            (riders.TryGetValue(rider, out var own) ? own : riders[rider] = new(1)).Add(count);
        }
    }
}
