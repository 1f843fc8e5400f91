using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>Reads each row of a table of answers as a count, in whichever of the layouts the table has.</summary>
internal sealed class AnswerRows(Table table)
{
    private const double LargestNumber = 1e9;

    // As many as the points of a long rating scale.
    private const int MostCodes = 7;

    public static readonly Field Incentive = new(
        "incentive", "incentives incentiveLevel incentiveAmount incentiveOffered amount reward bonus compensation payment", Required: true);

    private static readonly Field Accepted = new(
        "accepted", "accept accepts acceptances acceptedCount nAccepted answer response choice chosen successes yes", Required: true);

    private static readonly Field Offered = new("offered", "offers offersMade offeredCount nOffered trials asked total");
    private static readonly Field Declined =
        new("declined", "declines declinedCount nDeclined refused refusals rejected failures");
    private static readonly Field Count = new("count", "n riders frequency freq");
    private static readonly Field Weight = new(
        "weight", "weights wt wgt surveyWeight sampleWeight samplingWeight personWeight pweight expansionFactor");

    private readonly NumberColumn incentives = table.Numbers(Incentive);

    private readonly Dictionary<Field, NumberColumn> counts =
        new[] { Accepted, Offered, Declined, Count, Weight }.ToDictionary(
            field => field, field => table.Numbers(field, NumberKind.Count));

    private readonly HashSet<Field> used = [Incentive, Accepted];

    public static IReadOnlyList<Field> Fields { get; } = [Incentive, Accepted, Offered, Declined, Count, Weight];

    /// <summary>The fields that the layout does without. They are known once <see cref="Read()"/> has been called.</summary>
    public IEnumerable<Field> Unused => Fields.Except(used);

    /// <summary>What a column of weights means for the estimate; null where there is none.</summary>
    public string? Caution { get; private set; }

    private IEnumerable<Row> Rows => table.Rows.Where(row => !IsTotal(row));

    public IEnumerable<(Row Row, AnswerCount Count)> Read() => Read(Layout());

    private static bool IsWord(string cell) => cell.Any(char.IsLetter);

    private IEnumerable<(Row Row, AnswerCount Count)> Read(Func<Row, (long Offered, long Accepted)> read)
    {
        var (unanswered, firstLine) = (0, 0);
        foreach (var row in Rows)
        {
            if (!IsAnswered(row))
            {
                firstLine = unanswered++ == 0 ? row.Line : firstLine;
                continue;
            }

            var (offered, accepted) = read(row);
            yield return (row, new AnswerCount(IncentiveIn(row), offered, accepted));
        }

        if (unanswered > 0)
        {
            table.Sheet.Notes.Add($"{table.Sheet.Name}: left out {Spelling.Count(unanswered, "row")} with no answer, the first on line "
                + $"{firstLine}. If no answer means declined, write 0 there.");
        }
    }

    // A spreadsheet's total sums the incentives too, so it has every cell of a row of answers.
    private bool IsTotal(Row row)
    {
        var label = row.Cells.First(cell => cell.Length > 0);
        if (!char.IsLetter(label[0]) || !Table.IsTotalLabel(label))
        {
            return false;
        }

        table.Sheet.Notes.Add($"{table.Sheet.Name}: left out the rows of totals, marked {Spelling.Quote(label)}.");
        return true;
    }

    private bool IsAnswered(Row row) =>
        row[table.ColumnOf(Accepted)].ToUpperInvariant() is not ("" or "NA" or "N/A" or "NAN" or "NULL");

    /// <summary>
    /// A column of counts says how many were offered where "accepted" is a count too, and else how often a row occurs.
    /// </summary>
    private Func<Row, (long Offered, long Accepted)> Layout()
    {
        var size = table.Has(Offered) ? Offered : table.Has(Count) ? Count : null;
        if (table.Has(Weight) && WeightsAreCounts(couldBe: size is null && !table.Has(Declined)))
        {
            used.Add(Weight);
            return row => (Whole(row, Weight), Says(row) ? Whole(row, Weight) : 0);
        }

        if (size is null && !table.Has(Declined))
        {
            return row => (1, Says(row) ? 1 : 0);
        }

        var answered = Rows.Where(IsAnswered);
        var inWords = answered.Take(1).Any(row => IsWord(row[table.ColumnOf(Accepted)]));
        var yesOrNo = inWords || answered.All(row => IsWord(row[table.ColumnOf(Accepted)]) || Number(row, Accepted) <= 1);
        used.UnionWith(new[] { size, inWords ? null : Declined }.OfType<Field>());
        if (size is null)
        {
            return inWords
                ? row => (1, Says(row) ? 1 : 0)
                : row => (Whole(row, Accepted) + Whole(row, Declined), Whole(row, Accepted));
        }

        if (yesOrNo && !inWords && !table.Has(Declined) && answered.Any(row => Number(row, size) > 1))
        {
            var (heading, repeats) = (table.HeadingOf(size), size == Count);
            var (taken, other) = repeats
                ? ("riders who gave that answer", "offers made")
                : ("offers made", "riders who gave that answer");
            table.Sheet.Notes.Add($"{table.Sheet.Name}: read {Spelling.Quote(heading)} as the number of {taken}. "
                + $"If it is the number of {other}, add --columns {(repeats ? Offered : Count).Name}={table.ColumnOf(size) + 1}.");
        }

        if (!yesOrNo && !table.Has(Declined) && !table.IsGiven(Offered) && AreCodes(size))
        {
            var coded = answered.First(row => !IsWord(row[table.ColumnOf(Accepted)]) && Number(row, Accepted) > 1);
            throw table.Error(
                coded,
                $"{Spelling.Quote(table.Text(coded, Accepted))} under {Spelling.Quote(table.HeadingOf(Accepted))} is neither yes "
                    + "nor no, and the column looks like codes of answers, not counts.",
                "Write 1 for accepted and 0 for declined. "
                    + $"If it does count the offers accepted, add --columns offered={table.ColumnOf(size) + 1}.");
        }

        return inWords || (yesOrNo && size == Count && !table.Has(Declined))
            ? row => (Whole(row, size), Says(row) ? Whole(row, size) : 0)
            : row => OutOf(row, size);
    }

