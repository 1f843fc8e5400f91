using static System.FormattableString;

namespace ModularBus.Twin.Planning;

/// <summary>A variable of a written model.</summary>
internal sealed record Column(string Name, double Least, double Most, bool IsInteger, double Cost);

/// <summary>An equation or a one-sided limit of a written model, with a factor for each variable's name.</summary>
internal sealed record Row(string Name, double Least, double Most, KeyValuePair<string, double>[] Factors);

/// <summary>
/// Writes a minimization in the part of each format that all solvers read alike. OR-Tools' own export will not do: it rounds
/// to six digits, which decides whether a route fits, and it writes empty rows and a constant, on which readers differ.
/// </summary>
internal static class ModelText
{
    private const string Objective = "cost";
    private const int TermsOnLine = 8;

    public static string Of(ModelFormat format, IEnumerable<Column> variables, double constant, IEnumerable<Row> constraints)
    {
        List<Column> columns = [new("constant", 1, 1, IsInteger: false, constant), .. variables];

        // A row without variables that 0 satisfies says nothing. One that it does not is kept, on the fixed variable.
        var rows = (
            from row in constraints
            let factors = Array.FindAll(row.Factors, factor => factor.Value != 0)
            where factors.Length > 0 || row.Least > 0 || row.Most < 0
            select row with { Factors = factors.Length > 0 ? factors : [new(columns[0].Name, 0)] }).ToList();
        return string.Join('\n', (format == ModelFormat.Lp ? Lp(columns, rows) : Mps(columns, rows)).Append(""));
    }

    private static IEnumerable<string> Lp(List<Column> columns, List<Row> rows) =>
    [
        "Minimize",
        $" {Objective}:{Sum(columns.Where((column, index) => index == 0 || column.Cost != 0).Select(Cost))}",
        "Subject To",
        .. rows.Select(row => Invariant($" {row.Name}:{Sum(row.Factors)} {Sense(row).Lp} {RightSide(row)}")),
        "Bounds",
        .. columns.Select(column => $" {Limit(column.Least)} <= {column.Name} <= {Limit(column.Most)}"),
        "Generals",
        .. columns.Where(column => column.IsInteger).Select(column => $" {column.Name}"),
        "End",
    ];

    private static IEnumerable<string> Mps(List<Column> columns, List<Row> rows)
    {
        var entries = rows.SelectMany(row => row.Factors, (row, factor) => (Row: row.Name, Column: factor.Key, factor.Value))
            .ToLookup(entry => entry.Column);
        IEnumerable<string> Entries(Column column) => entries[column.Name]
            .Select(entry => Invariant($"    {column.Name} {entry.Row} {entry.Value}"))
            .Prepend(Invariant($"    {column.Name} {Objective} {column.Cost}"));
        return
        [
            "NAME bustwin FREE",
            "ROWS",
            $" N {Objective}",
            .. rows.Select(row => $" {Sense(row).Mps} {row.Name}"),
            "COLUMNS",
            .. columns.Where(column => !column.IsInteger).SelectMany(Entries),
            "    INTSTART 'MARKER' 'INTORG'",
            .. columns.Where(column => column.IsInteger).SelectMany(Entries),
            "    INTEND 'MARKER' 'INTEND'",
            "RHS",
            .. rows.Where(row => RightSide(row) != 0).Select(row => Invariant($"    RHS {row.Name} {RightSide(row)}")),
            "BOUNDS",
            .. columns.SelectMany(MpsBounds),
            "ENDATA",
        ];
    }

    private static string[] MpsBounds(Column column) => column.Least == column.Most
        ? [Invariant($" FX BOUND {column.Name} {column.Most}")]
        :
        [
            double.IsFinite(column.Least) ? Invariant($" LO BOUND {column.Name} {column.Least}") : $" MI BOUND {column.Name}",
            double.IsFinite(column.Most) ? Invariant($" UP BOUND {column.Name} {column.Most}") : $" PL BOUND {column.Name}",
        ];

    private static KeyValuePair<string, double> Cost(Column column) => new(column.Name, column.Cost);

    private static (string Lp, char Mps) Sense(Row row) =>
        row.Least == row.Most ? ("=", 'E') : double.IsFinite(row.Most) ? ("<=", 'L') : (">=", 'G');

    private static double RightSide(Row row) => double.IsFinite(row.Most) ? row.Most : row.Least;

    private static string Limit(double value) => double.IsFinite(value) ? Invariant($"{value}") : value < 0 ? "-inf" : "+inf";

    /// <summary>Some readers take only short lines.</summary>
    private static string Sum(IEnumerable<KeyValuePair<string, double>> terms) => string.Join(
        "\n ",
        terms.Select(term => Invariant($" {(term.Value < 0 ? '-' : '+')}{Math.Abs(term.Value)} {term.Key}"))
            .Chunk(TermsOnLine)
            .Select(line => string.Concat(line)));
}
