using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>Gathers the further columns of a table of answers that a user names as attributes.</summary>
internal sealed class AttributeColumns
{
    private const int MostAttributes = 20;
    private const int MostRows = 2_000_000;
    private const double LargestValue = 1e9;
    private const string Option = "--attributes";

    private readonly List<AttributeAnswer> rows = [];
    private readonly Dictionary<string, int> riders = [];
    private readonly Dictionary<Field, NumberColumn> numbers = [];
    private bool hasIncentive;

    /// <param name="names">The incentive is an attribute wherever the table has one, named or not.</param>
    public AttributeColumns(IEnumerable<string> names)
    {
        Fields =
        [
            .. names.DistinctBy(Spelling.Fold).Where(name => Spelling.Fold(name) != AttributeAnswers.Incentive)
                .Select(name => new Field(Standard(name), Required: true)),
        ];
        if (Fields.Count is 0 or > MostAttributes || Fields.Any(field => field.Headings is [] or [""]))
        {
            throw new InputException(
                $"It takes from 1 to {MostAttributes} headings besides the incentive.",
                    $"Write it as {Option} extraMinutes,rain.", Option);
        }
    }

    public IReadOnlyList<Field> Fields { get; }

    public AttributeAnswers Answers =>
        new([.. hasIncentive ? [AttributeAnswers.Incentive] : Array.Empty<string>(), .. Fields.Select(each => each.Name)], rows);

    /// <summary>The name under which a column that the user names is reported.</summary>
    public static string Standard(string name) => Spelling.Fold(name) == Spelling.Fold(AttributeAnswers.ExtraMinutes)
        ? AttributeAnswers.ExtraMinutes
        : name.Replace(' ', '_');

    /// <summary>These fields before a table's usual ones, of which the incentive is then optional.</summary>
    public IReadOnlyList<Field> Before(IReadOnlyList<Field> usual) =>
        usual.FirstOrDefault(field => Fields.Any(own => own.Headings[0] == field.Headings[0])) is { } taken
            ? throw new InputException(
                $"The column \"{taken.Name}\" has a meaning of its own.", "To use it as an attribute, rename it.", Option)
            : [.. Fields, .. usual.Select(field => field == AnswerRows.Incentive ? field with { Required = false } : field)];

    public void Add(Table table, Row row, AnswerCount count, string? rider)
    {
        if (rows.Count == MostRows)
        {
            throw table.Error(row, $"There are more than {MostRows:N0} rows.", "Count equal offers in one row, or keep fewer.");
        }

        hasIncentive = table.Has(AnswerRows.Incentive);
        var values = Fields.Select(field => Value(table, row, field));
        if (count.Offered > 0)
        {
            int? number = rider is null ? null : riders.TryAdd(rider, riders.Count) ? riders.Count - 1 : riders[rider];
            rows.Add(new([.. hasIncentive ? values.Prepend(count.Incentive) : values], count.Offered, count.Accepted, number));
        }
    }

    private double Value(Table table, Row row, Field field)
    {
        var text = table.Text(row, field);
        var column = numbers.TryGetValue(field, out var known) ? known : numbers[field] = table.Numbers(field);
        return char.IsLetter(text[0]) && Table.YesOrNo(text) is { } yes ? (yes ? 1 : 0)
            : column.Read(row) is >= -LargestValue and <= LargestValue and { } value ? value
            : throw table.Error(row, $"The {field.Name} is {text}.", $"Give a number no further from 0 than {LargestValue:N0}.");
    }
}
