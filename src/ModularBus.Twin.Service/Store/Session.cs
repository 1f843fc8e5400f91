using Microsoft.Data.Sqlite;

namespace ModularBus.Twin.Service;

/// <summary>
/// One connection, for one thread at a time, that prepares each statement once. Values are bound as $1, $2 and so on.
/// </summary>
internal sealed class Session : IDisposable
{
    private readonly Dictionary<string, SqliteCommand> prepared = [];
    private readonly SqliteConnection connection;

    public Session(string file)
    {
        connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = file, Pooling = false }.ToString());
        connection.Open();
    }

    /// <returns>The number of rows changed.</returns>
    public int Run(string sql, params ReadOnlySpan<object?> values)
    {
        using var reader = Command(sql, values).ExecuteReader();
        while (reader.NextResult())
        {
            // ExecuteNonQuery would hide the error of any statement after one that has result columns.
        }

        return reader.RecordsAffected;
    }

    /// <summary>The first value of the first row, or 0 where there is none.</summary>
    public long Number(string sql, params ReadOnlySpan<object?> values) => Command(sql, values).ExecuteScalar() as long? ?? 0;

    public List<T> Rows<T>(string sql, Func<SqliteDataReader, T> read, params ReadOnlySpan<object?> values)
    {
        using var reader = Command(sql, values).ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    /// <summary>Runs work that sees one state of the database, and changes all that it means to or nothing.</summary>
    public T InTransaction<T>(Func<Session, T> work)
    {
        Run("BEGIN");
        try
        {
            var result = work(this);
            Run("COMMIT");
            return result;
        }
        catch when (SQLitePCL.raw.sqlite3_get_autocommit(connection.Handle) == 0)
        {
            // After some errors, such as a full disk, SQLite has already rolled back.
            Run("ROLLBACK");
            throw;
        }
    }

    public void Dispose() => connection.Dispose();

    private SqliteCommand Command(string sql, ReadOnlySpan<object?> values)
    {
        if (!prepared.TryGetValue(sql, out var command))
        {
            prepared[sql] = command = connection.CreateCommand();
            command.CommandText = sql;
            for (var index = 1; index <= values.Length; index++)
            {
                command.Parameters.Add(new SqliteParameter { ParameterName = $"${index}" });
            }
        }

        for (var index = 0; index < values.Length; index++)
        {
            command.Parameters[index].Value = values[index] switch
            {
                null => DBNull.Value,
                LocalDate date => Columns.Text(date),
                Instant instant => instant.ToUnixTimeMilliseconds(),
                Enum choice => choice.ToString(),
                var value => value,
            };
        }

        return command;
    }
}
