using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>
/// Refuses a table in the long form of choice models, with a row for each alternative of an offer. Read as it is, each row
/// for staying on board would count as an offer of nothing.
/// </summary>
internal sealed class AnswerAlternatives
{
    private const int MostAlternatives = 6;
    private const int MostValues = 100_000;

    // With fewer offers, it may be chance that each has exactly one row chosen.
    private const int FewestOffers = 8;

    private readonly Table table;
    private readonly Dictionary<int, Dictionary<string, Tally>> columns;
    private long accepted;

    /// <param name="candidates">The columns that may name the offer or the alternative.</param>
    public AnswerAlternatives(Table table, IEnumerable<int> candidates) =>
        (this.table, columns) = (table, (table.IsGiven(Alternative) && !table.Has(Alternative) ? [] : candidates)
            .ToDictionary(column => column, _ => new Dictionary<string, Tally>()));

    public static Field Alternative { get; } = new("alternative", "alt altId alternativeId altName altNo alternatives");

    public void Add(Row row, AnswerCount count)
    {
        accepted += count.Accepted;
        foreach (var (column, values) in columns)
        {
            if (values.Count < MostValues || values.ContainsKey(row[column]))
            {
                var (offered, chosen, paid) = values.GetValueOrDefault(row[column]);
                values[row[column]] = new(offered + count.Offered, chosen + count.Accepted, paid || count.Incentive > 0);
            }
        }
    }

    public void RefuseLongForm()
    {
        foreach (var (column, values) in columns)
        {
            var sign = NamesAlternatives(column, values.Values)
                ? $"holds {Spelling.Some(values.Keys.Select(Spelling.Quote), 4)}"
                : NamesOffers(values.Values) ? "groups the rows, and exactly one of each group is chosen" : null;
            if (sign is not null)
            {
                throw table.Sheet.Error(
                    table.HeaderLine,
                    $"The table has a row for each alternative: {table.Column(column).Label} {sign}.",
                    "Keep only the rows of the alternative to change. If each row is an offer, add --columns alternative=.");
            }
        }
    }

    private static bool NamesOffers(ICollection<Tally> values) => values.Count >= FewestOffers
        && values.First().Offered is > 1 and <= MostAlternatives and var rows
        && values.All(value => value.Offered == rows && value.Accepted == 1);

    // Under any heading: each alternative occurs once for each choice made, and one of them is never paid for.
    private bool NamesAlternatives(int column, ICollection<Tally> values) => values.Count > 1
        && (column == table.ColumnOf(Alternative)
            || (values.Count <= MostAlternatives && accepted >= FewestOffers && values.All(value => value.Offered == accepted)
                && values.Any(value => !value.IsPaid)));

    private readonly record struct Tally(long Offered, long Accepted, bool IsPaid);
}