    // Counts differ from row to row. Codes are a few small numbers, which come again for each incentive.
    private bool AreCodes(Field size)
    {
        var (byIncentive, codes, rows) = (new Dictionary<double, int>(), new HashSet<double>(), 0);
        foreach (var row in Rows.Where(row => IsAnswered(row) && !IsWord(row[table.ColumnOf(Accepted)])))
        {
            if (codes.Add(Number(row, Accepted) ?? 0) && codes.Count > MostCodes)
            {
                return false;
            }

            byIncentive[IncentiveIn(row)] = byIncentive.GetValueOrDefault(IncentiveIn(row)) + 1;
            rows++;
        }

        var recur = rows > byIncentive.Count && 2 * codes.Count <= rows + 1;
        var namesAnAnswer = Spelling.Fold(table.HeadingOf(Accepted)) is "answer" or "response" or "choice" && codes.Max() < 10;
        return size == Count ? recur || namesAnAnswer : recur && (namesAnAnswer || codes.SetEquals([1, 2]));
    }

    // A summary has one row for each incentive and answer, and its weight is how many gave it. A survey has a row for each
    // person, whose weight says for how many others that person stands, and adds nothing to what is known.
    private bool WeightsAreCounts(bool couldBe)
    {
        var seen = new HashSet<(double, bool)>();
        var areCounts = couldBe && Rows.Where(IsAnswered)
            .All(row => seen.Add((IncentiveIn(row), Says(row))) && Number(row, Weight) is { } weight && double.IsInteger(weight));
        var heading = Spelling.Quote(table.HeadingOf(Weight));
        Caution = areCounts
            ? $"{heading} was read as the number of riders who gave each answer. If it holds survey weights, the intervals are "
                + "too narrow: add --columns weight= to count each row once."
            : $"{heading} was taken for survey weights, which are not applied: the estimate is that of those who answered."
                + (couldBe ? $" If it counts riders who gave the answer, add --columns count={table.ColumnOf(Weight) + 1}." : "");
        return areCounts;
    }

    private (long Offered, long Accepted) OutOf(Row row, Field size)
    {
        var (offered, accepted) = (Whole(row, size), Whole(row, Accepted));
        if (accepted > offered)
        {
            throw table.Error(
                row, $"{accepted:N0} offers are accepted, out of {offered:N0}.", "Correct the counts, or swap the two headings.");
        }

        return !table.Has(Declined) || accepted + Whole(row, Declined) == offered ? (offered, accepted) : throw table.Error(
            row,
            $"{accepted:N0} accepted and {Whole(row, Declined):N0} declined do not add up to the {offered:N0} offered.",
            $"Add --columns declined= to count unanswered offers as declined, or --columns {size.Name}= to leave them out.");
    }

    private bool Says(Row row) => row[table.ColumnOf(Accepted)].ToLowerInvariant() switch
    {
        "accepted" or "accept" => true,
        "declined" or "decline" or "refused" or "refuse" or "rejected" or "reject" => false,
        var cell when IsWord(cell) => table.YesOrNo(row, Accepted) == true,
        var cell => (cell.Any(char.IsDigit) ? Number(row, Accepted) : null) switch
        {
            0 => false,
            1 => true,
            _ => throw table.Error(
                row,
                $"{Spelling.Quote(cell)} under accepted is neither yes nor no.",
                "Write 1 for accepted and 0 for declined. For counts, add a column \"offered\", or name it with --columns offered=HEADING."),
        },
    };

    private double? Number(Row row, Field field) => counts[field].Read(row);

    private long Whole(Row row, Field field) =>
        Number(row, field) is >= 0 and <= LargestNumber and { } count && double.IsInteger(count)
        ? (long)count
        : throw table.Error(
            row,
            $"{Spelling.Quote(table.Text(row, field))} under {Spelling.Quote(table.HeadingOf(field))} is not a count.",
            $"Give a whole number of offers from 0 to {LargestNumber:N0}, not a share or a weight.");

    private double IncentiveIn(Row row)
    {
        if (!table.Has(Incentive))
        {
            return 0;
        }

        var text = table.Text(row, Incentive);
        return incentives.Read(row) is >= 0 and <= LargestNumber and { } incentive
            ? Math.Round(incentive, 9) + 0.0
            : throw table.Error(
                row, $"The incentive is {text}.", $"Give the amount paid to the rider, from 0 to {LargestNumber:N0}.");
    }
}
