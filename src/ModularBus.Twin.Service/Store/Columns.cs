using Microsoft.Data.Sqlite;
using NodaTime.Text;

namespace ModularBus.Twin.Service;

/// <summary>Reads values as <see cref="Session"/> binds them.</summary>
internal static class Columns
{
    public static string Text(LocalDate date) => LocalDatePattern.Iso.Format(date);

    /// <summary>The slot in this column and the next.</summary>
    public static SlotKey Slot(this SqliteDataReader row, int column) => new(row.Date(column), row.GetInt32(column + 1));

    public static LocalDate Date(this SqliteDataReader row, int column) => LocalDatePattern.Iso.Parse(row.GetString(column)).Value;

    public static Instant? Moment(this SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? null : Instant.FromUnixTimeMilliseconds(row.GetInt64(column));

    public static string? OptionalText(this SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetString(column);

    public static T? Choice<T>(this SqliteDataReader row, int column)
        where T : struct, Enum => row.IsDBNull(column) ? null : Enum.Parse<T>(row.GetString(column));
}
